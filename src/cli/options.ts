/** The options that several commands share, checked. */

import { isoDay } from "../calendar/days";
import type { Format } from "../files/output/formats";
import type { InputFormat } from "../files/records/read";
import type { ReadContext, WantedColumns } from "../files/records/read-context";
import { type DateOrder, readDate } from "../files/values/dates";
import { Unreadable } from "../files/values/unreadable";
import type { Field } from "../ruleset/model";
import { fieldMatcherFor, isAccepted } from "../runner/field-names";
import { parseSettings, type Settings, suppliedFields } from "../runner/settings";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { normalize, quote } from "../support/text";
import type { SuiteOptions } from "../testing/suites";
import { yieldToEventLoop } from "./signals";
import { warn } from "./terminal";

export interface ReadOptions {
  runDate?: string;
  benefitMonth?: string;
  inputFormat?: InputFormat;
  dateOrder?: DateOrder;
  sheet?: string[];
  column?: string[];
}

export interface JobOptions extends ReadOptions {
  rules: string;
  history?: boolean;
  format?: Format;
  output?: string;
  summary?: string;
  maxErrors?: number;
  keep?: string[];
}

/** Options take the same spellings as a file's cells. */
export function settingsFromOptions({ runDate, benefitMonth, dateOrder }: ReadOptions): Settings {
  const read = (flag: string, text: string | undefined, wanted: "date" | "month"): string | undefined => {
    if (text === undefined || text === "today") return text;
    const date = readDate(text.trim(), wanted, { dateOrder, tool: "command" });
    if (typeof date === "string") return date;
    if (date instanceof Unreadable) throw new ApplyDateError("usage", `${flag} ${quote(text)} ${date.why}`);
    warn(`${flag} ${quote(text)} was read as its day in California, ${date.date}.`);
    return date.date;
  };
  return parseSettings({
    runDate: read("--run-date", runDate, "date"),
    benefitMonth: read("--benefit-month", benefitMonth, "month"),
  });
}

function headingsFrom(columns: string[], fields: readonly Field[]): Map<string, string> {
  const headings = new Map<string, string>();
  for (const column of columns) {
    const refuse = (why: string): Error => new ApplyDateError("usage", `--column ${quote(column)} ${why}`);
    const [, name = "", heading = ""] = /^(.*?)=(.*)$/s.exec(column) ?? [];
    if (normalize(name) === "" || normalize(heading) === "")
      throw refuse("must be FIELD=HEADING, such as newAmount=Monthly_Pay.");
    const match = fieldMatcherFor(fields)(name.trim());
    if (!match || !isAccepted(match))
      throw refuse(
        `names no field. ${suggestion(
          name,
          fields.map((field) => field.name),
        )}`,
      );
    if (headings.has(match.field.name)) throw refuse(`is the second for ${match.field.name}. Remove one.`);
    if ([...headings.values()].some((each) => each === heading.trim()))
      throw refuse("is the second for that heading. Remove one.");
    headings.set(match.field.name, heading.trim());
  }
  return headings;
}

export function readContextFromOptions(
  options: ReadOptions,
  wanted: WantedColumns,
  settings: Settings,
): Omit<ReadContext, "name"> {
  return {
    ...wanted,
    supplied: suppliedFields(settings),
    headings: headingsFrom(options.column ?? [], wanted.fields),
    dateOrder: options.dateOrder,
    tool: "command",
    sheets: options.sheet,
    warn,
    pause: yieldToEventLoop,
  };
}

export function suiteOptionsFrom(options: ReadOptions): SuiteOptions {
  const settings = settingsFromOptions(options);
  return {
    runDate: settings.runDate === null ? undefined : isoDay(settings.runDate),
    contextFor: (wanted) => readContextFromOptions(options, wanted, settings),
  };
}
