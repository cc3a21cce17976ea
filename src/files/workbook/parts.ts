/** What a sheet's cells refer to: the workbook's list of sheets, its shared texts and its number formats. */
import type { NumberFormat } from "./number-formats";
import { BUILT_IN_FORMATS, parseNumberFormat } from "./number-formats";
import { RichText, readXml, type XmlHandlers } from "./xml";
import { DamagedWorkbook, type Part, partName } from "./zip";

export interface Workbook {
  sheets: { name: string; hidden: boolean; xml: Part }[];
  uses1904: boolean;
  /** Why no formula's saved value can be trusted, if none can. */
  whyUncalculated: string | undefined;
  texts: string[];
  /** The number format of each cell style. */
  formats: (NumberFormat | undefined)[];
  /** Reads a part to its end, with pauses. */
  read(part: Part | undefined, handlers: XmlHandlers): Promise<void>;
}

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
  const book: Workbook = { sheets: [], uses1904: false, whyUncalculated: undefined, texts: [], formats: [], read };
  await read(parts.get(main), {
    open(tag, attribute) {
      if (tag === "workbookPr") book.uses1904 ||= isTrue(attribute("date1904"));
      if (tag === "calcPr") book.whyUncalculated = whyUncalculated(attribute);
      const path = tag === "sheet" && related.get(attribute("id"));
      if (!path) return;
      const xml = parts.get(path);
      if (!xml) throw new DamagedWorkbook();
      book.sheets.push({ name: attribute("name") ?? "", hidden: /hidden/i.test(attribute("state") ?? ""), xml });
    },
  });
  const part = (type: string): Part | undefined => parts.get(related.get(`type ${type}`) ?? partName(`xl/${type}.xml`));
  await read(part("sharedStrings"), textsInto(book.texts));
  await read(part("styles"), formatsInto(book.formats));
  return book.sheets.length > 0 ? book : undefined;
}

/** Reads the workbook's calculation settings. Libraries that cannot calculate write a filler, such as 0, and set these. */
function whyUncalculated(attribute: (name: string) => string | undefined): string | undefined {
  const isOff = (name: string): boolean => !isTrue(attribute(name) ?? "true");
  if (isTrue(attribute("fullCalcOnLoad"))) return "in a workbook that is marked to be recalculated when it is opened";
  if (attribute("calcMode") === "manual" && isOff("calcOnSave")) {
    return "in a workbook that is set to manual calculation, and was not calculated when it was saved";
  }
  return isOff("calcCompleted") ? "in a workbook that was saved before its calculation finished" : undefined;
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

function formatsInto(styles: Workbook["formats"]): XmlHandlers {
  const formats = new Map<number, NumberFormat | undefined>(BUILT_IN_FORMATS);
  let section = "";
  return {
    open(tag, attribute) {
      if (["numFmts", "cellStyleXfs", "cellXfs", "dxfs"].includes(tag)) section = tag;
      if (tag === "xf" && section === "cellXfs") styles.push(formats.get(Number(attribute("numFmtId"))));
      if (tag !== "numFmt" || section !== "numFmts") return;
      formats.set(Number(attribute("numFmtId")), parseNumberFormat(attribute("formatCode") ?? ""));
    },
  };
}
