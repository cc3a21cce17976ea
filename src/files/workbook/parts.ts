/** What a sheet's cells refer to: the workbook's list of sheets, its shared texts and its number formats. */
import { RichText, readXml, type XmlHandlers } from "./xml";
import { DamagedWorkbook, type Part, partName } from "./zip";

/** How a number is shown: as a date, padded with zeros to a width, or plainly. */
type NumberStyle = "date" | number | undefined;

export interface Workbook {
  sheets: { name: string; hidden: boolean; xml: Part }[];
  uses1904: boolean;
  /** Its writer did not calculate the formulas, and says so: what is stored with each is a filler. */
  uncalculated: boolean;
  texts: string[];
  styles: NumberStyle[];
  /** Reads a part to its end, with pauses. */
  read(part: Part | undefined, handlers: XmlHandlers): Promise<void>;
}

// The date formats that ECMA-376 builds in. Those for a time alone are left out: such a cell holds no day.
const BUILT_IN_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58];

export const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** Undefined for a zip that holds no workbook. Parts are found through the package's relationships. */
export async function readWorkbook(
  parts: Map<string, Part>,
  pause?: () => Promise<void>,
): Promise<Workbook | undefined> {
  const read: Workbook["read"] = async (part, handlers) => {
    for (const _ of readXml(part, handlers)) await pause?.();
  };
  /** The parts that this one refers to. Each is listed under its id, and under a key such as "type styles". */
  async function relatedTo(name: string): Promise<Map<string | undefined, string>> {
    const folder = name.replace(/[^/]*$/, "");
    const related = new Map<string | undefined, string>();
    await read(parts.get(`${folder}_rels/${name.slice(folder.length)}.rels`), {
      open(tag, attribute) {
        if (tag !== "Relationship") return;
        const target = attribute("Target") ?? "";
        const path = partName(/^[\\/]/.test(target) ? target : folder + target);
        related.set(attribute("Id"), path).set(attribute("Type")?.replace(/.*\//, "type "), path);
      },
    });
    return related;
  }

  const main = (await relatedTo("")).get("type officeDocument") ?? "xl/workbook.xml";
  if (!parts.has(main) || main.endsWith(".bin")) return undefined;
  const related = await relatedTo(main);
  const book: Workbook = { sheets: [], uses1904: false, uncalculated: false, texts: [], styles: [], read };
  await read(parts.get(main), {
    open(tag, attribute) {
      if (tag === "workbookPr") book.uses1904 ||= isTrue(attribute("date1904"));
      if (tag === "calcPr") book.uncalculated = isTrue(attribute("fullCalcOnLoad"));
      const path = tag === "sheet" && related.get(attribute("id"));
      if (!path) return;
      const xml = parts.get(path);
      if (!xml) throw new DamagedWorkbook();
      book.sheets.push({ name: attribute("name") ?? "", hidden: /hidden/i.test(attribute("state") ?? ""), xml });
    },
  });
  const part = (type: string): Part | undefined => parts.get(related.get(`type ${type}`) ?? partName(`xl/${type}.xml`));
  await read(part("sharedStrings"), textsInto(book.texts));
  await read(part("styles"), stylesInto(book.styles));
  return book.sheets.length > 0 ? book : undefined;
}

function textsInto(texts: string[]): XmlHandlers {
  const rich = new RichText();
  return {
    open: (tag) => rich.open(tag),
    text: (piece) => rich.text(piece),
    close(tag) {
      rich.close(tag);
      if (tag === "si") texts.push(rich.take() ?? "");
    },
  };
}

function stylesInto(styles: NumberStyle[]): XmlHandlers {
  const formats = new Map<number, NumberStyle>(BUILT_IN_DATES.map((id) => [id, "date"]));
  let section = "";
  return {
    open(tag, attribute) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(tag)) section = tag;
      if (tag === "xf" && section === "cellXfs") styles.push(formats.get(Number(attribute("numFmtId"))));
      if (tag !== "numFmt" || section !== "numFmts") return;
      formats.set(Number(attribute("numFmtId")), styleOfFormat(attribute("formatCode") ?? ""));
    },
  };
}

function styleOfFormat(formatCode: string): NumberStyle {
  // Quoted text, [colours] and escaped characters may hold any letter, and say nothing of the number.
  const code = formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  if (/[dy]|mmm/i.test(code)) return "date";
  return /^00+$/.test(code) ? code.length : undefined;
}
