/** The three notice parameters, read together as one fact that holds a record's notice terms. */

import type { Day } from "../../calendar/days";
import { HIGH_DATE, isoDay, parseDay, parseMonth, startOfMonth } from "../../calendar/days";
import type { Cutoffs, NoticeTerms } from "../../calendar/notice";
import { CachedNotice, Notice } from "../../calendar/notice";
import { asText, isObject, quote } from "../../support/text";
import { factsReadBy } from "../dependencies";
import { holds } from "../evaluate";
import { NOTICE_PARAMETERS } from "../format";
import { locateParameter } from "../merge/definition";
import type { NoticeOptions, ValueOption } from "../model";
import type { FaultCollector } from "../parse/locations";
import type { LocatedValue } from "./parameter-values";
import { readValueCondition } from "./parameter-values";
import { readRunnerParameter } from "./runner-parameters";
import type { NewFact, Scope } from "./scope";

const MAX_NOTICE_DAYS = 365;

const WHOLE_DAYS = {
  fits: (value: unknown): value is number =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_NOTICE_DAYS,
  words: `a whole number from 0 to ${MAX_NOTICE_DAYS}`,
};
const A_FLAG = { fits: (value: unknown): value is boolean => typeof value === "boolean", words: "true or false" };
const A_MAP = { fits: isObject, words: '{"YYYY-MM": "YYYY-MM-DD"} or {}' };

export function readNoticeFact(scope: Scope): NewFact {
  for (const name of NOTICE_PARAMETERS) checkAlwaysHasValue(name, scope);
  const withConditions = <T>(values: (Omit<LocatedValue, "value"> & { value: T })[]): ValueOption<T>[] =>
    values.map(({ from, when, value, source }) => ({
      from,
      when: when && readValueCondition(when, scope),
      value,
      source,
    }));
  const noticeDays = withConditions(readRunnerParameter("noticeDays", WHOLE_DAYS, scope));
  const countMailingDay = withConditions(readRunnerParameter("countMailingDay", A_FLAG, scope));
  const counted = new Notice(generalTerms({ noticeDays, countMailingDay, noticeCutoffs: [] }));
  const noticeCutoffs = withConditions(readRunnerParameter("noticeCutoffs", A_MAP, scope)).map((option) => ({
    ...option,
    value: readCutoffs(option.value, counted, scope.faults),
  }));

  const noticeOptions = { noticeDays, countMailingDay, noticeCutoffs };
  // It has no name, so that no rule can refer to it.
  const fact: NewFact = {
    name: "",
    label: "notice terms",
    type: { kind: "notice" },
    origin: "parameter",
    noticeOptions,
  };
  const conditions = [...noticeDays, ...countMailingDay, ...noticeCutoffs].flatMap(({ when }) => when ?? []);
  if (conditions.length === 0) return { ...fact, constant: new CachedNotice(generalTerms(noticeOptions)) };
  return {
    ...fact,
    inputs: [...new Set(conditions.flatMap(factsReadBy))],
    compute: (facts) => new Notice(pickTerms(noticeOptions, ({ when }) => !when || holds(when, facts))),
  };
}

export const generalTerms = (options: NoticeOptions): NoticeTerms => pickTerms(options, ({ when }) => !when);

function pickTerms(options: NoticeOptions, fits: (option: ValueOption<unknown>) => boolean): NoticeTerms {
  return {
    days: options.noticeDays.filter(fits),
    countMailingDay: options.countMailingDay.filter(fits),
    cutoffs: options.noticeCutoffs.filter(fits),
  };
}

function checkAlwaysHasValue(name: string, { definition, faults }: Scope): void {
  const json = definition.parameters.get(name);
  if (!json || faults.invalid.has(json)) return;
  if (json.on !== undefined) {
    const message = `"${name}" is dated by the benefit month that is cut.`;
    faults.add("dated-notice", locateParameter(definition, name, "on"), message, 'Remove "on".');
  }
  const first = json.values?.[0];
  if (first?.from !== undefined) {
    faults.add(
      "dated-notice",
      [first, "from"],
      `"${name}" needs a value for every month.`,
      'Start with a value that has no "from".',
      { kind: "no general value", parameter: name },
    );
  }
  if (first?.when !== undefined) {
    const fix = 'Start with a value that has no "when". In a variant, "addValues" keeps the base\'s.';
    faults.add("dated-notice", [first, "when"], `"${name}" needs a value for every record.`, fix, {
      kind: "no general value",
      parameter: name,
    });
  }
}

/** `counted` gives the deadlines by the general notice days alone. A cutoff may be earlier than those, never later. */
function readCutoffs(json: Record<string, unknown>, counted: Notice, faults: FaultCollector): Cutoffs {
  const cutoffs = new Map<Day, Day>();
  for (const [key, value] of Object.entries(json)) {
    const month = key.length === 7 ? parseMonth(key) : null;
    const cutoff = parseDay(asText(value));
    const refuse = (message: string, fix: string): void => faults.add("bad-cutoff", [json, key], message, fix);
    if (month === null || cutoff === null || cutoff === HIGH_DATE) {
      refuse(`${quote(key)}: ${quote(value)} is not a month and a date.`, 'Write "YYYY-MM": "YYYY-MM-DD".');
    } else if (cutoff > counted.deadlineFor(month)) {
      const message = `The cutoff for ${key} leaves less than ${counted.termsFor(month).days} days' notice.`;
      refuse(message, `Use ${isoDay(counted.deadlineFor(month))} or earlier.`);
    } else if (cutoff <= counted.deadlineFor(startOfMonth(month, -1))) {
      refuse(`The cutoff for ${key} is not after the deadline for the month before.`, "Check its month and year.");
    } else {
      cutoffs.set(month, cutoff);
    }
  }
  return cutoffs;
}
