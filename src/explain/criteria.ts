/** A condition in words: as the analyst named it, and as one record meets it or not. */

import { testsIn } from "../ruleset/dependencies";
import { holds } from "../ruleset/evaluate";
import type { Condition, FactValues, Group, Test } from "../ruleset/model";
import { operatorOf } from "../ruleset/operators/all";
import type { Criterion } from "../runner/types";

/** Each part's words, joined as the group joins them. */
function joinParts({ form, parts }: Group, wordsOf: (part: Condition) => string): string {
  const words = parts.map(wordsOf);
  const bracketed = words.map((each) => (/ (AND|OR) /.test(each) ? `(${each})` : each));
  if (form === "not") return `NOT ${bracketed.join()}`;
  if (words.length === 1) return words.join();
  return bracketed.join(form === "any" ? " OR " : " AND ");
}

/** The sentence that the analyst wrote as the condition's name. A group with none joins those of its parts. */
export function conditionText(condition: Condition): string {
  if (condition.json.name !== undefined) return condition.json.name;
  return condition.form === "test" ? describeTests(condition) : joinParts(condition, conditionText);
}

/** What a condition really tests, for no record in particular: "new amount is above previous amount". */
export function describeTests(condition: Condition): string {
  if (condition.form === "test") return operatorOf(condition).words.describe(condition);
  return joinParts(condition, describeTests);
}

/** Splits a condition into the things that must each be true. A part that has a name is not split further. */
export function requirementsOf(condition: Condition): Condition[] {
  const canSplit = condition.json.name === undefined && (condition.form === "all" || condition.form === "condition");
  return canSplit ? condition.parts.flatMap(requirementsOf) : [condition];
}

/** The tests that account for a condition's result. For a failed `all`, those are the parts that failed. */
function decisiveTests(condition: Condition, facts: FactValues): Test[] {
  if (condition.form === "test") return [condition];
  const result = holds(condition, facts);
  const decisiveResult = condition.form === "not" ? !result : result;
  return condition.parts
    .filter((part) => holds(part, facts) === decisiveResult)
    .flatMap((part) => decisiveTests(part, facts));
}

export function criteriaOf(condition: Condition, facts: FactValues): Criterion[] {
  return requirementsOf(condition).map((part) => {
    const values = testsIn(part).flatMap((test) => operatorOf(test).words.listValues(test, facts));
    const findings = decisiveTests(part, facts).map((test) => operatorOf(test).words.explain(test, facts));
    return {
      text: conditionText(part),
      met: holds(part, facts),
      values: [...new Set(values)],
      test: [...new Set(findings)].join("; "),
    };
  });
}

export const criterionText = ({ text, test }: Criterion): string => `${text} (${test}).`;
