/**
 * Splits a stream of JSON text into the texts of its items, without parsing them. It takes three layouts:
 *
 *     [ {record}, {record} ]                      an array
 *     {record} {record}                           one after another
 *     { "count": 2, "data": [ {record}, ... ] }   an object that wraps one array, as web services give
 */

import type { Field } from "../../ruleset/model";
import { isAccepted } from "../../runner/field-names";
import { assertDefined } from "../../support/assert";
import { MAX_JSON_DEPTH } from "../../support/json";
import { withCommas } from "../../support/text";
import { isBlankLine, MAX_LINE_LENGTH } from "../text/lines";
import { FIELDS_IN_SURE_HEADER } from "./header";
import { visitMembers } from "./json-members";
import type { ReadContext } from "./read-context";
import { fileError, headingMatcherFor } from "./read-context";

export const COMMENT = "This is a comment, which JSON does not have. Nothing in it was decided. Remove it.";
const EMPTY_WRAPPER = /^\{\s*"[^"]*"\s*:\s*\[\s*\]\s*\}$/;

export interface Item {
  line: number;
  /** Absent for a comment between items. */
  text?: string;
}

/** An item whose end has not been reached. */
interface OpenItem {
  line: number;
  /** Its text in earlier chunks. */
  earlierText: string;
  /** Where it starts in the present chunk. */
  start: number;
  /** If it holds an array of objects, it may be a wrapper. This is where the first of those objects starts. */
  firstInner?: { offset: number; line: number };
}

// In `{ "data": [ {`, the inner object opens inside two brackets.
const DEPTH_OF_WRAPPED_RECORD = 2;

/** The fields that an object's own keys name. Undefined if the text is not a JSON object. */
export function fieldsNamedByKeys(text: string, context: ReadContext): Field[] | undefined {
  const fields: Field[] = [];
  const error = visitMembers(text, (key) => {
    const match = headingMatcherFor(context)(key);
    if (match && isAccepted(match)) fields.push(match.field);
  });
  return error ? undefined : fields;
}

export class ItemSplitter {
  private line = 1;
  /** How many brackets are open inside the present item. */
  private depth = 0;
  private inRecordArray = false;
  private state: "code" | "string" | "escape" | "line comment" | "block comment" = "code";
  /** The character before this one. Spaces inside an item are not counted. */
  private previous = "";
  private item: OpenItem | undefined;
  /** A wrapper's text up to its array, from when the array is known to hold records until the wrapper ends. */
  private wrapperHead: string | undefined;
  private chunk = "";
  private finished: Item[] = [];

  constructor(private readonly context: ReadContext) {}

  /** Gives the items that end in this chunk of text. */
  push(chunk: string): Item[] {
    this.refuseEndlessItem();
    this.chunk = chunk;
    for (let index = 0; index < chunk.length; index++) {
      const char = chunk[index] as string;
      if (char === "\n") this.startLine();
      if (this.state !== "code") this.skipInStringOrComment(char);
      else if (char > " " || this.depth === 0) this.readCode(char, index);
    }
    if (this.item) {
      this.item.earlierText = this.itemText(chunk.length);
      this.item.start = 0;
    }
    return this.finished.splice(0);
  }

  /** Gives the last item, if the end of the text is what ends it. */
  end(): Item[] {
    this.refuseEndlessItem();
    if (!this.inRecordArray && this.depth === 0 && this.state !== "block comment") return this.push("\n");
    const message =
      "A bracket or a comment is never closed, so records may be missing. Mend it, or fetch the whole file again.";
    throw fileError(this.context, message, this.item?.line ?? this.line);
  }

  private startLine(): void {
    this.line++;
    // A JSON string cannot span lines, so this also closes one whose last quote is missing.
    if (this.state !== "block comment") this.state = "code";
  }

  private skipInStringOrComment(char: string): void {
    if (this.state === "string") {
      if (char === '"') this.state = "code";
      else if (char === "\\") this.state = "escape";
    } else if (this.state === "escape") {
      this.state = "string";
    } else if (this.state === "block comment" && this.previous === "*" && char === "/") {
      this.state = "code";
      this.previous = "";
    } else {
      this.previous = char;
    }
  }

