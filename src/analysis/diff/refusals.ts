/** Says which values of a field one rule set refuses, where another takes them. */

import { formatDay } from "../../calendar/days";
import { formatValue } from "../../ruleset/format-value";
import type { Field } from "../../ruleset/model";
import { MAX_NUMBER } from "../../ruleset/resolve/fields";
import { joinSome, joinWords, quote } from "../../support/text";

const MAX_LISTED = 8;

function refusedTexts({ choices }: Field, other: Field | undefined): string[] {
  if (!choices) return [];
  if (!other?.choices) {
    const { codes } = choices;
    return [`not ${codes.length > MAX_LISTED ? `one of the ${codes.length} that are listed` : joinWords(codes, "or")}`];
  }
  const lost = [...other.choices.bySpelling.keys()].filter((spelling) => !choices.bySpelling.has(spelling));
  return lost.length > MAX_LISTED ? [`one of ${joinSome(lost.map(quote), MAX_LISTED)}`] : lost.map(quote);
}

/** As in "A record whose county is not Butte or Kern". `other` is undefined if the other rule set lacks the field. */
export function describeRefused(field: Field, other: Field | undefined): string {
  const { label, kind, required, waiver, least, most, standIns } = field;
  const number = (value: number): string => formatValue({ kind: kind === "money" ? kind : "number" }, value);
  const hasLostWaiver = other?.waiver?.codes.some((code) => !waiver?.codes.includes(code));
  const refused = [
    ...(required && (!other?.required || hasLostWaiver) ? ["blank"] : []),
    ...(least > (other?.least ?? 0) ? [`below ${number(least)}`] : []),
    ...(most < (other?.most ?? MAX_NUMBER) ? [`above ${number(most)}`] : []),
    ...standIns.filter((day) => !other?.standIns.includes(day)).map(formatDay),
    ...refusedTexts(field, other),
  ];
  // Only a caseload can have a value of the wrong type.
  return `A record whose ${label} is ${joinWords(refused, "or") || "of the wrong type"}`;
}
