/** Fixtures, and the one loop that runs them: for `apply-date test`, for jest and for the page. */

import type { RuleFileJson, SourceFile } from "../ruleset/format";
import { varyRuleSet } from "../ruleset/load";
import { canonical } from "../ruleset/merge/definition";
import type { RuleSet } from "../ruleset/model";
import { readDocument } from "../ruleset/parse/document";
import { Faults, placeOf } from "../ruleset/parse/places";
import { validateFixtureFile } from "../ruleset/schema/validators";
import { createDecider, type Decider, type Trace } from "../runner/decider";
import { entryOf } from "../runner/entry";
import { errorFieldsOf } from "../runner/result";
import { ApplyDateError, type Place } from "../support/errors";
import { breaks } from "./check/guarantees";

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

export function readFixtures(files: SourceFile[]): Fixture[] {
  const faults = new Faults();
  const documents = files.map((file) => readDocument(file, validateFixtureFile, faults) as FixtureFileJson);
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

/** The decider for a fixture's variants. Each is built once. */
export function decidersOver(base: RuleSet): (variants: RuleFileJson[]) => Decider {
  const built = new Map<string, Decider>();
  return (variants) => {
    const key = canonical(variants);
    const decider = built.get(key) ?? createDecider(variants.reduce(varyRuleSet, base));
    built.set(key, decider);
    return decider;
  };
}

export function createFixtureRunner(ruleSet: RuleSet): (fixture: Fixture) => Promise<FixtureRun> {
  const deciderFor = decidersOver(ruleSet);
  return async (fixture) => {
    try {
      const decider = deciderFor(fixture.variants);
      const decided = { ruleSet: decider.ruleSet, trace: await decider.trace(entryOf(fixture.record, 1)) };
      return { fixture, mismatches: compare(fixture.expect, decided.ruleSet, decided.trace), decided };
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

function compare({ guarantee: name, ...expect }: Fields, ruleSet: RuleSet, trace: Trace): Mismatch[] {
  const { result, rule } = trace;
  const actual: Fields = { ...result, rule: rule?.json.name, errorFields: errorFieldsOf(result) };
  const mismatches: Mismatch[] = Object.entries(expect)
    .map(([field, expected]) => ({ field, expected, actual: actual[field] ?? null }))
    .filter((each) => canonical(each.expected) !== canonical(each.actual));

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
