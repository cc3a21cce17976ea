/** The types of facts and of written values, and whether one fits another. */
import { parseDay } from "../../calendar/days";
import { quote } from "../../support/text";
import type { FieldKind } from "../fields";
import type { ParameterValue } from "../format";
import type { Fact, Type, Value, Vocabulary } from "../model";
import type { At, Faults } from "../parse/places";
import { choicesOf, offerChoice } from "./vocabulary";

export const UNKNOWN: Type = { kind: "unknown" };
export const DATE: Type = { kind: "date" };
export const NUMBER: Type = { kind: "number" };

export const KIND_WORDS: Record<Type["kind"], string> = {
  date: "a date",
  money: "an amount",
  number: "a number",
  boolean: "true or false",
  text: "text",
  list: "a list",
  cutoffs: "a map of months",
  unknown: "unknown",
};

export function typeOfField(kind: FieldKind, vocabulary: Vocabulary): Type {
  if (kind === "date" || kind === "money" || kind === "boolean") return { kind };
  if (kind === "month") return { kind: "date", month: true };
  if (kind === "count") return NUMBER;
  return kind === "id" ? { kind: "text" } : { kind: "text", choices: vocabulary[kind] };
}

/** A literal or a parameter takes its type from how it is written. */
export function readConstant(written: ParameterValue, at: At | undefined, faults: Faults): [Type, Value] {
  if (typeof written === "number") return [NUMBER, written];
  if (typeof written === "boolean") return [{ kind: "boolean" }, written];
  if (Array.isArray(written)) return [{ kind: "list" }, written];
  if (typeof written !== "string") return [{ kind: "cutoffs" }, null];
  if (!/^\d{4}-\d\d-\d\d$/.test(written)) return [{ kind: "text", choices: choicesOf("value", [written]) }, written];
  const day = parseDay(written);
  if (day === null) faults.add("bad-date", at, `There is no such day as ${quote(written)}.`, "Correct the date.");
  return [day === null ? UNKNOWN : DATE, day];
}

const family = ({ kind }: Type): Type["kind"] => (kind === "money" ? "number" : kind);

/** Checks that `given` can stand where a value of type `wanted` should. A comparison needs only one value in common. */
export function checkFits(wanted: Type, given: Fact, at: At, faults: Faults, use: "compare" | "set" = "set"): void {
  if (wanted.kind === "unknown" || given.type.kind === "unknown") return;
  if (family(wanted) !== family(given.type)) {
    const shown = given.origin === "literal" ? given.label : quote(given.name);
    const message = `This needs ${KIND_WORDS[wanted.kind]}, and ${shown} is ${KIND_WORDS[given.type.kind]}.`;
    faults.add("wrong-type", at, message, fixForType(wanted, given));
    return;
  }
  const { choices } = wanted;
  const codes = given.type.choices?.codes ?? [];
  const strangers = choices ? codes.filter((code) => !choices.codes.includes(code)) : [];
  const [stranger] = strangers;
  if (choices && stranger !== undefined && (use === "set" || strangers.length === codes.length)) {
    const message = `${quote(stranger)} is no known ${choices.what}.`;
    faults.addUnknown("unknown-value", at, message, offerChoice(stranger, choices));
  }
}

function fixForType(wanted: Type, { origin, constant }: Fact): string {
  if (origin === "literal" && typeof constant === "string") {
    if (/^(true|false|-?[\d.]+)$/.test(constant)) return "Take the quotes away.";
    if (wanted.kind === "list") return `Write [${quote(constant)}].`;
    if (/^[a-z]\w+$/.test(constant)) return `To use a fact, write {"fact": ${quote(constant)}}.`;
  }
  return wanted.kind === "date" ? 'Use a date fact, or "YYYY-MM-DD".' : `Use ${KIND_WORDS[wanted.kind]}.`;
}
