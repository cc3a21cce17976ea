/** A condition in words: as the analyst named it, and as one record meets it or not. */

import { testsIn } from "../ruleset/dependencies";
import { holds } from "../ruleset/evaluate";
import type { Condition, FactValues, Group, Test } from "../ruleset/model";
import { operatorOf } from "../ruleset/operators/all";
import type { Criterion } from "../runner/types";
import { assertDefined } from "../support/assert";
import { capitalize } from "../support/text";

/** The words for a condition that is not to be split into its parts. Undefined for one that is. */
type WordsFor = (condition: Condition) => string | undefined;

/** Words that were written to start a sentence, for the middle of one. A proper name keeps its capital. */
export const inMidSentence = (words: string): string =>
  words.replace(/^(An?|Its?|No|The|There)\b/, (first) => first.toLowerCase());

/** A group of one, or a condition that is used by its name, says nothing more than its part does. */
function unwrap(condition: Condition, wordsFor: WordsFor): Condition {
  if (condition.form === "test" || condition.form === "not" || wordsFor(condition) !== undefined) return condition;
  return condition.parts.length === 1 ? unwrap(assertDefined(condition.parts[0]), wordsFor) : condition;
}

/** A part that has parts of its own is in brackets, so that "and" and "or" can be read only one way. */
function describeParts({ parts }: Group, wordsFor: WordsFor): string[] {
  return parts.map((part) => {
    const words = inMidSentence(describeCondition(part, wordsFor));
    return wordsFor(unwrap(part, wordsFor)) === undefined ? `(${words})` : words;
  });
}

function describeCondition(wrapped: Condition, wordsFor: WordsFor): string {
  const condition = unwrap(wrapped, wordsFor);
  const words = wordsFor(condition);
  if (words !== undefined || condition.form === "test") return assertDefined(words);
  if (condition.form !== "not")
    return describeParts(condition, wordsFor).join(condition.form === "any" ? ", or " : ", and ");

  const denied = unwrap(assertDefined(condition.parts[0]), wordsFor);
  if (denied.form === "test" || denied.form === "not" || wordsFor(denied) !== undefined) {
    return `it is not true that ${inMidSentence(describeCondition(denied, wordsFor))}`;
  }
  const lead = denied.form === "any" ? "none of these is true" : "at least one of these is false";
  return `${lead}: ${describeParts(denied, wordsFor).join("; ")}`;
}

function testWords(condition: Condition): string | undefined {
  return condition.form === "test" ? operatorOf(condition).words.describe(condition) : undefined;
}

/** The sentence that the analyst wrote as the condition's name. A group with none joins those of its parts. */
export function conditionText(condition: Condition): string {
  return condition.json.name ?? capitalize(describeCondition(condition, (part) => part.json.name ?? testWords(part)));
}

/** What a condition really tests, for no record in particular: "new amount is above previous amount". */
export function describeTests(condition: Condition): string {
  return describeCondition(condition, testWords);
}

/** The group that a condition comes to, if it has groups inside it. Its tests would make one hard sentence. */
export function nestedGroupIn(condition: Condition): Group | undefined {
  const group = unwrap(condition, testWords);
  if (group.form === "test") return undefined;
  const hasInnerGroup = group.parts.some((part) => unwrap(part, testWords).form !== "test");
  return hasInnerGroup ? group : undefined;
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
