/** Fixtures, and the one loop that runs them: for `apply-date test`, for jest and for the page. */

import { type ExpectedColumns, matchesExpected } from "../analysis/compare/expected-columns";
import { occursIn } from "../analysis/situations";
import { explain } from "../explain/explain";
import { canonical } from "../ruleset/choices";
import type { RuleFileJson } from "../ruleset/format";
import { applyVariant } from "../ruleset/load";
import { canonicalJson, isSameJson } from "../ruleset/merge/hash";
import type { RuleSet } from "../ruleset/model";
import { createDecider, type Decider } from "../runner/decider";
import type { Trace } from "../runner/decision";
import type { AskEngine } from "../runner/engine";
import { type InputRecord, recordFromObject, recordToObject } from "../runner/record";
import { errorFieldsOf } from "../runner/result";
import type { FieldError } from "../runner/types";
import { ApplyDateError, type Place } from "../support/errors";

type Fields = Record<string, unknown>;

export interface CaseJson {
  title: string;
  source?: string | undefined;
  variant?: RuleFileJson | undefined;
  /** Only a variant's fixture may leave it out, to keep that of the fixture which it replaces. */
  record?: Fields;
  expect: Fields;
}

export interface Fixture {
  title: string;
  place: Place | undefined;
  /** Its sheet, in a workbook that has several sheets of cases. */
  sheet?: string | undefined;
  record: Fields;
  /** The objects in which the record is written, so that a fault can point at one of their keys. */
  recordParts?: Fields[] | undefined;
  /** Laid on the rules under test, in order. */
  variants: RuleFileJson[];
  expect: Fields;
  /** It is written in a variant file, under "fixtures". */
  isInVariant?: boolean;
  source?: string | undefined;
  /** For a row of a sheet: what could not be read in its record, and in its answers. */
  row?: { errors: FieldError[]; expectationErrors: FieldError[] } | undefined;
}

/** A result field that is not what a fixture expects. */
interface Mismatch {
  field: string;
  expected: unknown;
  actual: unknown;
}

export interface FixtureRun {
  fixture: Fixture;
  mismatches: Mismatch[];
  /** Absent when the fixture's variant does not fit the rules. */
  decided?: { ruleSet: RuleSet; trace: Trace };
}

export const hasFailed = ({ mismatches }: FixtureRun): boolean => mismatches.length > 0;

/** A sheet's row, which was read with the answers' fields. */
export function fixtureFromRow(
  record: InputRecord,
  expectedColumns: ExpectedColumns,
  file: string,
  supplied: Fields,
): Fixture {
  const { expected, errors: expectationErrors } = expectedColumns.read(record);

  const { title, id } = recordToObject(record);
  const errors = record.errors?.filter((error) => !expectationErrors.includes(error)) ?? [];
  const place = { file, line: record.line, column: 1, text: "" };
  const rowName = `Row ${record.line}${id === undefined ? "" : `, id ${id}`}`;
  return {
    title: String(title ?? (record.sheet === undefined ? rowName : `${record.sheet}: ${rowName}`)),
    sheet: record.sheet,
    place,
    record: { ...expectedColumns.withoutExpected(record), ...supplied },
    variants: [],
    expect: expected,
    row: { errors, expectationErrors },
  };
}

export type DeciderFor = (variants: RuleFileJson[]) => Decider;

/** The decider for a fixture's variants. Each is built once. */
export function createDeciderCache(base: RuleSet, askEngine?: AskEngine): DeciderFor {
  const built = new Map<string, Decider>();
  return (variants) => {
    const key = canonicalJson(variants);
    const decider = built.get(key) ?? createDecider(variants.reduce<RuleSet>(applyVariant, base), askEngine);
    built.set(key, decider);
    return decider;
  };
}

export function fixtureToRecord({ record, row }: Pick<Fixture, "record" | "row">, { fields }: RuleSet): InputRecord {
  const input = recordFromObject(fields, record);
  return row?.errors.length ? { ...input, errors: row.errors } : input;
}

