/** A condition in its own words, with one record's values. For people to read: it decides nothing. */
import { type Day, HIGH_DATE, spokenDay, spokenMonth } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type Condition, type Fact, type Facts, type Leaf, leavesOf, type Value } from "../ruleset/model";
import type { Criterion } from "../runner/types";
import { withCommas } from "../support/text";

export function holds(condition: Condition, facts: Facts): boolean {
  if (condition.form === "leaf") {
    return condition.test(facts[condition.left.slot] as Value, facts[condition.right.slot] as Value);
  }
  if (condition.form === "any") return condition.parts.some((part) => holds(part, facts));
  return condition.parts.every((part) => holds(part, facts)) !== (condition.form === "not");
}

export function spoken({ type, slot }: Fact, facts: Facts): string {
  const value = facts[slot] as Value;
  if (value === null || (type.kind === "date" && value === HIGH_DATE)) return "blank";
  if (type.kind === "date") return type.month ? spokenMonth(value as Day) : spokenDay(value as Day);
  if (type.kind === "money") return `$${withCommas((value as number).toFixed(2)).replace(/\.00$/, "")}`;
  if (type.kind === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join(", ") : String(value);
}

export function sentenceOf(condition: Condition): string {
  const { name } = condition.json;
  if (name !== undefined || condition.form === "leaf") return name ?? "";
  const parts = condition.parts.map((part) => {
    const sentence = sentenceOf(part);
    return / (AND|OR) /.test(sentence) && (condition.parts.length > 1 || condition.form === "not")
      ? `(${sentence})`
      : sentence;
  });
  return condition.form === "not" ? `NOT ${parts[0]}` : parts.join(condition.form === "any" ? " OR " : " AND ");
}

/** The things that must each be true, down to the first level that has a name. */
export function requirementsOf(condition: Condition): Condition[] {
  const opens = condition.json.name === undefined && (condition.form === "all" || condition.form === "condition");
  return opens ? condition.parts.flatMap(requirementsOf) : [condition];
}

function valuesOf({ left, operator, right }: Leaf, facts: Facts, notice: Notice): string[] {
  // A yes, a no or a blank under isGiven would only repeat the sentence.
  if (left.type.kind === "boolean" || (operator === "isGiven" && facts[left.slot] === null)) return [];
  const values = [left, right]
    .filter((fact) => fact.origin !== "literal")
    .map((fact) => `${fact.label} ${spoken(fact, facts)}`);
  const month = facts[right.slot];
  if (operator !== "givesTimelyNoticeFor" || month === null || month === HIGH_DATE) return values;
  return [...values.slice(0, 1), `deadline ${spokenDay(notice.deadlineFor(month as Day))}`];
}

export function criteriaOf(condition: Condition, facts: Facts, notice: Notice): Criterion[] {
  return requirementsOf(condition).map((part) => ({
    text: sentenceOf(part),
    met: holds(part, facts),
    values: [...new Set(leavesOf(part).flatMap((leaf) => valuesOf(leaf, facts, notice)))],
  }));
}

export function criterionText({ text, values }: Criterion): string {
  return values.length > 0 ? `${text} (${values.join("; ")}).` : `${text}.`;
}
