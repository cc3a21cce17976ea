import { type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { shared } from "../../support/memo";
import { quote } from "../../support/text";
import type { SourceFile } from "../format";
import { type Faults, placeAtOffset, remember } from "./places";

const DEEPEST = 64;

const NO_LAST_COMMA = "Remove a comma before a closing bracket, or add what should follow it.";
const SYNTAX: Record<string, [message: string, fix: string]> = {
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
const NOT_JSON: [string, string] = ["This is not JSON.", 'Put keys and text in straight double quotes (").'];

/** Parses strict JSON and remembers each object's place. Undefined, with a fault, if it is not JSON. */
export function parseJson(file: SourceFile, faults: Faults): unknown {
  const refuse = (code: string, offset: number, [message, fix]: [string, string]): undefined => {
    faults.add(code, placeAtOffset(file, offset), message, fix);
    return undefined;
  };
  if (file.text.trim() === "") return refuse("syntax", 0, ["The file is empty.", "Fill it in, or remove it."]);
  const tooDeep = offsetPastDepth(file.text);
  if (tooDeep !== undefined) {
    return refuse("too-deep", tooDeep, [`This is nested over ${DEEPEST} deep.`, "Give its inner parts names."]);
  }
  const errors: ParseError[] = [];
  const tree = parseTree(file.text, errors, { disallowComments: true });
  // Only the first: those after it are mostly its echoes.
  const [error] = errors;
  if (error) return refuse("syntax", error.offset, SYNTAX[printParseErrorCode(error.error)] ?? NOT_JSON);
  return tree && valueIn(tree, file, faults);
}

/** The parser recurses, so the depth is measured before a tree is built. */
function offsetPastDepth(text: string): number | undefined {
  let depth = 0;
  const open = (offset: number): void => {
    if (++depth > DEEPEST) throw offset;
  };
  const close = (): void => void depth--;
  try {
    visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
    return undefined;
  } catch (offset) {
    return Number(offset);
  }
}

function valueIn(node: Node, file: SourceFile, faults: Faults): unknown {
  // Read afresh, not cut from the file: one en dash there would make every text, and so every result, two bytes wide.
  if (node.type === "string") return shared(JSON.parse(JSON.stringify(node.value)));
  if (node.type !== "array" && node.type !== "object") return node.value;
  const children = node.children ?? [];
  const value =
    node.type === "array" ? children.map((child) => valueIn(child, file, faults)) : objectIn(children, file, faults);
  remember(value, file, node.offset);
  return value;
}

function objectIn(properties: Node[], file: SourceFile, faults: Faults): object {
  const entries = new Map<string, unknown>();
  for (const { children: [key, value] = [] } of properties) {
    if (!key || !value) continue;
    if (entries.has(key.value)) {
      const message = `${quote(key.value)} is given twice, and one would be lost.`;
      faults.add("duplicate-key", placeAtOffset(file, key.offset), message, "Remove or rename one.");
    }
    entries.set(String(valueIn(key, file, faults)), valueIn(value, file, faults));
  }
  return Object.fromEntries(entries);
}
