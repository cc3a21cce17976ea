/** The parameters that the runner itself reads: the notice count's and the sweep's. */
import { type Day, HIGH_DATE, isoDay, parseDay, parseMonth, startOfMonth } from "../../calendar/days";
import { createNotice, type Notice } from "../../calendar/notice";
import { asText, isObject, quote } from "../../support/text";
import { type Definition, parameterAt } from "../merge/definition";
import type { Choices } from "../model";
import type { Faults } from "../parse/places";
import { offerChoice } from "./vocabulary";

export const RUNNER_PARAMETERS = ["noticeDays", "countMailingDay", "noticeCutoffs", "sweepPrograms"] as const;
const MOST_NOTICE_DAYS = 365;

function setting<T>(
  name: (typeof RUNNER_PARAMETERS)[number],
  fits: (value: unknown) => value is T,
  wanted: string,
  [definition, faults]: [Definition, Faults],
): T | undefined {
  const parameter = definition.parameters.get(name);
  if (!parameter) {
    const message = `The parameter "${name}" is missing.`;
    faults.addUnknown("missing-parameter", undefined, message, `Add it under "parameters", as ${wanted}.`);
  } else if (fits(parameter.value)) {
    return parameter.value;
  } else if (!faults.misshapen.has(parameter)) {
    const message = `"${name}" cannot be ${quote(parameter.value)}.`;
    faults.add("wrong-type", parameterAt(definition, name), message, `Write ${wanted}.`);
  }
  return undefined;
}

const isDays = (value: unknown): value is number =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MOST_NOTICE_DAYS;
const isFlag = (value: unknown): value is boolean => typeof value === "boolean";

export function readNotice(...context: [Definition, Faults]): Notice {
  const [, faults] = context;
  const days = setting("noticeDays", isDays, `a whole number from 0 to ${MOST_NOTICE_DAYS}`, context) ?? 0;
  const countMailingDay = setting("countMailingDay", isFlag, "true or false", context) ?? false;
  const written = setting("noticeCutoffs", isObject, '{"YYYY-MM": "YYYY-MM-DD"} or {}', context) ?? {};

  const computed = createNotice({ days, countMailingDay, cutoffs: new Map() });
  const cutoffs = new Map<Day, Day>();
  for (const [key, value] of Object.entries(written)) {
    const month = key.length === 7 ? parseMonth(key) : null;
    const cutoff = parseDay(asText(value));
    const refuse = (message: string, fix: string): void => faults.add("bad-cutoff", [written, key], message, fix);
    if (month === null || cutoff === null || cutoff === HIGH_DATE) {
      refuse(`${quote(key)}: ${quote(value)} is not a month and a date.`, 'Write "YYYY-MM": "YYYY-MM-DD".');
    } else if (cutoff > computed.deadlineFor(month)) {
      const latest = isoDay(computed.deadlineFor(month));
      refuse(`The cutoff for ${key} leaves less than ${days} days' notice.`, `Use ${latest} or earlier.`);
    } else if (cutoff <= computed.deadlineFor(startOfMonth(month, -1))) {
      refuse(`The cutoff for ${key} is not after the deadline for the month before.`, "Check its month and year.");
    } else {
      cutoffs.set(month, cutoff);
    }
  }
  return createNotice({ days, countMailingDay, cutoffs });
}

export function readSweepPrograms(definition: Definition, faults: Faults, programs: Choices): string[] {
  const list = setting("sweepPrograms", Array.isArray, "a [list] of programs", [definition, faults]) ?? [];
  return list.map(asText).filter((code, index) => {
    if (programs.codes.includes(code)) return true;
    faults.addUnknown(
      "unknown-value",
      [list, index],
      `${quote(code)} is no known program.`,
      offerChoice(code, programs),
    );
    return false;
  });
}
