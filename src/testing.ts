/** `edbc-apply-date/testing`: fixtures as single tests, for any test framework. docs/fixtures.md shows it in use. */

import { checkOptions } from "./runner/settings";
import { ApplyDateError } from "./support/errors";
import { findProject } from "./testing/find-fixtures";
import { testsOf } from "./testing/single-tests";
import type { FixtureTest, FixtureTestOptions } from "./testing/types";

export type { FixtureTest, FixtureTestOptions };

/**
 * One test for each JSON fixture, and one for each sheet. It finds fixtures and rules as the `test` command does. It is
 * synchronous, because jest collects tests that way, and it throws if it finds no fixtures.
 */
export function fixtureTests(options?: FixtureTestOptions): FixtureTest[] {
  const { fixtures, rules } = checkOptions(options, ["fixtures", "rules"]);
  const project = findProject(pathOption("rules", rules), pathOption("fixtures", fixtures));
  const tests = project.groups.flatMap((group) => testsOf(group, project.groups.length > 1));
  if (tests.length === 0) throw new ApplyDateError("usage", `No fixtures were found in ${project.fixturesPath}.`);
  return tests;
}

function pathOption(name: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  throw new ApplyDateError("usage", `The option ${name} must be a path or a name.`);
}
