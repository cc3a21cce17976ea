/** The case being tried. */

import { isoDay } from "../calendar/days";
import { createCellSetter } from "../files/values/cells";
import type { RuleFileJson } from "../ruleset/format";
import type { Decider } from "../runner/decider";
import type { Trace } from "../runner/decision";
import { recordToObject, WHOLE_RECORD } from "../runner/record";
import type { FieldError, Result } from "../runner/types";
import { tryOrUndefined } from "../support/errors";
import { type DeciderFor, type Fixture, fixtureToRecord } from "../testing/fixtures";
import type { CaseloadSource, Found } from "./caseload/caseload-file";

export interface TrialCase {
  /** As a fixture, an example or a caseload gave it. */
  record: Record<string, unknown>;
  /** What could not be read of it, in its file. */
  errors?: FieldError[] | undefined;
  /** What the analyst has typed over it. */
  typed: Record<string, string>;
  /** The picked fixture's own changes to the rules. */
  variants: RuleFileJson[];
  fixture?: Fixture;
  /** For a record of a caseload: where it is, and why it could not be read again, if so. */
  fromCaseload?: { source: CaseloadSource; position: number; line: number; refusal?: string } | undefined;
}

export interface DecidedCase {
  decider: Decider;
  trace: Trace;
  /** False when the fixture's own changes do not fit the rules, and were left out. */
  variantsFit: boolean;
  /** With a draft: its result without it. */
  before?: Result | undefined;
}

export const caseOfRecord = (record: TrialCase["record"]): TrialCase => ({ record, typed: {}, variants: [] });

export function caseOfCaseloadRecord({ record, position }: Found, source: CaseloadSource): TrialCase {
  const { runDate } = source.settings;
  return {
    ...caseOfRecord({ ...recordToObject(record), ...(runDate !== null && { runDate: isoDay(runDate) }) }),
    errors: record.errors,
    fromCaseload: { source, position, line: record.line },
  };
}

export function caseOfFixture(fixture: Fixture): TrialCase {
  return { ...caseOfRecord(fixture.record), variants: fixture.variants, fixture };
}

export function withTyped({ fixture, errors, typed, ...rest }: TrialCase, name: string, text: string): TrialCase {
  const remainingErrors = errors?.filter(({ field }) => field !== name && field !== WHOLE_RECORD);
  return { ...rest, errors: remainingErrors, typed: { ...typed, [name]: text } };
}

/** Typing is read as a file's cells are, so 3/1/2020 and $1,200 serve. A caseload's record keeps its file's date order. */
export async function decideCase(
  { record, errors = [], typed, variants, fromCaseload }: TrialCase,
  deciderFor: DeciderFor,
): Promise<DecidedCase> {
  const varied = tryOrUndefined(() => deciderFor(variants));
  const decider = varied ?? deciderFor([]);
  const { fields } = decider.ruleSet;
  const untyped = Object.fromEntries(Object.entries(record).filter(([name]) => !(name in typed)));
  const input = fixtureToRecord({ record: untyped, row: { errors, expectationErrors: [] } }, decider.ruleSet);
  const setCell = createCellSetter(fields, { dateOrder: fromCaseload?.source.dateOrder });
  for (const [slot, { name }] of fields.entries()) if (name in typed) setCell(input, slot, typed[name]);
  return { decider, trace: await decider.trace(input), variantsFit: varied !== undefined };
}
