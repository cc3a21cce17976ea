/** Writes small workbooks, as Excel lays them out. */
import { strToU8, zipSync } from "fflate";
import { daysBetween } from "./records";

const escaped = (text) => String(text).replace(/[<&]/g, (char) => `&#${char.charCodeAt(0)};`);
const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** A cell is text, a number, a boolean, null, `{date, time}`, or `{xml}` for all that follows its reference. `edit` changes the parts. */
export function workbook(sheets, { date1904 = false, hidden = [], after = "", edit = (all) => all } = {}) {
  const texts = [];
  function cellXml(cell) {
    if (typeof cell === "string") return ` t="s"><v>${texts.push(cell) - 1}</v>`;
    if (typeof cell === "boolean") return ` t="b"><v>${Number(cell)}</v>`;
    if (typeof cell === "number") return `><v>${cell}</v>`;
    return (
      cell.xml ??
      ` s="${cell.style ?? 1}"><v>${daysBetween(date1904 ? "1904-01-01" : "1899-12-30", cell.date) + (cell.time ?? 0)}</v>`
    );
  }
  const rowXml = (cells, row) =>
    cells
      .map((cell, column) =>
        cell === null || cell === undefined
          ? ""
          : `<c r="${String.fromCharCode(65 + column)}${row}"${cellXml(cell)}</c>`,
      )
      .join("");
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    Object.values(sheets).map((rows, index) => [
      `xl/worksheets/sheet${index}.xml`,
      `<worksheet><sheetData>${rows.map((cells, at) => `<row r="${at + 1}">${rowXml(cells, at + 1)}</row>`).join("")}</sheetData>${after}</worksheet>`,
    ]),
  );
  const listed = names.map(
    (name, index) => `<sheet name="${name}" r:id="rId${index}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`,
  );
  const targets = names.map(
    (_, index) => `<Relationship Id="rId${index}" Type="${OFFICE}/worksheet" Target="worksheets/sheet${index}.xml"/>`,
  );
  Object.assign(parts, {
    "xl/workbook.xml": `<workbook xmlns:r="${OFFICE}"><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${targets.join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${texts.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    // Styles 1 to 4: a built-in date, a month, an id padded with zeros, and money with a colour and a word in it.
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="mmm\\-yy"/><numFmt numFmtId="165" formatCode="0000"/><numFmt numFmtId="166" formatCode="0.00&quot; USD&quot;;[Red]0.00"/></numFmts><cellXfs>${[0, 14, 164, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
  });
  return Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(edit(parts)).map(([name, xml]) => [
          name,
          typeof xml === "string" ? strToU8(`<?xml version="1.0"?>\n${xml}`) : xml,
        ]),
      ),
    ),
  );
}
