/** The parameters that the runner itself reads: the notice count's and the sweep's. */
import { inForce } from "../../calendar/dated";
import { type Day, HIGH_DATE, isoDay, parseDay, parseMonth, startOfMonth } from "../../calendar/days";
import { createNotice, type Notice } from "../../calendar/notice";
import { asText, isObject, quote } from "../../support/text";
import { type Choices, suggestChoice } from "../choices";
import type { NOTICE_PARAMETERS, RUNNER_PARAMETERS } from "../format";
import { locateParameter, type RuleSetDefinition } from "../merge/definition";
import type { FaultCollector } from "../parse/locations";
import { readParameterValues } from "./dated-values";

const MAX_NOTICE_DAYS = 365;

type Context = [RuleSetDefinition, FaultCollector];
type TypeGuard<T> = (value: unknown) => value is T;

function setting<T>(name: (typeof RUNNER_PARAMETERS)[number], fits: TypeGuard<T>, wanted: string, context: Context) {
  const [definition, faults] = context;
  if (!definition.parameters.has(name)) {
    const message = `The parameter "${name}" is missing.`;
    faults.addUnknownName("missing-parameter", undefined, message, `Add it under "parameters", as ${wanted}.`);
  }
  return readParameterValues(name, ...context).flatMap(({ from, value, at }): { from: Day; value: T }[] => {
    if (fits(value)) return [{ from, value }];
    faults.add("wrong-type", at, `"${name}" cannot be ${quote(value)}.`, `Write ${wanted}.`);
    return [];
  });
}

function noticeSetting<T>(
  name: (typeof NOTICE_PARAMETERS)[number],
  fits: TypeGuard<T>,
  wanted: string,
  context: Context,
) {
  const [definition, faults] = context;
  const { on, values: [first] = [] } = definition.parameters.get(name) ?? {};
  if (on !== undefined) {
    const message = `"${name}" is dated by the benefit month that is cut.`;
    faults.add("dated-notice", locateParameter(definition, name, "on"), message, 'Remove "on".');
  }
  if (first?.from !== undefined) {
    const message = `"${name}" needs a value for every month.`;
    faults.add("dated-notice", [first, "from"], message, 'Start with a value that has no "from".');
  }
  return setting(name, fits, wanted, context);
}

const isDays = (value: unknown): value is number =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_NOTICE_DAYS;
const isFlag = (value: unknown): value is boolean => typeof value === "boolean";

export function readNotice(...context: Context): Notice {
  const [, faults] = context;
  const days = noticeSetting("noticeDays", isDays, `a whole number from 0 to ${MAX_NOTICE_DAYS}`, context);
  const countMailingDay = noticeSetting("countMailingDay", isFlag, "true or false", context);
  const maps = noticeSetting("noticeCutoffs", isObject, '{"YYYY-MM": "YYYY-MM-DD"} or {}', context);

  const computed = createNotice({ days, countMailingDay, cutoffs: new Map() });
  const cutoffs = new Map<Day, Day>();
  for (const { value: json } of maps) {
    for (const [key, value] of Object.entries(json)) {
      const month = key.length === 7 ? parseMonth(key) : null;
      const cutoff = parseDay(asText(value));
      const refuse = (message: string, fix: string): void => faults.add("bad-cutoff", [json, key], message, fix);
      if (month === null || cutoff === null || cutoff === HIGH_DATE) {
        refuse(`${quote(key)}: ${quote(value)} is not a month and a date.`, 'Write "YYYY-MM": "YYYY-MM-DD".');
      } else if (cutoff > computed.deadlineFor(month)) {
        const message = `The cutoff for ${key} leaves less than ${computed.termsFor(month).days} days' notice.`;
        refuse(message, `Use ${isoDay(computed.deadlineFor(month))} or earlier.`);
      } else if (cutoff <= computed.deadlineFor(startOfMonth(month, -1))) {
        refuse(`The cutoff for ${key} is not after the deadline for the month before.`, "Check its month and year.");
      } else if (inForce(maps, month)?.value === json) {
        cutoffs.set(month, cutoff);
      }
    }
  }
  return createNotice({ days, countMailingDay, cutoffs });
}

export function readSweepPrograms(definition: RuleSetDefinition, faults: FaultCollector, programs: Choices): string[] {
  if (definition.parameters.get("sweepPrograms")?.values) {
    const at = locateParameter(definition, "sweepPrograms", "values");
    faults.add("wrong-type", at, '"sweepPrograms" cannot be dated.', 'Give it one "value".');
  }
  const [first] = setting("sweepPrograms", Array.isArray, "a [list] of programs", [definition, faults]);
  const list: unknown[] = first?.value ?? [];
  return list.map(asText).flatMap((written, index) => {
    const code = programs.bySpelling.get(written);
    if (code !== undefined) return [code];
    const message = `${quote(written)} is no known program.`;
    faults.addUnknownName("unknown-value", [list, index], message, suggestChoice(written, programs));
    return [];
  });
}
