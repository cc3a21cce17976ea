import { assertDefined } from "../../support/assert";
import { ApplyDateError } from "../../support/errors";
import { indexOfName } from "../../support/loose-form";
import { suggestion } from "../../support/nearest";
import { joinWords, printable, quote } from "../../support/text";
import type { Row } from "../records/csv-rows";
import {
  countNamedFields,
  FIELDS_IN_SURE_HEADER,
  findHeader,
  namesAnswers,
  noHeader,
  ROWS_SEARCHED,
} from "../records/header";
import { fileError, NothingToRead, type ReadContext, type RecordBatches } from "../records/read-context";
import { readTable } from "../records/table";
import { concatBytes } from "../text/bytes";
import { readWorkbook, type Workbook } from "./parts";
import { rowsOf } from "./sheet";
import { NO_SHEET_SETTINGS, readSheetSettings } from "./sheet-settings";
import { DamagedWorkbook, type Part, readZip } from "./zip";

const MAX_MEGABYTES = 400;
const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const TOO_LARGE = `is over ${MAX_MEGABYTES} MB once unpacked. Save the sheet as CSV, which has no limit.`;

type Sheet = Workbook["sheets"][number];

export async function* readXlsx(chunks: AsyncIterable<Uint8Array>, context: ReadContext): RecordBatches {
  try {
    const book = await readWorkbook(await partsIn(chunks, context), context.pause);
    if (!book) {
      throw fileError(
        context,
        "is a zip archive, or a document other than .xlsx. Unpack it, or save it as .xlsx or CSV.",
      );
    }
    const sheets = await chooseSheets(book, context);
    for (const sheet of sheets) yield* readSheet(sheet, book, context, sheets.length > 1);
  } catch (error) {
    if (!(error instanceof DamagedWorkbook)) throw error;
    const why = error.message && `: ${error.message}`;
    throw fileError(
      context,
      `is a damaged workbook${why}. Fetch it again; or open it in a spreadsheet, check it, and save it.`,
    );
  }
}

/** Where several sheets are read, messages and records name theirs, as in `cases.xlsx[March]`. */
async function* readSheet(
  { name, xml }: Sheet,
  book: Workbook,
  context: ReadContext,
  isOneOfSeveral: boolean,
): RecordBatches {
  const rows = rowsOf(xml, book, await readSheetSettings(xml, book, context.pause));
  if (!isOneOfSeveral) return yield* readTable(rows, context);
  try {
    for await (const records of readTable(rows, { ...context, name: `${context.name}[${printable(name)}]` })) {
      yield records.map((record) => ({ ...record, sheet: name }));
    }
  } catch (error) {
    // The workbook as a whole must not be passed over because of this one sheet.
    throw error instanceof NothingToRead ? new ApplyDateError("input", error.message) : error;
  }
}

/** A job reads one sheet. `test` and `compare` read each sheet of cases, since one left out would pass unchecked. */
async function chooseSheets(book: Workbook, context: ReadContext): Promise<Sheet[]> {
  if (!context.sheets) return findSheets(book, context);
  const named = [...new Set(context.sheets.map((name) => namedSheet(book, name, context)))];
  if (context.expectedFields || named.length === 1) return named;
  const last = assertDefined(context.sheets.at(-1));
  context.warn(
    `--sheet is given more than once, and only the last is read: ${quote(last)}. Run each sheet on its own.`,
  );
  return [namedSheet(book, last, context)];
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

async function findSheets(book: Workbook, context: ReadContext): Promise<Sheet[]> {
  const scored: { sheet: Sheet; fields: number; hasAnswers: boolean }[] = [];
  for (const sheet of book.sheets.filter(({ hidden }) => !hidden)) {
    const head: Row[] = [];
    for await (const rows of rowsOf(sheet.xml, book, NO_SHEET_SETTINGS)) if (head.push(...rows) >= ROWS_SEARCHED) break;
    const header = findHeader(head, context) ?? { line: 0, cells: [] };
    const hasAnswers = context.expectedFields !== undefined && namesAnswers(header, context);
    scored.push({ sheet, fields: countNamedFields(header, context), hasAnswers });
  }
  const sure = scored.filter(({ fields }) => fields >= FIELDS_IN_SURE_HEADER);
  const fitting = sure.length > 0 ? sure : scored.filter(({ fields }) => fields > 0);
  const withAnswers = scored.filter(({ hasAnswers }) => hasAnswers);
  const chosen = withAnswers.length > 0 ? withAnswers : fitting.slice(0, 1);
  if (chosen.length === 0) throw noHeader(context);
  const others = fitting.filter((each) => !chosen.includes(each));
  const namesOf = (some: typeof scored): string => joinWords(some.map(({ sheet }) => quote(sheet.name)));
  if (others.length > 0) {
    context.warn(
      `In ${context.name}, only ${namesOf(chosen)} was read, not ${namesOf(others)}.${context.tool === "command" ? " --sheet chooses another sheet." : ""}`,
    );
  }
  return chosen.map(({ sheet }) => sheet);
}