export function createFixtureRunner(
  ruleSet: RuleSet,
  askEngine?: AskEngine,
): (fixture: Fixture) => Promise<FixtureRun> {
  const deciderFor = createDeciderCache(ruleSet, askEngine);
  return async (fixture) => {
    try {
      const decider = deciderFor(fixture.variants);
      const decided = {
        ruleSet: decider.ruleSet,
        trace: await decider.trace(fixtureToRecord(fixture, decider.ruleSet)),
      };
      return { fixture, mismatches: compare(fixture, decided.ruleSet, decided.trace), decided };
    } catch (error) {
      if (!(error instanceof ApplyDateError)) throw error;
      return { fixture, mismatches: [{ field: "variant", expected: "no faults", actual: error.message }] };
    }
  };
}

export async function runFixtures(
  ruleSet: RuleSet,
  fixtures: Fixture[],
  pause?: () => Promise<void>,
): Promise<FixtureRun[]> {
  const run = createFixtureRunner(ruleSet);
  const runs: FixtureRun[] = [];
  for (const fixture of fixtures) {
    runs.push(await run(fixture));
    await pause?.();
  }
  return runs;
}

function compare({ expect: { guarantee: name, ...expect }, row }: Fixture, ruleSet: RuleSet, trace: Trace): Mismatch[] {
  const { result, rule } = trace;
  const actual: Fields = { ...result, rule: rule?.json.name, errorFields: errorFieldsOf(result) };
  const mismatches: Mismatch[] = Object.entries(expect)
    .map(([field, written]) => {
      const expected = canonical(written, ruleSet.results.find((each) => each.name === field)?.choices);
      return { field, expected, actual: actual[field] ?? null };
    })
    .filter((each) => !(row ? matchesExpected : isSameJson)(each.expected, each.actual));
  for (const { field, message } of row?.expectationErrors ?? [])
    mismatches.push({ field, expected: "a readable answer", actual: message });

  // An error has every field blank, which must not pass for a decision that leaves them blank.
  if (result.status === "error" && !("status" in expect) && !("errorFields" in expect)) {
    mismatches.unshift({ field: "status", expected: "a decision", actual: "error" });
  }
  const guarantee = ruleSet.guarantees.find(({ json }) => json.name === name);
  if (name !== undefined && (!guarantee || occursIn({ kind: "breaks", guarantee }, trace))) {
    mismatches.push({ field: `guarantee ${name}`, expected: "holds", actual: guarantee ? "broken" : "not defined" });
  }
  return mismatches;
}

/** As in `cases.json:12`, or `cases.xlsx[March]:2`. */
export function fixturePlace({ place, sheet }: Pick<Fixture, "place" | "sheet">): string {
  return `${place?.file}${sheet === undefined ? "" : `[${sheet}]`}:${place?.line}`;
}

/** What differed, and why the rules gave what they did. A fixture that passed has no lines. */
export function failureLines({ mismatches, decided }: FixtureRun): string[] {
  if (mismatches.length === 0) return [];
  if (!decided) return ["Its variant does not fit the rules:", ...String(mismatches[0]?.actual).split("\n")];
  return [...mismatches.map(mismatchText), ...explain(decided.ruleSet, decided.trace).text.split("\n")];
}

/** Ends a failure's lines when several rule sets were tested, since a fixture can be true of only some. */
export const failedOn = (ruleSetName: string): string => `It failed on ${ruleSetName}.`;

function mismatchText({ field, expected, actual }: Mismatch): string {
  return `${field}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`;
}

const PINNED = ["status", "applyDate", "applyReason", "warnings", "rule"];

/** A case that expects what the rules give now. `also` names further fields to pin. */
export function fixtureFromTrace(
  title: string,
  record: Fields,
  { result, rule }: Trace,
  also: string[] = [],
): CaseJson {
  if (result.status === "error") {
    return { title, record, expect: { status: "error", errorFields: errorFieldsOf(result), rule: rule?.json.name } };
  }
  const pinned = Object.entries(result).filter(([field]) => PINNED.includes(field) || also.includes(field));
  return { title, record, expect: Object.fromEntries(pinned) };
}
