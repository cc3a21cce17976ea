/** Makes random records from a rule set's own vocabulary, numbers and dates. */
import type { Day } from "../../calendar/days";
import { dayOf, HIGH_DATE, startOfMonth } from "../../calendar/days";
import type { RuleSet, Value } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { roundToCent } from "../../support/money";
import type { Random } from "./random";
import type { Sample } from "./sample";
import { datesInSample } from "./sample";

const CHANCE_OF_COMMON_FIELD = 0.7;
/** Each record takes one of these for its other optional fields. Some rules need a bare record, and some a full one. */
const CHANCES_OF_RARE_FIELD = [0.05, 0.2, 0.5];
const DAYS_IN_YEAR = 365;

export interface DateRange {
  earliest: Day;
  latest: Day;
}

/** The years that the rules are about: those of their tables, or else some recent ones. */
export function relevantDateRange({ tables }: RuleSet): DateRange {
  const rows = [...tables.values()].flat();
  const days = rows.flatMap(({ from, through }) => (through === HIGH_DATE ? [from] : [from, through]));
  if (days.length > 0) return { earliest: Math.min(...days), latest: Math.max(...days) };
  return { earliest: assertDefined(dayOf(2020, 1, 1)), latest: assertDefined(dayOf(2028, 12, 31)) };
}

export interface RecordGenerator {
  /** The days that the rules name: the ends of table rows, cutoffs, and dates that are written out. */
  namedDates: Day[];
  /** A new value for one field, near the sample's other values. */
  field(slot: number, sample: Sample): Value;
  record(): Sample;
}

function constantsOfKind({ facts }: RuleSet, kind: "date" | "number"): number[] {
  return facts.flatMap(({ type, constant }) =>
    type.kind === kind && constant !== undefined ? [Number(constant)] : [],
  );
}

function namedDatesOf(ruleSet: RuleSet): Day[] {
  const { tables, noticeFact, facts } = ruleSet;
  const { noticeDays, countMailingDay, noticeCutoffs } = assertDefined(noticeFact.noticeOptions);
  const datedValues = [...noticeDays, ...countMailingDay, ...facts.flatMap(({ values }) => values ?? [])];
  const days = [
    ...[...tables.values()].flat().flatMap(({ from, through }) => [from, through]),
    ...new Set(noticeCutoffs.flatMap(({ value }) => [...value.values()])),
    ...constantsOfKind(ruleSet, "date"),
    ...datedValues.map(({ from }) => from),
  ];
  return days.filter((day) => day !== HIGH_DATE && Number.isFinite(day));
}

export function createRecordGenerator(ruleSet: RuleSet, { between, chance, pick }: Random): RecordGenerator {
  const { fields, facts, tables, generalNotice: notice } = ruleSet;
  const namedDates = namedDatesOf(ruleSet);
  const { earliest, latest } = relevantDateRange(ruleSet);
  const numbers = constantsOfKind(ruleSet, "number");
  const namedTexts = facts.flatMap(({ constant }) => [constant].flat().filter((each) => typeof each === "string"));
  const dayCounts = [1, ...numbers.filter(Number.isInteger)];
  const namedAmounts = [0, ...numbers.map(Math.abs), ...[...tables.values()].flat().flatMap((row) => row.amounts)];

  const nudge = (): number => between(-1, 1);
  /** Ways to make one date from another. Most land on or beside something that rules tend to test. */
  const dateRelations: ((day: Day) => Day)[] = [
    (day) => day,
    (day) => day + pick([1, -1]) * pick(dayCounts) + nudge(),
    (day) => startOfMonth(day, between(-1, 2)) + pick([0, 0, -1, 1]),
    (day) => notice.deadlineFor(startOfMonth(day, between(0, 2))) + nudge(),
    (day) => day + between(-45, 45),
    (day) => day + (chance(0.2) ? between(-400, 400) : between(0, 20)),
  ];

  /** One of the sample's dates, or a first one if it has none yet. */
  function anchorDate(sample: Sample): Day {
    const days = datesInSample(fields, sample);
    if (days.length > 0) return pick(days);
    if (namedDates.length > 0 && chance(0.3)) return pick(namedDates);
    return between(earliest - DAYS_IN_YEAR, latest + DAYS_IN_YEAR);
  }

  /** A round amount, or one within a cent of another amount in the sample or in the rules. */
  function amount(sample: Sample): number {
    if (chance(0.6)) return between(0, 60) * 100;
    const inSample = sample.filter((value, slot) => value !== null && fields[slot]?.kind === "money") as number[];
    const near = pick(inSample.length > 0 && chance(0.5) ? inSample : namedAmounts);
    return Math.max(0, roundToCent(near + nudge() / 100));
  }

  function field(slot: number, sample: Sample, chanceIfRare = 0.5): Value {
    const { kind, required, common, choices, least, most } = assertDefined(fields[slot]);
    if (!required && (kind === "id" || !chance(common ? CHANCE_OF_COMMON_FIELD : chanceIfRare))) return null;
    switch (kind) {
      case "date":
        return pick(dateRelations)(anchorDate(sample));
      case "month":
        return startOfMonth(anchorDate(sample), required ? between(-7, 2) : between(-1, 8));
      case "money":
        return Math.min(Math.max(amount(sample), least), most);
      case "count":
        return between(Math.ceil(least), Math.min(least + 10, most));
      case "boolean":
        return chance(0.4);
      default:
        return pick(choices?.codes ?? namedTexts) ?? null;
    }
  }

  function record(): Sample {
    const sample: Sample = [];
    const chanceIfRare = pick(CHANCES_OF_RARE_FIELD);
    for (const slot of fields.keys()) sample.push(field(slot, sample, chanceIfRare));
    return sample;
  }

  return { namedDates, field, record };
}
