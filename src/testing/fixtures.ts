/** Fixtures, and the one loop that runs them: for `apply-date test`, for jest and for the page. */

import { breaks } from "../analysis/check/guarantees";
import { type Answers, isAnswer } from "../analysis/compare/expected-columns";
import { respelt } from "../ruleset/choices";
import type { RuleFileJson, SourceFile } from "../ruleset/format";
import { varyRuleSet } from "../ruleset/load";
import { canonical, isSame } from "../ruleset/merge/hash";
import type { RuleSet } from "../ruleset/model";
import { readDocument } from "../ruleset/parse/document";
import { Faults, placeOf } from "../ruleset/parse/locations";
import { validateFixtureFile } from "../ruleset/schema/validators";
import { createDecider, type Decider, type Trace } from "../runner/decider";
import { type Entry, entryOf, recordOf } from "../runner/record";
import { errorFieldsOf } from "../runner/result";
import type { FieldError } from "../runner/types";
import { ApplyDateError, type Place, unlessFaulty } from "../support/errors";
import { suggestion } from "../support/nearest";
import { quote } from "../support/text";

type Fields = Record<string, unknown>;

interface FixtureFileJson {
  variant?: RuleFileJson;
  defaults?: Fields;
  cases: { title: string; variant?: RuleFileJson; record: Fields; expect: Fields }[];
}

export interface Fixture {
  title: string;
  place: Place | undefined;
  record: Fields;
  /** Laid on the rules under test, in order. */
  variants: RuleFileJson[];
  expect: Fields;
  /** For a row of a sheet: what could not be read in its record, and in its answers. */
  row?: { errors: FieldError[]; unreadAnswers: FieldError[] };
}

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

/** Keys of `expect` that are no result field. */
const ALSO_EXPECTED = ["errorFields", "guarantee"];

/** Which keys a case may have depends on the fields of the rules that it runs on. */
function checkKeys({ variant, defaults = {}, cases }: FixtureFileJson, deciderFor: DeciderFor, faults: Faults): void {
  for (const each of cases) {
    const ruleSet = unlessFaulty(() => deciderFor([variant, each.variant].filter((one) => one !== undefined)))?.ruleSet;
    if (!ruleSet) continue;
    const [fields, results] = [ruleSet.fields, ruleSet.results].map((some) => some.map(({ name }) => name)) as [
      string[],
      string[],
    ];
    const parts: [Fields, string[], string][] = [
      [defaults, fields, "fields"],
      [each.record, fields, "fields"],
      [each.expect, [...results, ...ALSO_EXPECTED], "results"],
    ];
    for (const [json, known, section] of parts) {
      for (const key of Object.keys(json).filter((name) => !known.includes(name))) {
        const fix = suggestion(key, known, `Remove it, or name rules that declare it under "${section}".`);
        faults.add("unknown-key", [json, key, "key"], `${quote(key)} is not a key here.`, fix);
      }
    }
  }
}

export function readFixtures(files: SourceFile[], ruleSet: RuleSet): Fixture[] {
  const faults = new Faults();
  const documents = files.map((file) => readDocument(file, validateFixtureFile, faults) as FixtureFileJson);
  const deciderFor = decidersOver(ruleSet);
  for (const file of documents) if (file && !faults.misshapen.has(file)) checkKeys(file, deciderFor, faults);
  faults.throwIfAny("fixtures");
  return documents.flatMap((file) =>
    file.cases.map((each) => ({
      title: each.title,
      place: placeOf([each, "title"]),
      record: { ...file.defaults, ...each.record },
      variants: [file.variant, each.variant].filter((variant) => variant !== undefined),
      expect: each.expect,
    })),
  );
}

/** A sheet's row, which was read with the answers' fields. */
export function fixtureInRow(entry: Entry, answers: Answers, file: string, supplied: Fields): Fixture {
  const { expected, errors: unreadAnswers } = answers.read(entry);
  const record = { ...answers.recordIn(entry), ...supplied };
  const { title, id } = recordOf(entry);
  const errors = entry.errors?.filter((error) => !unreadAnswers.includes(error)) ?? [];
  const place = { file, line: entry.line, column: 1, text: "" };
  return {
    title: String(title ?? `Row ${entry.line}${id === undefined ? "" : `, id ${id}`}`),
    place,
    record,
    variants: [],
    expect: expected,
    row: { errors, unreadAnswers },
  };
}

export type DeciderFor = (variants: RuleFileJson[]) => Decider;

/** The decider for a fixture's variants. Each is built once. */
export function decidersOver(base: RuleSet): DeciderFor {
  const built = new Map<string, Decider>();
  return (variants) => {
    const key = canonical(variants);
    const decider = built.get(key) ?? createDecider(variants.reduce<RuleSet>(varyRuleSet, base));
    built.set(key, decider);
    return decider;
  };
}

export function entryOfFixture({ record, row }: Pick<Fixture, "record" | "row">, { fields }: RuleSet): Entry {
  const entry = entryOf(fields, record);
  return row?.errors.length ? { ...entry, errors: row.errors } : entry;
}

export function createFixtureRunner(ruleSet: RuleSet): (fixture: Fixture) => Promise<FixtureRun> {
  const deciderFor = decidersOver(ruleSet);
  return async (fixture) => {
    try {
      const decider = deciderFor(fixture.variants);
      const decided = {
        ruleSet: decider.ruleSet,
        trace: await decider.trace(entryOfFixture(fixture, decider.ruleSet)),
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
      const expected = respelt(written, ruleSet.results.find((each) => each.name === field)?.choices);
      return { field, expected, actual: actual[field] ?? null };
    })
    .filter((each) => !(row ? isAnswer : isSame)(each.expected, each.actual));
  for (const { field, message } of row?.unreadAnswers ?? [])
    mismatches.push({ field, expected: "a readable answer", actual: message });

  // An error has every field blank, which must not pass for a decision that leaves them blank.
  if (result.status === "error" && !("status" in expect) && !("errorFields" in expect)) {
    mismatches.unshift({ field: "status", expected: "a decision", actual: "error" });
  }
  const guarantee = ruleSet.guarantees.find(({ json }) => json.name === name);
  if (name !== undefined && (!guarantee || breaks(guarantee, trace))) {
    mismatches.push({ field: `guarantee ${name}`, expected: "holds", actual: guarantee ? "broken" : "not defined" });
  }
  return mismatches;
}

export function mismatchText({ field, expected, actual }: Mismatch): string {
  return `${field}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`;
}

const PINNED = ["status", "applyDate", "applyReason", "warnings", "rule"];

/** A case that expects what the rules give now. `also` names further fields to pin. */
export function fixtureFrom(title: string, record: Fields, { result, rule }: Trace, also: string[] = []): object {
  if (result.status === "error") {
    return { title, record, expect: { status: "error", errorFields: errorFieldsOf(result), rule: rule?.json.name } };
  }
  const pinned = Object.entries(result).filter(([field]) => PINNED.includes(field) || also.includes(field));
  return { title, record, expect: Object.fromEntries(pinned) };
}
