/** How every box of JSON is read, and where its mistakes are marked. */

import { findNodeAtLocation, type JSONPath, parseTree } from "jsonc-parser";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { isObject } from "../../support/text";
import { describeFault } from "../messages";

/** A fault, with its place in the entry's text if it lies there. */
export interface EditorFault {
  text: string;
  offset?: number | undefined;
  /** The keys that lead to that place. A form finds its box by them. */
  path?: JSONPath | undefined;
  /** It only asks for something that has not been filled in yet, so it is not shown as a mistake. */
  isPrompt?: boolean;
}

export function offsetIn(text: string, line: number, column: number): number {
  const linesAbove = text.split("\n").slice(0, line - 1);
  return linesAbove.reduce((sum, each) => sum + each.length + 1, column - 1);
}

/** There is no `json` if there is any fault, even a repeated key that a parser would pass over. */
export function readJsonBox(text: string): { json?: Record<string, unknown>; faults: EditorFault[] } {
  if (text.trim() === "") return { faults: [{ text: "It is empty. Write it again, or choose Cancel." }] };
  const collector = new FaultCollector();
  const json = parseJson({ name: "", text }, collector);
  const faults = collector.list().map((fault) => ({
    text: describeFault(fault),
    offset: fault.place && offsetIn(text, fault.place.line, fault.place.column),
  }));
  if (faults.length > 0) return { faults };
  return isObject(json)
    ? { json, faults }
    : { faults: [{ text: "It must be one {object}. Start it with {.", offset: 0 }] };
}

/** Those of an entry's faults that lie in one part of it. */
export const faultsAt = (path: JSONPath, faults: EditorFault[]): EditorFault[] =>
  faults.filter((fault) => fault.path && path.every((step, index) => fault.path?.[index] === step));

/** The faults to mark in a box that holds the part of an entry at `path`. */
export function faultsInBox(text: string, path: JSONPath, entryFaults: EditorFault[]): EditorFault[] {
  const { json, faults } = readJsonBox(text);
  const tree = json && parseTree(text);
  if (!tree) return faults;
  return faultsAt(path, entryFaults).map((fault) => ({
    ...fault,
    offset: findNodeAtLocation(tree, fault.path?.slice(path.length) ?? [])?.offset ?? 0,
  }));
}
