/** Writes fixtures as a variant file holds them. `layers.ts` reads them back. */

import type { RuleFileJson } from "../ruleset/format";
import { applyVariant } from "../ruleset/load";
import { isSameJson } from "../ruleset/merge/hash";
import { changesBetween } from "../ruleset/merge/shortest-variant";
import type { RuleSet } from "../ruleset/model";
import { tryOrUndefined } from "../support/errors";
import type { CaseJson, Fixture, FixtureRun } from "./fixtures";
import { fixtureFromTrace } from "./fixtures";

/** What a variant of `ruleSet` must write to have these fixtures. */
export function casesForVariant(fixtures: Fixture[], inherited: Fixture[], ruleSet: RuleSet): CaseJson[] {
  /** A case has one variant, where a fixture file can give it two. */
  function asOneVariant(variants: RuleFileJson[]): RuleFileJson | undefined {
    if (variants.length <= 1) return variants[0];
    const varied = tryOrUndefined(() => variants.reduce<RuleSet>(applyVariant, ruleSet));
    return varied ? changesBetween(ruleSet.definition, varied.definition) : variants.at(-1);
  }
  return fixtures
    .filter(({ isInVariant }) => isInVariant)
    .map(({ title, source, record, variants, expect }) => {
      const replaced = inherited.find((fixture) => fixture.title === title);
      const keepsRecord = replaced && isSameJson([replaced.record, replaced.variants], [record, variants]);
      return keepsRecord
        ? { title, source, expect }
        : { title, source, variant: asOneVariant(variants), record, expect };
    });
}

/** The same fixture, expecting what the rules give now. Undefined when there is no outcome that could be written down. */
export function withOutcomeAccepted({ fixture, mismatches, decided }: FixtureRun): Fixture | undefined {
  if (!decided || fixture.row) return undefined;
  const expect = { ...fixture.expect };
  for (const { field, actual } of mismatches) {
    if (field.startsWith("guarantee ")) delete expect.guarantee;
    else expect[field] = actual;
  }
  // An error and a decision have different fields, so going from one to the other starts afresh.
  const isOrWasError =
    decided.trace.result.status === "error" || fixture.expect.status === "error" || "errorFields" in expect;
  const startsAfresh = isOrWasError || Object.keys(expect).length === 0;
  const fresh = fixtureFromTrace(fixture.title, fixture.record, decided.trace).expect;
  return { ...fixture, place: undefined, isInVariant: true, source: undefined, expect: startsAfresh ? fresh : expect };
}
