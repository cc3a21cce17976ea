/** Where each parsed object came from, so that a fault can name its line. */

import { getNodePath, type Node, parseTree } from "jsonc-parser";
import { assertDefined } from "../../support/assert";
import { ApplyDateError, type Fault, type Place } from "../../support/errors";
import { memoByObject } from "../../support/memoize";
import { formatPath, pluralize } from "../../support/text";
import type { SourceFile } from "../format";
import type { FaultParts } from "./fault-parts";

/**
 * A spot in parsed JSON: `[object]` is the object itself, `[object, "priority"]` that key's value, and
 * `[object, "priority", "key"]` the key. `placeOf` turns one into a file and a line.
 */
export type JsonLocation = readonly [holder: object, key?: string | number, part?: "key"];

/** The keys that lead from the top of a file. */
export type Path = readonly string[];

const origins = new WeakMap<object, { file: SourceFile; path: Path }>();
// A tree is many times its text's size and is seldom needed, so it is made only when a place is asked for.
const treeOf = memoByObject((file: SourceFile): Node => parseTree(file.text) as Node);

export function rememberOrigin(value: object, file: SourceFile, path: Path): void {
  origins.set(value, { file, path });
}

/** Where each line starts. Thousands of fixtures may each ask for their line, so a file is scanned only once. */
const lineStartsOf = memoByObject(({ text }: SourceFile): number[] => [
  0,
  ...Array.from(text.matchAll(/\r\n?|\n/g), (lineEnd) => lineEnd.index + lineEnd[0].length),
]);

export function placeAtOffset(file: SourceFile, offset: number): Place {
  const starts = lineStartsOf(file);
  // A binary search for the last line that starts at or before the offset.
  let first = 0;
  let last = starts.length - 1;
  while (first < last) {
    const middle = Math.ceil((first + last) / 2);
    if (assertDefined(starts[middle]) <= offset) first = middle;
    else last = middle - 1;
  }
  const start = assertDefined(starts[first]);
  let end = starts[first + 1] ?? file.text.length;
  while (end > start && "\r\n".includes(file.text.charAt(end - 1))) end--;
  return { file: file.name, line: first + 1, column: offset - start + 1, text: file.text.slice(start, end) };
}

function childOf({ type, children = [] }: Node, key: JsonLocation[1], part?: "key"): Node | undefined {
  if (type === "array") return children[Number(key)];
  return children.findLast((property) => property.children?.[0]?.value === key)?.children?.[part ? 0 : 1];
}

export function placeOf(at: JsonLocation | undefined): Place | undefined {
  const [holder = {}, key, part] = at ?? [];
  const origin = origins.get(holder);
  if (!origin) return undefined;
  const found = origin.path.reduce((node, step) => childOf(node, step) ?? node, treeOf(origin.file));
  return placeOfNode(origin.file, childOf(found, key, part) ?? found);
}

function placeOfNode(file: SourceFile, node: Node): Place {
  const place = placeAtOffset(file, node.offset);
  return file.fromObject ? { ...place, path: formatPath([file.name, ...getNodePath(node)]) } : place;
}

export function fileAndLine(at: JsonLocation): string {
  const place = placeOf(at);
  return place ? (place.path ?? `${place.file}:${place.line}`) : "another place";
}

const MAX_FAULTS = 200;

/** Gathers the faults of one load, so that all are reported at once. */
export class FaultCollector {
  private readonly found: Fault[] = [];
  /** Objects that failed the schema, with all that hold them. Later checks step around these. */
  invalid = new WeakSet<object>();
  /** Objects that lack a key which the schema requires. */
  incomplete = new WeakSet<object>();
  /** Set when a file could not be read: a name that seems unknown may be defined there. */
  namesMissing = false;

  add(code: string, at: JsonLocation | Place | undefined, message: string, fix: string, parts?: FaultParts): void {
    if (this.found.length >= MAX_FAULTS) return;
    this.found.push({ code, message, fix, place: at && !("file" in at) ? placeOf(at) : at, ...(parts && { parts }) });
  }

  /** For something that no file defines. It is left out when a file could not be read, since it may be defined there. */
  addUnknownName(code: string, at: JsonLocation | undefined, message: string, fix: string, parts?: FaultParts): void {
    if (!this.namesMissing) this.add(code, at, message, fix, parts);
  }

  /** A collector that starts with the faults found so far, and whose further faults stay its own. */
  copy(): FaultCollector {
    return Object.assign(new FaultCollector(), this, { found: [...this.found] });
  }

  throwIfAny(owner: "rules" | "fixtures"): void {
    const found = this.list();
    if (found.length > 0)
      throw new ApplyDateError("rules", `The ${owner} have ${pluralize(found.length, "fault")}.`, found);
  }

  /** In file order, each once. */
  list(): Fault[] {
    // Numbers are padded so that the keys sort as text.
    const key = ({ place }: Fault): string =>
      [place?.file, place?.line, place?.column].map((part) => String(part ?? "").padStart(9)).join();
    const distinct = new Map(this.found.map((fault) => [key(fault) + fault.message, fault]));
    return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, fault]) => fault);
  }
}
