/** Draws records from a rule set's own vocabulary, numbers and dates. */

import { type Day, dayOf, HIGH_DATE, startOfMonth } from "../../calendar/days";
import type { Field, RuleSet, Value } from "../../ruleset/model";
import { roundToCent } from "../../support/money";
import type { Random } from "./random";
import { datesInSample, type Sample } from "./sample";

/** How often an optional field is given. Some rules need a bare record, and some a full one. */
const GIVEN = { common: 0.7, others: [0.05, 0.2, 0.5] };
const YEAR = 365;
const YEARS_WITHOUT_TABLES = [dayOf(2020, 1, 1), dayOf(2028, 12, 31)] as [Day, Day];

/** The years that the rules are about. */
export function relevantDateRange({ tables }: RuleSet): [earliest: Day, latest: Day] {
  const days = [...tables.values()]
    .flat()
    .flatMap(({ from, through }) => (through === HIGH_DATE ? [from] : [from, through]));
  return days.length > 0 ? [Math.min(...days), Math.max(...days)] : YEARS_WITHOUT_TABLES;
}

export interface RecordGenerator {
  /** The days that the rules name: the ends of table rows, cutoffs and written dates. */
  edges: Day[];
  /** A new value for one field, near the sample's other values. */
  field(slot: number, sample: Sample): Value;
  record(): Sample;
}

export function createRecordGenerator(ruleSet: RuleSet, { between, chance, pick }: Random): RecordGenerator {
  const { fields, facts, tables, notice } = ruleSet;
  const constants = (kind: string): number[] =>
    facts.flatMap(({ type, constant }) => (type.kind === kind && constant !== undefined ? [Number(constant)] : []));
  const rows = [...tables.values()].flat();
  const named = [
    ...rows.flatMap(({ from, through }) => [from, through]),
    ...notice.cutoffs.values(),
    ...constants("date"),
    ...[...notice.days, ...notice.countMailingDay, ...facts.flatMap(({ dated }) => dated ?? [])].map(
      ({ from }) => from,
    ),
  ];
  const edges = named.filter((day) => day !== HIGH_DATE && Number.isFinite(day));
  const [earliest, latest] = relevantDateRange(ruleSet);
  const texts = facts.flatMap(({ constant }) => [constant].flat().filter((each) => typeof each === "string"));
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
    const days = datesInSample(fields, sample);
    if (days.length > 0) return pick(days);
    return edges.length > 0 && chance(0.3) ? pick(edges) : between(earliest - YEAR, latest + YEAR);
  }

  function amount(sample: Sample): number {
    const others = sample.filter((value, slot) => value !== null && fields[slot]?.kind === "money") as number[];
    if (chance(0.6)) return between(0, 60) * 100;
    return Math.max(0, roundToCent(pick(others.length > 0 && chance(0.5) ? others : amounts) + nudge() / 100));
  }

  function field(slot: number, sample: Sample, fullness = 0.5): Value {
    const { kind, required, common, choices, least, most } = fields[slot] as Field;
    if (!required && (kind === "id" || !chance(common ? GIVEN.common : fullness))) return null;
    if (kind === "text" || kind === "id") return pick(choices?.codes ?? texts) ?? null;
    if (kind === "date") return pick(ways)(otherDay(sample));
    if (kind === "month") return startOfMonth(otherDay(sample), required ? between(-7, 2) : between(-1, 8));
    if (kind === "money") return Math.min(Math.max(amount(sample), least), most);
    return kind === "count" ? between(Math.ceil(least), Math.min(least + 10, most)) : chance(0.4);
  }

  function record(): Sample {
    const sample: Sample = [];
    const fullness = pick(GIVEN.others);
    for (const slot of fields.keys()) sample.push(field(slot, sample, fullness));
    return sample;
  }

  return { edges, field, record };
}
