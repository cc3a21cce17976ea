/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import { requirementsOf, sentenceOf } from "../../explain/criteria";
import { spoken, testWords } from "../../explain/words";
import { respelt } from "../../ruleset/choices";
import type { FunctionName } from "../../ruleset/format";
import type { Condition, Fact, Rule } from "../../ruleset/model";
import { capitalized, counted, listOf } from "../../support/text";

const DEEPEST = 2;

/** The analyst's sentence, and beside it the test itself, which an edit cannot leave behind. */
export function Conditions({ when }: { when: Condition }): VNode {
  return (
    <ul>
      {requirementsOf(when).map((part, index) => (
        <li key={index}>
          {sentenceOf(part)} <span class="quiet">({testWords(part)})</span>
        </li>
      ))}
    </ul>
  );
}

function nameOf(fact: Fact, target = fact): string {
  if (fact.origin === "literal") return spoken(target.type, respelt(fact.constant, target.type.choices));
  return fact.origin === "parameter" ? fact.label : `the ${fact.label}`;
}

export function outcomeSentences({ sets, rejects }: Rule): string[] {
  if (rejects) return [`The record is an error: ${rejects.message}`];
  return sets.map(({ target, from }) => {
    const value = from.cases
      ? `the fact "${from.label}"`
      : from.function
        ? spelledOut(from, DEEPEST)
        : nameOf(from, target);
    return `${capitalized(target.label)}: ${value}`;
  });
}

/** A fact's formula, and down to `depth` its inputs' formulas too. */
function spelledOut(fact: Fact, depth: number): string {
  const { inputs } = fact;
  if (!fact.function) return nameOf(fact);
  const names = inputs.map((input) =>
    input.function && depth > 0 ? `(${spelledOut(input, depth - 1)})` : nameOf(input),
  );
  const [first, second] = names;
  const step = inputs[1];
  const moved = (unit: string): string => {
    const by = Number(step?.constant);
    if (step?.origin === "parameter")
      return `, moved on by ${second} (${step.dated ? `in ${unit}s` : counted(by, unit)})`;
    return by === 0 ? "" : `, moved ${by > 0 ? "on" : "back"} by ${counted(Math.abs(by), unit)}`;
  };
  const closed = second ? `, leaving out ${second}` : "";
  const sentences: Record<FunctionName, string> = {
    firstOf: names.join(", or else "),
    latestOf: `the latest of ${listOf(names)}`,
    earliestOf: `the earliest of ${listOf(names)}`,
    greatestOf: `the greatest of ${listOf(names)}`,
    leastOf: `the least of ${listOf(names)}`,
    sum: names.join(" plus "),
    difference: names.join(" less "),
    startOfMonth: `the 1st of the month of ${first}${moved("month")}`,
    endOfMonth: `the last day of the month of ${first}${moved("month")}`,
    addDays: `${first}${moved("day")}`,
    workingDayOnOrAfter: `the first working day on or after ${first}${closed}`,
    workingDayOnOrBefore: `the last working day on or before ${first}${closed}`,
    firstMonthWithNotice: `the first month with full notice, counting from ${first}`,
    lastMailingDay: `the last mailing day for the month of ${first}`,
    lookUp: `the table's amount for ${second} on ${first}`,
  };
  return sentences[fact.function];
}

export function Derivation({ fact }: { fact: Fact }): VNode {
  if (!fact.cases) return <p>It is {spelledOut(fact, 0)}.</p>;
  return (
    <ol>
      {fact.cases.map(({ when, use }, index) => (
        <li key={index}>
          <strong>{capitalized(nameOf(use, fact))}</strong>, if:
          <Conditions when={when} />
        </li>
      ))}
      <li>
        Otherwise <strong>{fact.otherwise ? nameOf(fact.otherwise, fact) : "blank"}</strong>.
      </li>
    </ol>
  );
}
