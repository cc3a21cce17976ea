/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import { conditionText, requirementsOf } from "../../explain/criteria";
import { formatValue, testWords } from "../../explain/words";
import { canonical } from "../../ruleset/choices";
import type { FunctionName } from "../../ruleset/format";
import type { Condition, FactDefinition, Rule } from "../../ruleset/model";
import { capitalize, joinWords, pluralize } from "../../support/text";

const MAX_DEPTH = 2;

/** The analyst's sentence, and beside it the test itself, which an edit cannot leave behind. */
export function Conditions({ when }: { when: Condition }): VNode {
  return (
    <ul>
      {requirementsOf(when).map((part, index) => (
        <li key={index}>
          {conditionText(part)} <span class="quiet">({testWords(part)})</span>
        </li>
      ))}
    </ul>
  );
}

function nameOf(fact: FactDefinition, target = fact): string {
  if (fact.origin === "literal") return formatValue(target.type, canonical(fact.constant, target.type.choices));
  return fact.origin === "parameter" ? fact.label : `the ${fact.label}`;
}

export function outcomeSentences({ assignments, rejection }: Rule): string[] {
  if (rejection) return [`The record is an error: ${rejection.message}`];
  return assignments.map(({ target, source }) => {
    const value = source.cases
      ? `the fact "${source.label}"`
      : source.functionName
        ? spelledOut(source, MAX_DEPTH)
        : nameOf(source, target);
    return `${capitalize(target.label)}: ${value}`;
  });
}

/** A fact's formula, and down to `depth` its inputs' formulas too. */
function spelledOut(fact: FactDefinition, depth: number): string {
  const { inputs } = fact;
  if (!fact.functionName) return nameOf(fact);
  const names = inputs.map((input) =>
    input.functionName && depth > 0 ? `(${spelledOut(input, depth - 1)})` : nameOf(input),
  );
  const [first, second] = names;
  const step = inputs[1];
  const moved = (unit: string): string => {
    const by = Number(step?.constant);
    if (step?.origin === "parameter")
      return `, moved on by ${second} (${step.dated ? `in ${unit}s` : pluralize(by, unit)})`;
    return by === 0 ? "" : `, moved ${by > 0 ? "on" : "back"} by ${pluralize(Math.abs(by), unit)}`;
  };
  const closed = second ? `, leaving out ${second}` : "";
  const sentences: Record<FunctionName, string> = {
    firstOf: names.join(", or else "),
    latestOf: `the latest of ${joinWords(names)}`,
    earliestOf: `the earliest of ${joinWords(names)}`,
    greatestOf: `the greatest of ${joinWords(names)}`,
    leastOf: `the least of ${joinWords(names)}`,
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
  return sentences[fact.functionName];
}

export function Derivation({ fact }: { fact: FactDefinition }): VNode {
  if (!fact.cases) return <p>It is {spelledOut(fact, 0)}.</p>;
  return (
    <ol>
      {fact.cases.map(({ when, use }, index) => (
        <li key={index}>
          <strong>{capitalize(nameOf(use, fact))}</strong>, if:
          <Conditions when={when} />
        </li>
      ))}
      <li>
        Otherwise <strong>{fact.otherwise ? nameOf(fact.otherwise, fact) : "blank"}</strong>.
      </li>
    </ol>
  );
}
