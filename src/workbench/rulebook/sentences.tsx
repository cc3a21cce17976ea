/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import type { Condition, Fact, Rule } from "../../ruleset/model";
import { requirementsOf, sentenceOf, spoken } from "../../runner/criteria";
import { capitalized, counted, listOf } from "../../support/text";

export function Conditions({ when }: { when: Condition }): VNode {
  return (
    <ul>
      {requirementsOf(when).map((part, index) => (
        <li key={index}>{sentenceOf(part)}</li>
      ))}
    </ul>
  );
}

export function nameOf(fact: Fact): string {
  if (fact.origin === "literal") return spoken({ ...fact, slot: 0 }, [fact.constant ?? null]);
  return fact.origin === "parameter" ? fact.label : `the ${fact.label}`;
}

export function outcomeSentences({ sets, rejects }: Rule): string[] {
  if (rejects) return [`The record is an error: ${rejects.message}`];
  return sets.map(({ target, from }) => {
    const how = from.formula ? `, which is ${formulaSentence(from)}` : "";
    const value = from.cases ? `as "${from.label}" below` : nameOf(from);
    return `${capitalized(target.label)}: ${value}${how}`;
  });
}

export function formulaSentence({ formula, inputs }: Fact): string {
  const names = inputs.map(nameOf);
  const [first, second] = names;
  const step = inputs[1];
  const moved = (unit: string): string => {
    const by = Number(step?.constant);
    if (step?.origin === "parameter") return `, moved on by ${second} (${counted(by, unit)})`;
    return by === 0 ? "" : `, moved ${by > 0 ? "on" : "back"} by ${counted(Math.abs(by), unit)}`;
  };
  const sentences: Record<NonNullable<typeof formula>["function"], string> = {
    firstOf: names.join(", or else "),
    latestOf: `the latest of ${listOf(names)}`,
    earliestOf: `the earliest of ${listOf(names)}`,
    startOfMonth: `the 1st of the month of ${first}${moved("month")}`,
    endOfMonth: `the last day of the month of ${first}${moved("month")}`,
    addDays: `${first}${moved("day")}`,
    firstMonthWithNotice: `the first month for which notice mailed on ${first} is in time`,
    lastMailingDay: `the last mailing day for the month of ${first}`,
    lookUp: `the table's amount for ${second} on ${first}`,
  };
  return formula ? sentences[formula.function] : "";
}

export function Derivation({ fact }: { fact: Fact }): VNode {
  if (!fact.cases) return <p>It is {formulaSentence(fact)}.</p>;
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
