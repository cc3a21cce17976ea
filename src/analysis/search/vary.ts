/** Makes a record's neighbour: one field drawn again, or moved onto a boundary that the rules test. */

import { HIGH_DATE, startOfMonth } from "../../calendar/days";
import { holds } from "../../explain/criteria";
import {
  allConditions,
  type Condition,
  conditionsOfGuarantee,
  type FactDefinition,
  type FactValues,
  type RuleSet,
  readFact,
  type Test,
  testsIn,
  withInputs,
} from "../../ruleset/model";
import { roundToCent } from "../../support/money";
import type { RecordGenerator } from "./generate";
import type { Random } from "./random";
import { datesInSample, type Sample, shiftSample } from "./sample";

const MOVES = ["draw", "edge", "boundary", "aim"] as const;

/** With a goal, the neighbour is one for which that condition may come out as wanted. */
type Vary = (facts: FactValues, goal?: { condition: Condition; wanted: boolean }) => Sample;

export function createVary(ruleSet: RuleSet, draw: RecordGenerator, { between, pick }: Random): Vary {
  const conditions: Condition[] = [...allConditions(ruleSet), ...ruleSet.guarantees.flatMap(conditionsOfGuarantee)];
  const { fields } = ruleSet;
  const fieldsBehind = new Map(
    ruleSet.facts.map((fact) => [
      fact,
      [...withInputs([fact])].filter(({ origin, type }) => origin === "record" && type.kind === fact.type.kind),
    ]),
  );

  /** Changes a field behind the leaf's fact so that the fact lands on the leaf's value, or just beside it. */
  function moveOnto({ left, operator, right }: Test, facts: FactValues, sample: Sample): void {
    const field: FactDefinition | undefined = pick(fieldsBehind.get(left) ?? []);
    if (!field) return;
    const [now, own, value] = [readFact(facts, left), sample[field.slot], readFact(facts, right)];
    if (operator === "isGiven") {
      sample[field.slot] = value || fields[field.slot]?.required ? draw.field(field.slot, sample) : null;
    } else if (typeof value !== "number") {
      if (value !== null) sample[field.slot] = Array.isArray(value) ? pick(value) : value;
    } else if (value !== HIGH_DATE) {
      const boundary = operator === "givesTimelyNoticeFor" ? ruleSet.notice.deadlineFor(value) : value;
      const offset = typeof now === "number" && typeof own === "number" ? own - now : 0;
      const target = boundary + offset + between(-1, 1) / (left.type.kind === "money" ? 100 : 1);
      sample[field.slot] = field.type.month
        ? startOfMonth(target)
        : left.type.kind === "money"
          ? Math.max(0, roundToCent(target))
          : target;
    }
  }

  /** Moves all that stands in a condition's way at once, or a rule with many narrow tests would never be reached. */
  function aim(condition: Condition, wanted: boolean, facts: FactValues, sample: Sample): void {
    if (holds(condition, facts) === wanted) return;
    if (condition.form === "leaf") {
      const field = pick(fieldsBehind.get(condition.left) ?? []);
      if (wanted) moveOnto(condition, facts, sample);
      else if (field) sample[field.slot] = draw.field(field.slot, sample);
      return;
    }
    const { form, parts } = condition;
    const needsAll = (form === "any") !== wanted;
    for (const part of needsAll ? parts : [pick(parts)]) aim(part, wanted !== (form === "not"), facts, sample);
  }

  return (facts, goal) => {
    const sample = facts.slice(0, fields.length);
    const { condition, wanted } = goal ?? { condition: pick(conditions), wanted: true };
    const move = goal ? "aim" : pick(MOVES);
    if (move === "draw") {
      for (let count = between(1, 2); count > 0; count--) {
        const slot = between(0, sample.length - 1);
        sample[slot] = draw.field(slot, sample);
      }
    } else if (move === "edge" && draw.edges.length > 0) {
      return shiftSample(
        fields,
        sample,
        pick(datesInSample(fields, sample)),
        pick(draw.edges) + pick([0, 0, 0, -1, 1]),
      );
    } else if (move === "boundary") {
      moveOnto(pick(testsIn(condition)), facts, sample);
    } else {
      aim(condition, wanted, facts, sample);
    }
    return sample;
  };
}
