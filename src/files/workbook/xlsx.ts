import { unzipSync } from "fflate";
import { suggestion } from "../../support/nearest";
import { fold, listOf, quote } from "../../support/text";
import type { Row } from "../records/csv-rows";
import { fieldsNamedIn, findHeader, NO_HEADER, ROWS_SEARCHED, SURE_HEADER } from "../records/header";
import { type Batches, type Reading, refusal } from "../records/reading";
import { readTable } from "../records/table";
import { type Parts, readWorkbook, type Workbook } from "./parts";
import { rowsOf } from "./sheet";
import { DamagedWorkbook } from "./xml";

const MOST_MEGABYTES = 400;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;
const TOO_LARGE = `is over ${MOST_MEGABYTES} MB once unpacked. Save the sheet as CSV, which has no limit.`;
const DAMAGED = "is a damaged workbook. Open it in a spreadsheet, and save it again.";

export async function* readXlsx(chunks: AsyncIterable<Buffer>, reading: Reading): Batches {
  const parts = await unpack(chunks, reading);
  if (!parts["xl/workbook.xml"]) {
    throw refusal(reading, "is a zip archive, or a document other than .xlsx. Unpack it, or save it as .xlsx or CSV.");
  }
  try {
    const workbook = readWorkbook(parts);
    const { xml } = chooseSheet(workbook, reading);
    yield* readTable(rowsOf(xml, workbook), reading, {});
  } catch (error) {
    throw error instanceof DamagedWorkbook ? refusal(reading, DAMAGED) : error;
  }
}

async function unpack(chunks: AsyncIterable<Buffer>, reading: Reading): Promise<Parts> {
  const packed: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MOST_BYTES) throw refusal(reading, TOO_LARGE);
    packed.push(chunk);
  }
  const zip = Buffer.concat(packed.splice(0));
  const wanted = (name: string): boolean => /^xl\/.*\.(xml|rels)$/.test(name) && !/pivotCache|calcChain/.test(name);
  let unpacked = 0;
  try {
    // A first pass only adds up the declared sizes. fflate never unpacks a part past its own.
    unzipSync(zip, {
      filter({ name, originalSize }) {
        if (wanted(name)) unpacked += originalSize;
        return false;
      },
    });
    if (unpacked <= MOST_BYTES) return unzipSync(zip, { filter: ({ name }) => wanted(name) });
  } catch {
    throw refusal(reading, DAMAGED);
  }
  throw refusal(reading, TOO_LARGE);
}

function chooseSheet(workbook: Workbook, reading: Reading): Workbook["sheets"][number] {
  const { sheets } = workbook;
  const { sheet: wanted } = reading;
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => fold(name) === fold(wanted));
    if (named) return named;
    throw refusal(
      reading,
      `has no sheet ${quote(wanted)}. ${suggestion(
        wanted,
        sheets.map(({ name }) => name),
      )}`,
    );
  }
  const scored = sheets
    .filter(({ hidden }) => !hidden)
    .map((sheet) => ({ sheet, fields: fieldsIn(sheet.xml, workbook) }));
  const sure = scored.filter(({ fields }) => fields >= SURE_HEADER);
  const [first, ...others] = (sure.length > 0 ? sure : scored.filter(({ fields }) => fields > 0)).map(
    ({ sheet }) => sheet,
  );
  if (!first) throw refusal(reading, NO_HEADER);
  if (others.length > 0) {
    const names = listOf(others.map(({ name }) => quote(name)));
    reading.warn(`Only the sheet ${quote(first.name)} was read, not ${names}. --sheet chooses another.`);
  }
  return first;
}

function fieldsIn(xml: Uint8Array, workbook: Workbook): number {
  const head: Row[] = [];
  for (const rows of rowsOf(xml, workbook)) if (head.push(...rows) >= ROWS_SEARCHED) break;
  const header = findHeader(head);
  return header ? fieldsNamedIn(header) : 0;
}
