import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { booleanMeantBy, MAX_JSON_DEPTH, withoutStrings } from "../../support/json";
import { intern } from "../../support/memoize";
import { quote } from "../../support/text";
import type { SourceFile } from "../format";
import { type FaultCollector, type Path, placeAtOffset, rememberOrigin } from "./locations";
import { findUnclosed } from "./unclosed";

type Words = [message: string, fix: string];

const BRACKETS = [
  { open: "{", close: "}" },
  { open: "[", close: "]" },
];
const NO_LAST_COMMA = "Remove a comma before a closing bracket, or add what should follow it.";
const SYNTAX: Record<string, Words> = {
  CommaExpected: ["A comma is missing before this.", "Add one after the item before it."],
  ColonExpected: ["A colon is missing before this.", 'Write "key": value.'],
  PropertyNameExpected: ["A key in double quotes should come here.", NO_LAST_COMMA],
  ValueExpected: ["A value should come here.", NO_LAST_COMMA],
  CloseBraceExpected: ["A { is never closed.", "Add the missing }."],
  CloseBracketExpected: ["A [ is never closed.", "Add the missing ]."],
  EndOfFileExpected: ["There is more text after the last closing bracket.", "Remove it, or a } that came too soon."],
  InvalidCommentToken: ["JSON has no comments.", 'Put the note in a "description".'],
  UnexpectedEndOfString: ["A text is not closed on its line.", 'Add the closing ".'],
  InvalidEscapeCharacter: ["A backslash starts an escape in JSON.", "Write \\\\, or / in a path."],
};
const NOT_JSON: Words = ["This is not JSON.", 'Put keys and text in straight double quotes (").'];

/**
 * Parses strict JSON and remembers each object's place. Undefined, with a fault, if it is not JSON.
 * jsonc-parser is many times slower than `JSON.parse`, so it is asked only to find what is wrong.
 */
export function parseJson(file: SourceFile, faults: FaultCollector): unknown {
  let keyCount = 0;
  /** Notes where each object came from, and counts the keys. */
  function register(value: unknown, path: Path): unknown {
    if (typeof value === "string") return intern(value);
    if (typeof value !== "object" || value === null) return value;
    if (path.length >= MAX_JSON_DEPTH) throw new RangeError();
    rememberOrigin(value, file, path);
    const holder = value as Record<string, unknown>;
    for (const key of Object.keys(holder)) {
      if (!Array.isArray(value)) keyCount++;
      holder[key] = register(holder[key], [...path, key]);
    }
    return value;
  }
  let json: unknown;
  try {
    json = register(JSON.parse(file.text), []);
  } catch {
    reportSyntax(file, faults);
    return undefined;
  }
  // Each key has one colon. JSON.parse drops a duplicate key, so then the text has more colons than the value has keys.
  const colonCount = withoutStrings(file.text).split(":").length - 1;
  if (colonCount === keyCount) return json;
  // The depth of a dropped value is still unchecked.
  if (offsetPastDepth(file.text) !== undefined) {
    reportSyntax(file, faults);
    return undefined;
  }
  reportRepeatedKeys(parseTree(file.text) as Node, file, faults);
  return json;
}

function reportSyntax(file: SourceFile, faults: FaultCollector): void {
  const refuse = (code: string, offset: number, [message, fix]: Words): void =>
    faults.add(code, placeAtOffset(file, offset), message, fix);
  const tooDeep = offsetPastDepth(file.text);
  if (file.text.trim() === "") refuse("syntax", 0, ["The file is empty.", "Fill it in, or remove it."]);
  else if (/^\s*"[^"]*"\s*:/.test(file.text))
    refuse("syntax", file.text.indexOf('"'), ["The first { is missing.", "Add it before this."]);
  else if (tooDeep !== undefined)
    refuse("too-deep", tooDeep, [`This is nested over ${MAX_JSON_DEPTH} deep.`, "Give its inner parts names."]);
  else refuse("syntax", ...describeSyntaxError(file.text));
}

function describeSyntaxError(text: string): [offset: number, words: Words] {
  const errors: ParseError[] = [];
  parseTree(text, errors, { disallowComments: true });
  // Only the first: those after it are mostly its echoes.
  const [error] = errors;
  const { offset = 0, length = 0 } = error ?? {};
  const code = error ? printParseErrorCode(error.error) : "";
  const written = text.slice(offset, offset + length);
  const meant = code === "InvalidSymbol" ? booleanMeantBy(written) : undefined;
  if (meant !== undefined) return [offset, [`JSON has no word ${written}.`, `Write ${meant}, in small letters.`]];

  // The parser finds a missing bracket only when a later mark does not fit, and then asks for something else.
  const surplus = code.endsWith("Expected") ? surplusBracket(text) : undefined;
  const unclosed = surplus?.isOpening ? findUnclosed(text) : undefined;
  if (unclosed && unclosed.bracket === surplus?.open) {
    const which = unclosed.key === undefined ? `on line ${unclosed.line}` : `of ${quote(unclosed.key)}`;
    return [
      unclosed.closesAt,
      [`The ${surplus.open} ${which} is never closed.`, `Add the missing ${surplus.close} before this.`],
    ];
  }
  if (!surplus || !/^(Comma|PropertyName|Colon)Expected$/.test(code)) return [offset, SYNTAX[code] ?? NOT_JSON];
  const { open, close, isOpening } = surplus;
  if (isOpening) return [offset, [`A ${open} before this is never closed.`, `Add the missing ${close}.`]];
  return [offset, [`There is a ${close} with no ${open}.`, `Add the missing ${open}, or remove the ${close}.`]];
}

/** The kind of bracket that has more openings than closings, or fewer. */
function surplusBracket(text: string): { open: string; close: string; isOpening: boolean } | undefined {
  const marks = withoutStrings(text);
  const count = (mark: string): number => marks.split(mark).length - 1;
  // With a quote left open, the marks cannot be told from the text.
  if (count('"') > 0) return undefined;
  const pair = BRACKETS.find(({ open, close }) => count(open) !== count(close));
  return pair && { ...pair, isOpening: count(pair.open) > count(pair.close) };
}

/** The parser recurses, so the depth is measured before a tree is built. */
function offsetPastDepth(text: string): number | undefined {
  let depth = 0;
  // The visitor has no way to stop, so the offset is thrown.
  const open = (offset: number): void => {
    if (++depth > MAX_JSON_DEPTH) throw offset;
  };
  const close = (): void => void depth--;
  try {
    visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
    return undefined;
  } catch (offset) {
    return Number(offset);
  }
}

function reportRepeatedKeys({ type, children = [] }: Node, file: SourceFile, faults: FaultCollector): void {
  const seen = new Set<string>();
  for (const child of children) {
    const key = type === "object" && child.children?.[0];
    if (key && seen.has(key.value)) {
      const message = `${quote(key.value)} is given twice, and one would be lost.`;
      faults.add("duplicate-key", placeAtOffset(file, key.offset), message, "Remove or rename one.");
    }
    if (key) seen.add(key.value);
    reportRepeatedKeys(child, file, faults);
  }
}
