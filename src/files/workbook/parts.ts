/** What a sheet's cells refer to: the workbook's list of sheets, its shared texts and its number formats. */
import { posix } from "node:path";
import { readXml } from "./xml";

export type Parts = Record<string, Uint8Array | undefined>;

/** How a number is shown: as a date, padded with zeros to a width, or plainly. */
type NumberStyle = "date" | number | undefined;

export interface Workbook {
  sheets: { name: string; hidden: boolean; xml: Uint8Array }[];
  uses1904: boolean;
  texts: string[];
  styles: NumberStyle[];
}

// The date formats that ECMA-376 builds in. Those for a time alone are left out: such a cell holds no day.
const BUILT_IN_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58];

export function readWorkbook(parts: Parts): Workbook {
  const targets = new Map<string | undefined, Uint8Array | undefined>();
  readXml(parts["xl/_rels/workbook.xml.rels"], {
    open(tag, attribute) {
      if (tag !== "Relationship") return;
      const part = parts[posix.resolve("/xl", attribute("Target") ?? "").slice(1)];
      targets.set(attribute("Id"), part).set(posix.basename(attribute("Type") ?? ""), part);
    },
  });
  const sheets: Workbook["sheets"] = [];
  let uses1904 = false;
  readXml(parts["xl/workbook.xml"], {
    open(tag, attribute) {
      if (tag === "workbookPr") uses1904 ||= ["1", "true"].includes(attribute("date1904") ?? "");
      const xml = tag === "sheet" && targets.get(attribute("id"));
      if (xml) sheets.push({ name: attribute("name") ?? "", hidden: /hidden/i.test(attribute("state") ?? ""), xml });
    },
  });
  const part = (name: string): Uint8Array | undefined => targets.get(name) ?? parts[`xl/${name}.xml`];
  return { sheets, uses1904, texts: readTexts(part("sharedStrings")), styles: readStyles(part("styles")) };
}

/** Excel writes a control character as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

function readTexts(xml: Uint8Array | undefined): string[] {
  const texts: string[] = [];
  let text = "";
  let inText = false;
  let inPronunciation = false;
  readXml(xml, {
    open(tag) {
      if (tag === "rPh") inPronunciation = true;
      inText = tag === "t" && !inPronunciation;
    },
    text(piece) {
      if (inText) text += piece;
    },
    close(tag) {
      inText = false;
      if (tag === "rPh") inPronunciation = false;
      if (tag !== "si") return;
      texts.push(unescaped(text));
      text = "";
    },
  });
  return texts;
}

function readStyles(xml: Uint8Array | undefined): NumberStyle[] {
  const formats = new Map<number, NumberStyle>(BUILT_IN_DATES.map((id) => [id, "date"]));
  const styles: NumberStyle[] = [];
  let section = "";
  readXml(xml, {
    open(tag, attribute) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(tag)) section = tag;
      if (tag === "xf" && section === "cellXfs") styles.push(formats.get(Number(attribute("numFmtId"))));
      if (tag !== "numFmt" || section !== "numFmts") return;
      const code = (attribute("formatCode") ?? "").replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
      formats.set(
        Number(attribute("numFmtId")),
        /[dy]|mmm/i.test(code) ? "date" : /^00+$/.test(code) ? code.length : undefined,
      );
    },
  });
  return styles;
}