  private readCode(char: string, index: number): void {
    if (char === "#" || (this.previous === "/" && (char === "/" || char === "*"))) {
      this.startComment(char, index);
      return;
    }
    const isBetweenItems = this.depth === 0;
    if (isBetweenItems && (char === "," || isBlankLine(char))) {
      this.endItem(index);
    } else if (isBetweenItems && char === "[" && !this.inRecordArray) {
      this.endItem(index);
      this.inRecordArray = true;
    } else if (isBetweenItems && char === "]") {
      this.endRecordArray(index);
    } else {
      this.item ??= { line: this.line, earlierText: "", start: index };
      if (char === '"') this.state = "string";
      else if (char === "{" || char === "[") this.openBracket(this.item, char, index);
      else if ((char === "}" || char === "]") && this.depth > 0) this.closeBracket(this.item, index);
    }
    this.previous = char;
  }

  private startComment(char: string, index: number): void {
    this.state = char === "*" ? "block comment" : "line comment";
    this.previous = "";
    // Inside an item, a comment makes that item invalid JSON, which is reported when the item is parsed.
    if (this.depth > 0) return;
    this.endItem(index);
    // The comment's first slash was taken for an item.
    if (this.finished.at(-1)?.text?.endsWith("/")) this.finished.pop();
    this.finished.push({ line: this.line });
  }

  private openBracket(item: OpenItem, char: string, index: number): void {
    const isFirstInArray = this.previous === "[" && char === "{";
    if (isFirstInArray && this.depth === DEPTH_OF_WRAPPED_RECORD && !this.inRecordArray) {
      item.firstInner = { offset: this.itemText(index).length, line: this.line };
    }
    if (++this.depth > MAX_JSON_DEPTH)
      throw this.error(`JSON is nested over ${MAX_JSON_DEPTH} deep. Records are flat.`);
  }

  private closeBracket(item: OpenItem, index: number): void {
    this.depth--;
    const { firstInner } = item;
    if (this.depth === 0) {
      this.endItem(index + 1);
    } else if (this.depth === DEPTH_OF_WRAPPED_RECORD && firstInner) {
      item.firstInner = undefined;
      const text = this.itemText(index + 1);
      this.unwrapIfRecords(text.slice(0, firstInner.offset), text.slice(firstInner.offset), firstInner.line);
    }
  }

  /** If the inner object is a record and the outer one is not, the rest of the array is read as records. */
  private unwrapIfRecords(head: string, innerObject: string, line: number): void {
    const outerObject = `${head}]}`;
    const outerFields = fieldsNamedByKeys(outerObject, this.context);
    const isRecord = (fields: Field[] | undefined): boolean =>
      fields !== undefined && fields.length >= FIELDS_IN_SURE_HEADER;
    if (!outerFields || isRecord(outerFields) || !isRecord(fieldsNamedByKeys(innerObject, this.context))) return;
    if (this.wrapperHead !== undefined) throw this.error("A second list of records starts here. Run each on its own.");
    this.checkWrapper(outerObject);
    this.finished.push({ line, text: innerObject });
    this.wrapperHead = head;
    this.item = undefined;
    this.depth = 0;
    this.inRecordArray = true;
  }

  private endRecordArray(index: number): void {
    this.endItem(index);
    this.inRecordArray = false;
    if (this.wrapperHead === undefined) return;
    // The wrapper is taken up again, with its array left empty, so that what follows the array is checked too.
    this.item = { line: this.line, earlierText: this.wrapperHead, start: index };
    this.depth = 1;
  }

  private endItem(end: number): void {
    if (!this.item) return;
    const { line } = this.item;
    const text = this.itemText(end);
    this.item = undefined;
    if (this.wrapperHead !== undefined && !this.inRecordArray) {
      this.checkWrapper(text);
      this.wrapperHead = undefined;
    } else if (this.inRecordArray || !EMPTY_WRAPPER.test(text)) {
      this.finished.push({ line, text });
    }
  }

  /** A field in the wrapper, such as a run date for all its records, would be lost without a word. */
  private checkWrapper(text: string): void {
    const fields = fieldsNamedByKeys(text, this.context);
    if (!fields) throw this.error("The object around the records is not valid JSON. Mend it.");
    const field = fields.find(({ kind }) => kind !== "id");
    if (field) throw this.error(`${field.name} stands outside the list of records. Move it into each record.`);
  }

  private refuseEndlessItem(): void {
    if (!this.item || this.item.earlierText.length <= MAX_LINE_LENGTH) return;
    const message = `One JSON item runs past ${withCommas(MAX_LINE_LENGTH)} characters. Give an array of flat records, or NDJSON.`;
    throw fileError(this.context, message, this.item.line);
  }

  /** The open item's text, up to this index in the present chunk. */
  private itemText(end: number): string {
    const { earlierText, start } = assertDefined(this.item);
    return earlierText + this.chunk.slice(start, end);
  }

  private error(message: string): Error {
    return fileError(this.context, message, this.line);
  }
}
