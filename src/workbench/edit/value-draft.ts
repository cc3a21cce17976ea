/** One value of a parameter, as its form holds it while it is typed. */

import type { ParameterValue } from "../../ruleset/format";
import { needsDateIn, parseTypedDate, parseTypedNumber, type SourceDraft } from "./inputs";
import { readJsonBox } from "./json-box";

export const KINDS = ["number", "yes or no", "text or date", "list"] as const;
export type Kind = (typeof KINDS)[number] | "cutoffs";
export type Cutoff = [month: string, day: string];

export interface ValueDraft {
  /** It stays the same when values above it are removed. */
  key: number;
  from: string;
  /** For an exception: its condition, as JSON text. */
  when: string | undefined;
  text: string;
  cutoffs: Cutoff[];
  source: SourceDraft;
}

/** What a value's source is the source of. */
export const contentOf = ({ from, when, text, cutoffs }: Omit<ValueDraft, "source">): unknown => [
  from,
  when,
  text,
  cutoffs,
];

/** A whole date stands for its month. */
const monthIn = (typed: string): string => parseTypedDate(typed, "month").slice(0, "YYYY-MM".length);

/** The first box of a value that cannot be read, by its label. `what` is as in "value 2". */
export function needsOfValue({ from, when, text, cutoffs }: ValueDraft, what: string, kind: Kind): string | undefined {
  const months = cutoffs.map(([month]) => monthIn(month));
  const [inWhen] = when === undefined ? [] : readJsonBox(when).faults;
  return [
    from.trim() !== "" && needsDateIn(`Start of ${what}`, from),
    kind === "number" && typeof parseTypedNumber(text) !== "number" && `Write ${what} as a number.`,
    ...cutoffs.flatMap(([month, day], index) => [
      needsDateIn(`Benefit month ${index + 1} of ${what}`, month, "month"),
      needsDateIn(`Last mailing day ${index + 1} of ${what}`, day),
    ]),
    new Set(months).size < months.length && `Give each month one cutoff, in ${what}.`,
    inWhen && `In the condition of ${what}: ${inWhen.text}`,
  ].find((need) => typeof need === "string");
}

export function kindOf(value: ParameterValue | undefined): Kind {
  if (typeof value === "object") return Array.isArray(value) ? "list" : "cutoffs";
  if (typeof value === "boolean") return "yes or no";
  // A new parameter starts with empty text, and is most likely a number.
  return typeof value === "string" && value !== "" ? "text or date" : "number";
}

export function textOf(value: ParameterValue): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join("; ") : String(value);
}

/** `asText` keeps a list of codes such as "019" from becoming numbers. */
export function parseDraftValue({ text, cutoffs }: ValueDraft, kind: Kind, asText: boolean): unknown {
  if (kind === "cutoffs")
    return Object.fromEntries(cutoffs.map(([month, day]) => [monthIn(month), parseTypedDate(day)]));
  if (kind === "number") return parseTypedNumber(text);
  if (kind === "yes or no") return text === "yes";
  if (kind === "text or date") return parseTypedDate(text);
  const items = text.split(";").flatMap((item) => item.trim() || []);
  return items.map((item) => (!asText && String(Number(item)) === item ? Number(item) : parseTypedDate(item)));
}
