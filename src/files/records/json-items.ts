/** Finds where each item of JSON text ends: in an array, one after another, or in the one list that an object wraps. */
import { MAX_JSON_DEPTH } from "../../support/json";
import { withCommas } from "../../support/text";
import { isBlankLine, MAX_LINE_LENGTH } from "../text/lines";
import { FIELDS_IN_SURE_HEADER } from "./header";
import { fieldsNamedByKeys } from "./json-record";
import { fileError, type ReadContext } from "./read-context";

export const COMMENT = "This is a comment, which JSON does not have. Nothing in it was decided. Remove it.";
const EMPTY_WRAPPER = /^\{\s*"[^"]*"\s*:\s*\[\s*\]\s*\}$/;

/** A comment between items has no text. */
export interface Item {
  line: number;
  text?: string;
}

/** Call with each piece of text, then with none. */
export function createItemSplitter(context: ReadContext): (text?: string) => Item[] {
  let line = 1;
  let depth = 0;
  let inArray = false;
  let within: "code" | "text" | "escape" | "line comment" | "block comment" = "code";
  /** The last character that was no space; in a comment, the last of any kind. */
  let last = "";
  /** The item being gathered: its text in earlier pieces, and its first line. */
  let item: { before: string; line: number } | undefined;
  /** Where the first object of a list inside that item starts. */
  let inner: { at: number; line: number } | undefined;
  /** The text of a wrapper up to its list, once that is known to hold records. */
  let wrapper: string | undefined;

  function checkWrapper(text: string): void {
    const fields = fieldsNamedByKeys(text, context);
    const [field] = fields?.filter(({ kind }) => kind !== "id") ?? [];
    if (!fields) throw fileError(context, "The object around the records is not valid JSON. Mend it.", line);
    if (field)
      throw fileError(context, `${field.name} stands outside the list of records. Move it into each record.`, line);
  }

  function wraps(head: string, first: string): boolean {
    const isRecord = (text: string): boolean =>
      (fieldsNamedByKeys(text, context)?.length ?? 0) >= FIELDS_IN_SURE_HEADER;
    if (!isRecord(first) || isRecord(`${head}]}`) || !fieldsNamedByKeys(`${head}]}`, context)) return false;
    if (wrapper !== undefined)
      throw fileError(context, "A second list of records starts here. Run each on its own.", line);
    checkWrapper(`${head}]}`);
    return true;
  }

  function cut(text: string): Item[] {
    const items: Item[] = [];
    let start = 0;
    const gathered = (end: number): string => (item?.before ?? "") + text.slice(start, end);
    const endItem = (end: number): void => {
      if (item && wrapper !== undefined && !inArray) {
        checkWrapper(gathered(end));
        wrapper = undefined;
      } else if (item && (inArray || !EMPTY_WRAPPER.test(gathered(end)))) {
        items.push({ line: item.line, text: gathered(end) });
      }
      item = undefined;
    };
    const endInner = ({ at, line: from }: { at: number; line: number }, whole: string): void => {
      inner = undefined;
      if (!wraps(whole.slice(0, at), whole.slice(at))) return;
      items.push({ line: from, text: whole.slice(at) });
      [wrapper, item, depth, inArray] = [whole.slice(0, at), undefined, 0, true];
    };

    for (let at = 0; at < text.length; at++) {
      const char = text[at] as string;
      // JSON text cannot span lines, so a line end also closes a quote that was left open.
      if (char === "\n") [line, within] = [line + 1, within === "block comment" ? within : "code"];
      if (within !== "code") {
        if (within === "escape") within = "text";
        else if (within === "text") within = char === '"' ? "code" : char === "\\" ? "escape" : "text";
        else if (within === "block comment" && last + char === "*/") [within, last] = ["code", ""];
        else last = char;
        continue;
      }
      if (char <= " " && depth > 0) continue;
      if (char === "#" || (last === "/" && (char === "/" || char === "*"))) {
        within = char === "*" ? "block comment" : "line comment";
        if (depth === 0) {
          endItem(at);
          if (items.at(-1)?.text?.endsWith("/")) items.pop();
          items.push({ line });
        }
        last = "";
        continue;
      }
      if (depth === 0 && (char === "," || char === "]" || isBlankLine(char))) {
        endItem(at);
        if (char === "]") inArray = false;
        if (char === "]" && wrapper !== undefined) [item, start, depth] = [{ before: wrapper, line }, at, 1];
      } else if (depth === 0 && char === "[" && !inArray) {
        endItem(at);
        inArray = true;
      } else {
        if (!item) [item, start] = [{ before: "", line }, at];
        if (char === '"') {
          within = "text";
        } else if (char === "{" || char === "[") {
          if (depth === 2 && last + char === "[{" && !inArray) inner = { at: gathered(at).length, line };
          if (++depth > MAX_JSON_DEPTH)
            throw fileError(context, `JSON is nested over ${MAX_JSON_DEPTH} deep. Records are flat.`, line);
        } else if ((char === "}" || char === "]") && depth > 0) {
          if (--depth === 0) endItem(at + 1);
          else if (depth === 2 && inner) endInner(inner, gathered(at + 1));
        }
      }
      last = char;
    }
    if (item) item.before = gathered(text.length);
    return items;
  }

  return (text) => {
    if (item && item.before.length > MAX_LINE_LENGTH) {
      const message = `One JSON item runs past ${withCommas(MAX_LINE_LENGTH)} characters. Give an array of flat records, or NDJSON.`;
      throw fileError(context, message, item.line);
    }
    if (text !== undefined) return cut(text);
    if (!inArray && depth === 0 && within !== "block comment") return cut("\n");
    const message =
      "A bracket or a comment is never closed, so records may be missing. Mend it, or fetch the whole file again.";
    throw fileError(context, message, item?.line ?? line);
  };
}
