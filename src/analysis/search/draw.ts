/** Draws records from a rule set's own vocabulary, numbers and dates. */

import { type Day, dayOf, HIGH_DATE, startOfMonth } from "../../calendar/days";
import { isDated, RECORD_FIELDS } from "../../ruleset/fields";
import type { RuleSet, Value } from "../../ruleset/model";
import { toCents } from "../../ruleset/resolve/tables";
import type { Random } from "./random";
import type { Sample } from "./sample";

/** How often an optional field is given. The ones that cut the decision short are rare. */
const GIVEN: Record<string, number> = {
  id: 0,
  caseId: 0,
  verifiedDate: 0.75,
  previousAmount: 0.85,
  overIrt: 0.45,
  householdIncome: 0.7,
  householdSize: 0.7,
  priorApplyDate: 0.05,
  priorApplyReason: 0.05,
  periodRequired: 0.1,
};
const USUALLY_GIVEN = 0.2;
const YEARS_WITHOUT_TABLES = [dayOf(2020, 1, 1), dayOf(2028, 12, 31)] as Day[];

export interface Draw {
  /** The days that the rules name: the ends of table rows, cutoffs and written dates. */
  edges: Day[];
  /** A new value for one field, near the sample's other values. */
  field(slot: number, sample: Sample): Value;
  record(): Sample;
}

export function createDraw({ facts, tables, notice }: RuleSet, { between, chance, pick }: Random): Draw {
  const constants = (kind: string): number[] =>
    facts.flatMap(({ type, constant }) => (type.kind === kind && constant !== undefined ? [Number(constant)] : []));
  const rows = [...tables.values()].flat();
  const named = [
    ...rows.flatMap(({ from, through }) => [from, through]),
    ...notice.cutoffs.values(),
    ...constants("date"),
  ];
  const edges = named.filter((day) => day !== HIGH_DATE);
  const [earliest, latest] = rows.length > 0 ? [Math.min(...edges), Math.max(...edges)] : YEARS_WITHOUT_TABLES;
  const spans = [1, ...constants("number").filter((number) => Number.isInteger(number))];
  const amounts = [0, ...constants("number").map(Math.abs), ...rows.flatMap((row) => row.amounts)];

  const nudge = (): number => between(-1, 1);
  const ways: ((day: Day) => Day)[] = [
    (day) => day,
    (day) => day + pick([1, -1]) * pick(spans) + nudge(),
    (day) => startOfMonth(day, between(-1, 2)) + pick([0, 0, -1, 1]),
    (day) => notice.deadlineFor(startOfMonth(day, between(0, 2))) + nudge(),
    (day) => day + between(-45, 45),
    (day) => day + (chance(0.2) ? between(-400, 400) : between(0, 20)),
  ];

  function otherDay(sample: Sample): Day {
    const days = sample.filter((value, slot) => value !== null && isDated(slot)) as Day[];
    if (days.length > 0) return pick(days);
    return edges.length > 0 && chance(0.3) ? pick(edges) : between(earliest ?? 0, latest ?? 0);
  }

  function amount(sample: Sample): number {
    const others = sample.filter((value, slot) => value !== null && RECORD_FIELDS[slot]?.kind === "money") as number[];
    if (chance(0.6)) return between(0, 60) * 100;
    return Math.max(0, toCents(pick(others.length > 0 && chance(0.5) ? others : amounts) + nudge() / 100));
  }

  function field(slot: number, sample: Sample): Value {
    const { name = "", kind, required } = RECORD_FIELDS[slot] ?? {};
    if (!required && !chance(GIVEN[name] ?? USUALLY_GIVEN)) return null;
    const choices = facts[slot]?.type.choices;
    if (choices) return pick(choices.codes) ?? null;
    if (kind === "date") return pick(ways)(otherDay(sample));
    if (kind === "month") return startOfMonth(otherDay(sample), required ? between(-7, 2) : between(-1, 8));
    if (kind === "money") return amount(sample);
    return kind === "count" ? between(1, 11) : chance(0.4);
  }

  function record(): Sample {
    const sample: Sample = [];
    for (const slot of RECORD_FIELDS.keys()) sample.push(field(slot, sample));
    return sample;
  }

  return { edges, field, record };
}
