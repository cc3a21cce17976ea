/** The types of facts and of written values, and whether one fits another. */
import { type Day, parseDay } from "../../calendar/days";
import { quote } from "../../support/text";
import { choicesOf, suggestChoice } from "../choices";
import { parseConstant } from "../constants";
import type { ParameterValue } from "../format";
import { isBuiltIn } from "../merge/definition";
import { type FactDefinition, possibleConstants, type ResultField, type ValueType } from "../model";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import type { Scope } from "./scope";

export const UNKNOWN: ValueType = { kind: "unknown" };
export const DATE: ValueType = { kind: "date" };
export const MONEY: ValueType = { kind: "money" };
export const NUMBER: ValueType = { kind: "number" };

export const KIND_WORDS: Record<ValueType["kind"], string> = {
  date: "a date",
  money: "an amount",
  number: "a number",
  boolean: "true or false",
  text: "text",
  list: "a list",
  cutoffs: "a map of months",
  unknown: "unknown",
};

export function typeOfField({ kind, choices }: Pick<ResultField, "kind" | "choices">): ValueType {
  if (kind === "month") return { kind: "date", month: true };
  if (kind === "count") return NUMBER;
  return kind === "id" || kind === "text" ? { kind: "text", choices } : { kind };
}

export function readDay(text: string, at?: JsonLocation, faults?: FaultCollector): Day | null {
  const day = parseDay(text);
  if (day === null) faults?.add("bad-date", at, `${quote(text)} is not a date.`, "Write YYYY-MM-DD.");
  return day;
}

export function readConstant(written: ParameterValue, at: JsonLocation | undefined, faults: FaultCollector) {
  const read = parseConstant(written);
  if (read.type.kind === "unknown") {
    faults.add("bad-date", at, `There is no such day as ${quote(written)}.`, "Correct the date.");
  }
  return read;
}

const family = ({ kind }: ValueType): ValueType["kind"] => (kind === "money" ? "number" : kind);

/** Checks that `given` can stand where a value of type `wanted` should. A comparison needs only one value in common. */
export function checkFits(
  wanted: ValueType,
  given: FactDefinition,
  at: JsonLocation,
  faults: FaultCollector,
  use: "compare" | "set" = "set",
): void {
  if (wanted.kind === "unknown" || given.type.kind === "unknown") return;
  if (family(wanted) !== family(given.type)) {
    const shown = given.origin === "literal" ? given.label : quote(given.name);
    const message = `This needs ${KIND_WORDS[wanted.kind]}, and ${shown} is ${KIND_WORDS[given.type.kind]}.`;
    faults.add("wrong-type", at, message, fixForType(wanted, given));
    return;
  }
  const { choices } = wanted;
  if (
    choices &&
    given.origin === "record" &&
    !given.type.choices &&
    !isBuiltIn("fields", given.name) &&
    use === "set"
  ) {
    const message = `${quote(given.name)} can be any text, and this must be a known ${choices.label}.`;
    faults.add("wrong-type", at, message, 'Give the field "values".');
  }
  const codes = given.type.choices?.codes ?? [];
  const strangers = choices ? codes.filter((code) => !choices.bySpelling.has(code)) : [];
  const [stranger] = strangers;
  if (choices && stranger !== undefined && (use === "set" || strangers.length === codes.length)) {
    const message = `${quote(stranger)} is no known ${choices.label}.`;
    faults.addUnknownName("unknown-value", at, message, suggestChoice(stranger, choices));
  }
}

function fixForType(wanted: ValueType, { origin, constant }: FactDefinition): string {
  if (origin === "literal" && typeof constant === "string") {
    if (/^(true|false|-?[\d.]+)$/.test(constant)) return "Take the quotes away.";
    if (wanted.kind === "list") return `Write [${quote(constant)}].`;
    if (/^[a-z]\w+$/.test(constant)) return `To use a fact, write {"fact": ${quote(constant)}}.`;
  }
  return wanted.kind === "date" ? 'Use a date fact, or "YYYY-MM-DD".' : `Use ${KIND_WORDS[wanted.kind]}.`;
}

/** The fact of this name, which must be of this type. */
export function factOfType(type: ValueType, name: string, at: JsonLocation, scope: Scope): FactDefinition {
  const fact = scope.fact(name, at);
  checkFits(type, fact, at, scope.faults);
  return fact;
}

/** The one type of several values that stand in for each other. */
export function commonType(values: [FactDefinition, JsonLocation][], faults: FaultCollector): ValueType {
  const [varying] = values.find(([fact]) => possibleConstants(fact).length === 0) ?? [];
  const lead = varying ?? values[0]?.[0];
  if (!lead || values.some(([fact]) => fact.type.kind === "unknown")) return UNKNOWN;
  const { kind } = lead.type;
  const type = varying ? { ...lead.type, month: false } : { kind };
  for (const [fact, at] of values) checkFits(type, fact, at, faults);
  if (kind !== "text" || varying) return type;
  const codes = values.flatMap(([fact]) => possibleConstants(fact)).map(({ constant }) => String(constant));
  return { kind, choices: choicesOf("value of this fact", [...new Set(codes)]) };
}

export function checkSingle(type: ValueType, at: JsonLocation | undefined, faults: FaultCollector): ValueType {
  if (type.kind === "list" || type.kind === "cutoffs") {
    faults.add("wrong-type", at, "A derived fact holds one value.", "Make the list a parameter.");
  }
  return type;
}
