import { suggestion } from "../../support/nearest";
import { fold, listOf, quote } from "../../support/text";
import type { Row } from "../records/csv-rows";
import { fieldColumns, fieldsNamedIn, findHeader, noHeader, ROWS_SEARCHED, SURE_HEADER } from "../records/header";
import { type Batches, NothingToRead, type Reading, refusal } from "../records/read-context";
import { readTable } from "../records/table";
import { joinedBytes } from "../text/bytes";
import { readWorkbook, type Workbook } from "./parts";
import { mergesIn, rowsOf } from "./sheet";
import { DamagedWorkbook, type Part, readZip } from "./zip";

const MOST_MEGABYTES = 400;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;
const TOO_LARGE = `is over ${MOST_MEGABYTES} MB once unpacked. Save the sheet as CSV, which has no limit.`;

type Sheet = Workbook["sheets"][number];

export async function* readXlsx(chunks: AsyncIterable<Uint8Array>, reading: Reading): Batches {
  try {
    const book = await readWorkbook(await partsIn(chunks, reading), reading.pause);
    if (!book) {
      throw new NothingToRead(
        reading,
        "is a zip archive, or a document other than .xlsx. Unpack it, or save it as .xlsx or CSV.",
      );
    }
    const { xml } =
      reading.sheet === undefined ? await firstSheet(book, reading) : namedSheet(book, reading.sheet, reading);
    yield* readTable(rowsOf(xml, book, await mergesIn(xml, book, reading.pause)), reading);
  } catch (error) {
    if (!(error instanceof DamagedWorkbook)) throw error;
    const why = error.message && `: ${error.message}`;
    throw refusal(
      reading,
      `is a damaged workbook${why}. Fetch it again; or open it in a spreadsheet, check it, and save it.`,
    );
  }
}

async function partsIn(chunks: AsyncIterable<Uint8Array>, reading: Reading): Promise<Map<string, Part>> {
  const packed: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MOST_BYTES) throw refusal(reading, TOO_LARGE);
    packed.push(chunk);
  }
  const parts = readZip(joinedBytes(packed));
  const sizes = [...parts].map(([name, part]) => (/pivotcache|calcchain|media\//.test(name) ? 0 : part.size));
  if (sizes.reduce((sum, each) => sum + each, 0) > MOST_BYTES) throw refusal(reading, TOO_LARGE);
  return parts;
}

function namedSheet({ sheets }: Workbook, wanted: string, reading: Reading): Sheet {
  const named = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
  if (named) return named;
  const names = sheets.map(({ name }) => name);
  throw refusal(reading, `has no sheet ${quote(wanted)}. ${suggestion(wanted, names)}`);
}

async function firstSheet(book: Workbook, reading: Reading): Promise<Sheet> {
  const scored: { sheet: Sheet; fields: number; hasAnswers: boolean }[] = [];
  for (const sheet of book.sheets.filter(({ hidden }) => !hidden)) {
    const head: Row[] = [];
    for await (const rows of rowsOf(sheet.xml, book, new Map())) if (head.push(...rows) >= ROWS_SEARCHED) break;
    const header = findHeader(head, reading) ?? { line: 0, cells: [] };
    const hasAnswers = fieldColumns(header, reading).some(({ field }) => reading.answers?.includes(field));
    scored.push({ sheet, fields: fieldsNamedIn(header, reading), hasAnswers });
  }
  const sure = scored.filter(({ fields }) => fields >= SURE_HEADER);
  const fitting = sure.length > 0 ? sure : scored.filter(({ fields }) => fields > 0);
  const first = fitting.find(({ hasAnswers }) => hasAnswers) ?? fitting[0];
  if (!first) throw noHeader(reading);
  const others = listOf(fitting.filter((each) => each !== first).map(({ sheet }) => quote(sheet.name)));
  if (others)
    reading.warn(
      `Only the sheet ${quote(first.sheet.name)} of ${reading.name} was read, not ${others}. --sheet chooses another.`,
    );
  return first.sheet;
}
