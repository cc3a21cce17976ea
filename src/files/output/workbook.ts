/** Streams one sheet into an .xlsx. The libraries that write one hold it all in memory, or weigh more than we do. */
import { strToU8, Zip, ZipDeflate } from "fflate";
import { parseDay, parseMonth } from "../../calendar/days";
import { ApplyDateError } from "../../support/errors";
import { withCommas } from "../../support/text";
import { concatBytes } from "../text/bytes";
import { serialOf } from "../workbook/serials";
import { plainText, xmlText } from "./cells";
import type { Column, Writer } from "./layout";
import { displayCells } from "./layout";

const MAX_ROWS = 1_048_576;
const MAX_CELL_LENGTH = 32_767;
const MAX_DIGITS = 15;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Each style's number format. Text is marked as text, so that editing a cell drops no zero and starts no formula. */
const FORMATS = { plain: 0, text: 49, date: 164, month: 165, money: 4, heading: 49 };
const styleOf = (name: keyof typeof FORMATS): number => Object.keys(FORMATS).indexOf(name);
const STYLES =
  `<styleSheet ${MAIN}><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm"/></numFmts>` +
  `<fonts count="2">${["", "<b/>"].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`).join("")}</fonts>` +
  `<fills count="2">${["none", "gray125"].map((type) => `<fill><patternFill patternType="${type}"/></fill>`).join("")}</fills>` +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  `<cellXfs count="${Object.keys(FORMATS).length}">${Object.entries(FORMATS)
    .map(
      ([name, id]) =>
        `<xf numFmtId="${id}" fontId="${name === "heading" ? 1 : 0}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`,
    )
    .join("")}</cellXfs></styleSheet>`;

function relationships(targets: Record<string, string>): string {
  const each = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
}

function contentTypes(): string {
  const kinds = { workbook: "sheet.main", "worksheets/sheet1": "worksheet", styles: "styles" };
  const each = Object.entries(kinds).map(
    ([part, kind]) =>
      `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  const usual =
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>';
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">${usual}${each.join("")}</Types>`;
}

/** A column's name: 0 is A, and 26 is AA. */
const lettersOf = (column: number): string =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

/** All that follows a cell's reference. No cell has an `<f>`, so none is a formula. */
function cellXml(value: unknown, kind: Column<unknown>["kind"] | "heading"): string {
  const text = plainText(value);
  const parseDate = kind === "month" ? parseMonth : parseDay;
  const day = kind === "date" || kind === "month" ? parseDate(text) : null;
  const serial = day === null ? null : serialOf(day);
  if (serial !== null) return ` s="${styleOf(kind === "date" ? "date" : "month")}"><v>${serial}</v>`;
  if (typeof value === "boolean") return ` t="b"><v>${Number(value)}</v>`;
  if (typeof value === "number" && kind !== "id" && text.length <= MAX_DIGITS) {
    return ` s="${styleOf(kind === "money" ? kind : "plain")}"><v>${value}</v>`;
  }
  if (text.length > MAX_CELL_LENGTH) {
    throw new ApplyDateError(
      "output",
      `A sheet's cell holds ${withCommas(MAX_CELL_LENGTH)} characters, and one here has more. Write a .csv.`,
    );
  }
  const escaped = text.replace(/[^\n\t]+/g, xmlText).replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_");
  return ` s="${styleOf(kind === "heading" ? kind : "text")}" t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is>`;
}

export function workbookWriter<T>(columns: Column<T>[], mostRows = MAX_ROWS): Writer<T> {
  const letters = columns.map((_, column) => lettersOf(column));
  let rows = 0;
  function rowXml(cells: unknown[], kindOf: (column: number) => Parameters<typeof cellXml>[1]): string {
    if (++rows > mostRows) {
      const message = `A sheet holds ${withCommas(mostRows - 1)} rows under its header, and there are more. Write a .csv, or cut the input into parts.`;
      throw new ApplyDateError("output", message);
    }
    const each = cells.map((cell, column) =>
      plainText(cell) === "" ? "" : `<c r="${letters[column]}${rows}"${cellXml(cell, kindOf(column))}</c>`,
    );
    return `<row r="${rows}">${each.join("")}</row>`;
  }

  const packed: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    packed.push(bytes);
  });
  const startPart = (name: string): ZipDeflate => {
    const part = new ZipDeflate(name, { level: 2 });
    zip.add(part);
    return part;
  };
  const addPart = (name: string, xml: string): void => startPart(name).push(strToU8(XML + xml), true);
  addPart("[Content_Types].xml", contentTypes());
  addPart("_rels/.rels", relationships({ officeDocument: "xl/workbook.xml" }));
  addPart("xl/_rels/workbook.xml.rels", relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }));
  addPart("xl/styles.xml", STYLES);
  const sheet = startPart("xl/worksheets/sheet1.xml");

  const widths = columns.map(({ name, kind }, column) => {
    const width = Math.max(name.length + 5, kind === "text" || kind === "list" ? 28 : 13);
    return `<col min="${column + 1}" max="${column + 1}" width="${width}" customWidth="1"/>`;
  });
  const frozen =
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  const headings = rowXml(
    columns.map(({ name }) => name),
    () => "heading",
  );
  return {
    head: `${XML}<worksheet ${MAIN}>${frozen}<cols>${widths.join("")}</cols><sheetData>${headings}`,
    item: (item, kept) => rowXml(displayCells(columns, item, kept), (column) => columns[column]?.kind),
    tail: () => `</sheetData><autoFilter ref="A1:${letters.at(-1)}${rows}"/></worksheet>`,
    pack(bytes, isLast) {
      // A copy, because the caller fills its buffer again.
      sheet.push(new Uint8Array(bytes), isLast);
      if (isLast) {
        const filter = `<definedName name="_xlnm._FilterDatabase" localSheetId="0" hidden="1">Results!$A$1:$${letters.at(-1)}$${rows}</definedName>`;
        const sheets = '<sheets><sheet name="Results" sheetId="1" r:id="worksheet"/></sheets>';
        addPart(
          "xl/workbook.xml",
          `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>${sheets}<definedNames>${filter}</definedNames></workbook>`,
        );
        zip.end();
      }
      return concatBytes(packed.splice(0));
    },
  };
}
