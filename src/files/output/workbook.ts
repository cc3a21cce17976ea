/** Streams one sheet into an .xlsx. The libraries that write one hold it all in memory, or weigh more than we do. */

import { strToU8 } from "fflate";
import { parseDay, parseMonth } from "../../calendar/days";
import { ApplyDateError } from "../../support/errors";
import { printable, withCommas } from "../../support/text";
import { columnLetters } from "../workbook/ranges";
import { serialOf } from "../workbook/serials";
import { plainText, xmlText } from "./cells";
import type { Column, Writer } from "./layout";
import { displayCells } from "./layout";
import { ZipWriter } from "./zip-writer";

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
    .join("")}</cellXfs>` +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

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

/** A user's text as XML. Line breaks and tabs stay, and other control characters are spelt out. */
function inlineText(text: string): string {
  const shown = text.replace(/[^\r\n\t]+/g, printable);
  if (shown.length > MAX_CELL_LENGTH) {
    const message = `A sheet's cell holds ${withCommas(MAX_CELL_LENGTH)} characters, and one here has more. Write a .csv.`;
    throw new ApplyDateError("output", message);
  }
  return (
    shown
      .replace(/[^\r\n\t]+/g, xmlText)
      // An XML parser would turn a bare carriage return into a line feed, and Excel would read _x0041_ as a letter.
      .replaceAll("\r", "&#13;")
      .replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_")
  );
}

/** The filter's range is given as the header alone, because this part is written before the rows are counted. */
function workbookXml(lastColumn: string | undefined): string {
  const sheets = '<sheets><sheet name="Results" sheetId="1" r:id="worksheet"/></sheets>';
  const filter = `<definedName name="_xlnm._FilterDatabase" localSheetId="0" hidden="1">Results!$A$1:$${lastColumn}$1</definedName>`;
  return `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr/><bookViews><workbookView/></bookViews>${sheets}<definedNames>${filter}</definedNames></workbook>`;
}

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

  return ` s="${styleOf(kind === "heading" ? kind : "text")}" t="inlineStr"><is><t xml:space="preserve">${inlineText(text)}</t></is>`;
}

export function workbookWriter<T>(columns: Column<T>[], mostRows = MAX_ROWS): Writer<T> {
  const letters = columns.map((_, column) => columnLetters(column));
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

  // A streaming reader needs every other part before it reaches the sheet.
  const zip = new ZipWriter();
  const addPart = (name: string, xml: string): void => zip.addPart(name, strToU8(XML + xml));
  addPart("[Content_Types].xml", contentTypes());
  addPart("_rels/.rels", relationships({ officeDocument: "xl/workbook.xml" }));
  addPart("xl/_rels/workbook.xml.rels", relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }));
  addPart("xl/workbook.xml", workbookXml(letters.at(-1)));
  addPart("xl/styles.xml", STYLES);
  const addToSheet = zip.startLastPart("xl/worksheets/sheet1.xml");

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
      addToSheet(new Uint8Array(bytes), isLast);
      return zip.take();
    },
  };
}
