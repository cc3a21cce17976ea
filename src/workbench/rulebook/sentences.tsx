/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import { requirementsOf, sentenceOf, spoken } from "../../explain/criteria";
import type { Condition, Fact, Rule } from "../../ruleset/model";
import { capitalized, counted, listOf } from "../../support/text";

const DEEPEST = 2;

export function Conditions({ when }: { when: Condition }): VNode {
  return (
    <ul>
      {requirementsOf(when).map((part, index) => (
        <li key={index}>{sentenceOf(part)}</li>
      ))}
    </ul>
  );
}

function nameOf(fact: Fact): string {
  if (fact.origin === "literal") return spoken({ ...fact, slot: 0 }, [fact.constant ?? null]);
  return fact.origin === "parameter" ? fact.label : `the ${fact.label}`;
}

export function outcomeSentences({ sets, rejects }: Rule): string[] {
  if (rejects) return [`The record is an error: ${rejects.message}`];
  return sets.map(({ target, from }) => {
    const value = from.cases ? `the fact "${from.label}", below` : spelledOut(from, DEEPEST);
    return `${capitalized(target.label)}: ${value}`;
  });
}

/** A fact's formula, and down to `depth` its inputs' formulas too. */
function spelledOut(fact: Fact, depth: number): string {
  const { formula, inputs } = fact;
  if (!formula) return nameOf(fact);
  const names = inputs.map((input) =>
    input.formula && depth > 0 ? `(${spelledOut(input, depth - 1)})` : nameOf(input),
  );
  const [first, second] = names;
  const step = inputs[1];
  const moved = (unit: string): string => {
    const by = Number(step?.constant);
    if (step?.origin === "parameter") return `, moved on by ${second} (${counted(by, unit)})`;
    return by === 0 ? "" : `, moved ${by > 0 ? "on" : "back"} by ${counted(Math.abs(by), unit)}`;
  };
  const sentences: Record<typeof formula.function, string> = {
    firstOf: names.join(", or else "),
    latestOf: `the latest of ${listOf(names)}`,
    earliestOf: `the earliest of ${listOf(names)}`,
    startOfMonth: `the 1st of the month of ${first}${moved("month")}`,
    endOfMonth: `the last day of the month of ${first}${moved("month")}`,
    addDays: `${first}${moved("day")}`,
    firstMonthWithNotice: `the first month with full notice, counting from ${first}`,
    lastMailingDay: `the last mailing day for the month of ${first}`,
    lookUp: `the table's amount for ${second} on ${first}`,
  };
  return sentences[formula.function];
}

export function Derivation({ fact }: { fact: Fact }): VNode {
  if (!fact.cases) return <p>It is {spelledOut(fact, 0)}.</p>;
  return (
    <ol>
      {fact.cases.map(({ when, use }, index) => (
        <li key={index}>
          {sentenceOf(when)}: <strong>{nameOf(use)}</strong>
        </li>
      ))}
      <li>
        Otherwise: <strong>{fact.otherwise ? nameOf(fact.otherwise) : "blank"}</strong>
      </li>
    </ol>
  );
}
