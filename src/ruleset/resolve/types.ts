/** The types of facts and of written values, and whether one fits another. */
import { type Day, parseDay } from "../../calendar/days";
import { booleanMeantBy } from "../../support/json";
import { quote } from "../../support/text";
import { choicesOf, suggestChoice } from "../choices";
import type { Constant } from "../constants";
import { parseConstant } from "../constants";
import { possibleConstants } from "../dependencies";
import type { ParameterValue } from "../format";
import { isBuiltIn } from "../merge/definition";
import type { FactDefinition, ResultField, ValueType } from "../model";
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
  notice: "the notice terms",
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

export function readConstant(json: ParameterValue, at: JsonLocation | undefined, faults: FaultCollector): Constant {
  const constant = parseConstant(json);
  if (constant.type.kind === "unknown") {
    faults.add("bad-date", at, `There is no such day as ${quote(json)}.`, "Correct the date.");
  }
  return constant;
}

/** Amounts and plain numbers can stand for each other. */
const family = ({ kind }: ValueType): ValueType["kind"] => (kind === "money" ? "number" : kind);

/** Reports a fault unless `given` can stand where a value of the type `wanted` should. */
export function checkFits(
  wanted: ValueType,
  given: FactDefinition,
  at: JsonLocation | undefined,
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
  if (!choices) return;

  const isOwnFreeText = given.origin === "record" && !given.type.choices && !isBuiltIn("fields", given.name);
  if (isOwnFreeText && use === "set") {
    const message = `${quote(given.name)} can be any text, and this must be a known ${choices.label}.`;
    faults.add("wrong-type", at, message, 'Give the field "values".');
  }
  const codes = given.type.choices?.codes ?? [];
  const unknownCodes = codes.filter((code) => !choices.bySpelling.has(code));
  const [unknownCode] = unknownCodes;
  // To be set from it, every value must be known. To be compared with it, one is enough.
  if (unknownCode !== undefined && (use === "set" || unknownCodes.length === codes.length)) {
    const message = `${quote(unknownCode)} is no known ${choices.label}.`;
    faults.addUnknownName("unknown-value", at, message, suggestChoice(unknownCode, choices));
  }
}

function fixForType(wanted: ValueType, { origin, constant }: FactDefinition): string {
  if (origin === "literal" && typeof constant === "string") {
    if (/^(true|false|-?[\d.]+)$/.test(constant)) return "Take the quotes away.";
    const meant = wanted.kind === "boolean" ? booleanMeantBy(constant) : undefined;
    if (meant !== undefined) return `Write ${meant}, with no quotes.`;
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

/** A fact, with where a rule file names it. */
export interface LocatedFact {
  fact: FactDefinition;
  at: JsonLocation | undefined;
}

/** The one type of several alternatives, such as the values of a fact's cases. Any that differs is a fault. */
export function commonType(alternatives: LocatedFact[], faults: FaultCollector): ValueType {
  const facts = alternatives.map(({ fact }) => fact);
  // A constant says less about the type: 0 may be an amount, and "A" one of many choices.
  const firstVariable = facts.find((fact) => possibleConstants(fact).length === 0);
  const model = firstVariable ?? facts[0];
  if (!model || facts.some(({ type }) => type.kind === "unknown")) return UNKNOWN;
  const { kind } = model.type;
  const type = firstVariable ? { ...model.type, month: false } : { kind };
  for (const { fact, at } of alternatives) checkFits(type, fact, at, faults);
  if (kind !== "text" || firstVariable) return type;
  const codes = facts.flatMap(possibleConstants).map(({ constant }) => String(constant));
  return { kind, choices: choicesOf("value of this fact", [...new Set(codes)]) };
}

/** Reports a fault if a derived fact would be a list. */
export function checkSingle(type: ValueType, at: JsonLocation | undefined, faults: FaultCollector): ValueType {
  if (type.kind === "list" || type.kind === "cutoffs") {
    faults.add("wrong-type", at, "A derived fact holds one value.", "Make the list a parameter.");
  }
  return type;
}
