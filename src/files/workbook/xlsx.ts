import { indexOfName } from "../../support/loose-form";
import { suggestion } from "../../support/nearest";
import { joinWords, quote } from "../../support/text";
import type { Row } from "../records/csv-rows";
import {
  countNamedFields,
  FIELDS_IN_SURE_HEADER,
  fieldColumns,
  findHeader,
  noHeader,
  ROWS_SEARCHED,
} from "../records/header";
import { fileError, NothingToRead, type ReadContext, type RecordBatches } from "../records/read-context";
import { readTable } from "../records/table";
import { concatBytes } from "../text/bytes";
import { readWorkbook, type Workbook } from "./parts";
import { mergesIn, rowsOf } from "./sheet";
import { DamagedWorkbook, type Part, readZip } from "./zip";

const MAX_MEGABYTES = 400;
const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const TOO_LARGE = `is over ${MAX_MEGABYTES} MB once unpacked. Save the sheet as CSV, which has no limit.`;

type Sheet = Workbook["sheets"][number];

export async function* readXlsx(chunks: AsyncIterable<Uint8Array>, context: ReadContext): RecordBatches {
  try {
    const book = await readWorkbook(await partsIn(chunks, context), context.pause);
    if (!book) {
      throw new NothingToRead(
        context,
        "is a zip archive, or a document other than .xlsx. Unpack it, or save it as .xlsx or CSV.",
      );
    }
    const { xml } =
      context.sheet === undefined ? await firstSheet(book, context) : namedSheet(book, context.sheet, context);
    yield* readTable(rowsOf(xml, book, await mergesIn(xml, book, context.pause)), context);
  } catch (error) {
    if (!(error instanceof DamagedWorkbook)) throw error;
    const why = error.message && `: ${error.message}`;
    throw fileError(
      context,
      `is a damaged workbook${why}. Fetch it again; or open it in a spreadsheet, check it, and save it.`,
    );
  }
}

async function partsIn(chunks: AsyncIterable<Uint8Array>, context: ReadContext): Promise<Map<string, Part>> {
  const packed: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_BYTES) throw fileError(context, TOO_LARGE);
    packed.push(chunk);
  }
  const parts = readZip(concatBytes(packed));
  const sizes = [...parts].map(([name, part]) => (/pivotcache|calcchain|media\//.test(name) ? 0 : part.size));
  if (sizes.reduce((sum, each) => sum + each, 0) > MAX_BYTES) throw fileError(context, TOO_LARGE);
  return parts;
}

function namedSheet({ sheets }: Workbook, wanted: string, context: ReadContext): Sheet {
  const names = sheets.map(({ name }) => name);
  const named = sheets[indexOfName(names, wanted)];
  if (named) return named;
  throw fileError(context, `has no sheet ${quote(wanted)}. ${suggestion(wanted, names)}`);
}

async function firstSheet(book: Workbook, context: ReadContext): Promise<Sheet> {
  const scored: { sheet: Sheet; fields: number; hasAnswers: boolean }[] = [];
  for (const sheet of book.sheets.filter(({ hidden }) => !hidden)) {
    const head: Row[] = [];
    for await (const rows of rowsOf(sheet.xml, book, new Map())) if (head.push(...rows) >= ROWS_SEARCHED) break;
    const header = findHeader(head, context) ?? { line: 0, cells: [] };
    const hasAnswers = fieldColumns(header, context).some(({ field }) => context.expectedFields?.includes(field));
    scored.push({ sheet, fields: countNamedFields(header, context), hasAnswers });
  }
  const sure = scored.filter(({ fields }) => fields >= FIELDS_IN_SURE_HEADER);
  const fitting = sure.length > 0 ? sure : scored.filter(({ fields }) => fields > 0);
  const first = fitting.find(({ hasAnswers }) => hasAnswers) ?? fitting[0];
  if (!first) throw noHeader(context);
  const others = joinWords(fitting.filter((each) => each !== first).map(({ sheet }) => quote(sheet.name)));
  if (others)
    context.warn(
      `Only the sheet ${quote(first.sheet.name)} of ${context.name} was read, not ${others}. --sheet chooses another.`,
    );
  return first.sheet;
}
