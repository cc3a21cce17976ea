/** Makes a record's neighbour: the same record with a small change, often one that puts it on a rule's boundary. */

import { HIGH_DATE, startOfMonth } from "../../calendar/days";
import { allConditions, conditionsOfGuarantee, testsIn, withInputs } from "../../ruleset/dependencies";
import { holds, noticeOfTest } from "../../ruleset/evaluate";
import type { Condition, FactDefinition, FactValues, RuleSet, Test } from "../../ruleset/model";
import { readFact } from "../../ruleset/model";
import { operatorOf } from "../../ruleset/operators/all";
import { memoByObject } from "../../support/memoize";
import { roundToCent } from "../../support/money";
import type { RecordGenerator } from "./generate";
import type { Random } from "./random";
import type { Sample } from "./sample";
import { datesInSample, shiftSample } from "./sample";

/** A condition, and the result that the search wants it to have. */
export interface Goal {
  condition: Condition;
  wanted: boolean;
}

const STRATEGIES = ["redraw fields", "shift to a named date", "move onto a boundary", "meet a condition"] as const;

/** With a goal, the neighbour is one that may meet it. */
export function createVary(
  ruleSet: RuleSet,
  generator: RecordGenerator,
  { between, chance, pick }: Random,
): (facts: FactValues, goal?: Goal) => Sample {
  const { fields } = ruleSet;
  const conditions = [...allConditions(ruleSet), ...ruleSet.guarantees.flatMap(conditionsOfGuarantee)];
  /** The record's fields that a fact rests on, and that are of its kind. Changing one is likely to change the fact. */
  const fieldsBehind = memoByObject((fact: FactDefinition) =>
    [...withInputs([fact])].filter(({ origin, type }) => origin === "record" && type.kind === fact.type.kind),
  );

  /** Changes a field so that the test's fact lands on the test's value, or just beside it. */
  function moveOntoBoundary(test: Test, facts: FactValues, sample: Sample): void {
    const field: FactDefinition | undefined = pick(fieldsBehind(test.left));
    if (!field) return;
    const { slot } = field;
    const value = readFact(facts, test.right);
    if (test.operator === "isGiven") {
      sample[slot] = value || fields[slot]?.required ? generator.field(slot, sample) : null;
    } else if (Array.isArray(value)) {
      sample[slot] = pick(value);
    } else if (typeof value === "number") {
      if (value === HIGH_DATE) return;
      const from = sample[slot];
      const to = nearBoundary(test, value, field, facts, sample);
      // A fixed date may be years away. The other dates then go along, or the record would make no sense.
      const isFixedDate = field.type.kind === "date" && test.right.constant !== undefined;
      if (isFixedDate && typeof from === "number" && chance(0.7))
        Object.assign(sample, shiftSample(fields, sample, from, to));
      else sample[slot] = to;
    } else if (value !== null) {
      sample[slot] = value;
    }
  }

  function nearBoundary(test: Test, value: number, field: FactDefinition, facts: FactValues, sample: Sample): number {
    const boundary = operatorOf(test).boundary?.(value, noticeOfTest(test, facts)) ?? value;
    const factValue = readFact(facts, test.left);
    const fieldValue = sample[field.slot];
    // If the fact is the field plus ten days, say, the field must go ten days before the boundary.
    const offset = typeof factValue === "number" && typeof fieldValue === "number" ? fieldValue - factValue : 0;
    const nudge = between(-1, 1);
    if (test.left.type.kind === "money") return Math.max(0, roundToCent(boundary + offset + nudge / 100));
    return field.type.month ? startOfMonth(boundary + offset + nudge) : boundary + offset + nudge;
  }

  /** Changes all that stands in the goal's way at once. One at a time would never reach a rule with many tests. */
  function pursue({ condition, wanted }: Goal, facts: FactValues, sample: Sample): void {
    if (holds(condition, facts) === wanted) return;
    if (condition.form === "test") {
      const field = pick(fieldsBehind(condition.left));
      if (wanted) moveOntoBoundary(condition, facts, sample);
      else if (field) sample[field.slot] = generator.field(field.slot, sample);
      return;
    }
    const { form, parts } = condition;
    // To fail an `any` or to meet an `all`, every part must come out that way. Otherwise one is enough.
    const needsEveryPart = form === "any" ? !wanted : wanted;
    for (const part of needsEveryPart ? parts : [pick(parts)]) {
      pursue({ condition: part, wanted: form === "not" ? !wanted : wanted }, facts, sample);
    }
  }

  return (facts, givenGoal) => {
    const sample = facts.slice(0, fields.length);
    const goal = givenGoal ?? { condition: pick(conditions), wanted: true };
    const strategy = givenGoal ? "meet a condition" : pick(STRATEGIES);
    if (strategy === "redraw fields") {
      for (let count = between(1, 2); count > 0; count--) {
        const slot = between(0, sample.length - 1);
        sample[slot] = generator.field(slot, sample);
      }
    } else if (strategy === "shift to a named date" && generator.namedDates.length > 0) {
      const from = pick(datesInSample(fields, sample));
      return shiftSample(fields, sample, from, pick(generator.namedDates) + pick([0, 0, 0, -1, 1]));
    } else if (strategy === "move onto a boundary") {
      moveOntoBoundary(pick(testsIn(goal.condition)), facts, sample);
    } else {
      pursue(goal, facts, sample);
    }
    return sample;
  };
}
