/** Makes a record's neighbour: one field drawn again, or moved onto a boundary that the rules test. */

import { type Day, HIGH_DATE, monthsBetween, startOfMonth } from "../../calendar/days";
import { holds } from "../../explain/criteria";
import { isDated, RECORD_FIELDS } from "../../ruleset/fields";
import {
  type Condition,
  conditionsOf,
  type Fact,
  type Facts,
  type Leaf,
  leavesOf,
  type RuleSet,
  type Value,
  withInputs,
} from "../../ruleset/model";
import { toCents } from "../../ruleset/resolve/tables";
import type { Draw } from "./draw";
import type { Random } from "./random";
import type { Sample } from "./sample";

const MOVES = ["draw", "edge", "boundary", "aim"] as const;

export function createVary(ruleSet: RuleSet, draw: Draw, { between, pick }: Random): (facts: Facts) => Sample {
  const conditions: Condition[] = [
    ...conditionsOf(ruleSet),
    ...ruleSet.guarantees.flatMap(({ when, require }) => (when ? [when, require] : [require])),
  ];
  const leaves = conditions.map(leavesOf);
  const fieldsBehind = ruleSet.facts.map((fact) =>
    [...withInputs([fact])].filter(({ origin, type }) => origin === "record" && type.kind === fact.type.kind),
  );

  /** Changes a field behind the leaf's fact so that the fact lands on the leaf's value, or just beside it. */
  function moveOnto({ left, operator, right }: Leaf, facts: Facts, sample: Sample): void {
    const field: Fact | undefined = pick(fieldsBehind[left.slot] ?? []);
    if (!field) return;
    const [now, own, value] = [facts[left.slot], sample[field.slot], facts[right.slot] as Value];
    if (operator === "isGiven") {
      sample[field.slot] = value || RECORD_FIELDS[field.slot]?.required ? draw.field(field.slot, sample) : null;
    } else if (typeof value !== "number") {
      if (value !== null) sample[field.slot] = Array.isArray(value) ? pick(value) : value;
    } else if (value !== HIGH_DATE) {
      const boundary = operator === "givesTimelyNoticeFor" ? ruleSet.notice.deadlineFor(value) : value;
      const offset = typeof now === "number" && typeof own === "number" ? own - now : 0;
      const target = boundary + offset + between(-1, 1) / (left.type.kind === "money" ? 100 : 1);
      sample[field.slot] = field.type.month
        ? startOfMonth(target)
        : left.type.kind === "money"
          ? Math.max(0, toCents(target))
          : target;
    }
  }

  /** Moves the whole story in time, so that one of its dates falls on a day that the rules name. */
  function moveToEdge(sample: Sample): void {
    const dated = [...sample.keys()].filter((slot) => isDated(slot) && sample[slot] !== null);
    const from = sample[pick(dated)] as Day;
    const to = pick(draw.edges) + pick([0, 0, 0, -1, 1]);
    for (const slot of dated) {
      const day = sample[slot] as Day;
      sample[slot] =
        RECORD_FIELDS[slot]?.kind === "month" ? startOfMonth(day, monthsBetween(from, to)) : day + to - from;
    }
  }

  return (facts) => {
    const sample = facts.slice(0, RECORD_FIELDS.length);
    const some = pick(leaves);
    const move = pick(MOVES);
    if (move === "draw") {
      for (let count = between(1, 2); count > 0; count--) {
        const slot = between(0, sample.length - 1);
        sample[slot] = draw.field(slot, sample);
      }
    } else if (move === "edge" && draw.edges.length > 0) {
      moveToEdge(sample);
    } else if (move === "boundary") {
      moveOnto(pick(some), facts, sample);
    } else {
      // All at once, or a rule with many narrow conditions would never be reached.
      for (const leaf of some) if (!holds(leaf, facts)) moveOnto(leaf, facts, sample);
    }
    return sample;
  };
}
