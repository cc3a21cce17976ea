import { writeWhole } from "../../files/output/sink";
import { refuseOverwrite } from "../../files/output/targets";
import { ApplyDateError } from "../../support/errors";
import { joinWords, pluralize } from "../../support/text";
import { type CoverageFilter, changedFrom, measureCoverage } from "../../testing/coverage";
import { findProject, inputsOf } from "../../testing/find-fixtures";
import {
  createFixtureRunner,
  type FixtureRun,
  failedOn,
  failureLines,
  fixturePlace,
  hasFailed,
} from "../../testing/fixtures";
import { isReportOrNothing, type JunitCase, junitXml } from "../../testing/junit";
import { mutate } from "../../testing/mutation";
import type { Suite } from "../../testing/suites";
import { readSuite } from "../../testing/suites";
import type { ReadOptions } from "../options";
import { suiteOptionsFrom } from "../options";
import { type ProofOptions, withProver } from "../proving";
import { caseLines, indented, lineOf, print, reportingFaults } from "../report";
import { warnOfUnusedFolder } from "../working-folder";

interface TestOptions extends ReadOptions, ProofOptions {
  rules?: string;
  junit?: string;
  mutate?: boolean;
}

/** A user's variant need cover only what it changes. A shipped rule set is what counties run, so it is covered whole. */
function coversOf({ ruleSet: { definition } }: Suite): CoverageFilter | undefined {
  return definition.base && !definition.isShipped ? changedFrom(definition.base, definition) : undefined;
}

async function runSuite(suite: Suite): Promise<{ suite: Suite; runs: FixtureRun[]; cases: JunitCase[] }> {
  const runFixture = createFixtureRunner(suite.ruleSet);
  const runs: FixtureRun[] = [];
  const cases: JunitCase[] = [];
  for (const fixture of suite.fixtures) {
    const started = performance.now();
    const run = await runFixture(fixture);
    const { title, place, row } = fixture;
    runs.push(run);
    cases.push({
      name: title,
      file: place?.file ?? "",
      line: place?.line ?? 0,
      ruleSet: suite.name,
      seconds: (performance.now() - started) / 1000,
      failure: failureLines(run),
      isError: !run.decided || !!row?.expectationErrors.length,
    });
  }
  return { suite, runs, cases };
}

function countLines(suite: Suite, runs: FixtureRun[]): string[] {
  const { name, rules, ruleSet, folders, droppedBy, notInherited } = suite;
  // What a base drops is that base's affair.
  const bases = rules.variants.slice(0, -1);
  const dropped = suite.dropped.filter(({ title }) => !bases.some((base) => base === droppedBy.get(title)));
  const failed = runs.filter(hasFailed).length;
  const from = folders.length > 0 ? ` from ${joinWords(folders)}` : "";
  const andDropped = dropped.length > 0 ? `, ${dropped.length} dropped` : "";
  return [
    ...notInherited.map(
      ({ path, files }) =>
        `Not run on ${name}: the ${pluralize(files.length, "file")} of ${path}. To inherit them, add "inheritFixtures": true to a file in ${folders[0]}.`,
    ),
    `${pluralize(runs.length, "fixture")}${from} on ${name} (${ruleSet.hash}): ${runs.length - failed} passed, ${failed} failed${andDropped}.`,
  ];
}

const MAX_GAPS_LISTED = 5;

/** `isBrief` leaves out the list of what is not covered, which would bury a failure. */
function coverageLines(suite: Suite, runs: FixtureRun[], isBrief: boolean): string[] {
  const covers = coversOf(suite);
  const { rules, conditions, missing } = measureCoverage(suite.ruleSet, runs, covers);
  const lacking = (kind: string): number => missing.filter(({ of }) => of === kind).length;
  const gaps = missing.slice(0, MAX_GAPS_LISTED).map(({ place, text }) => `${lineOf(place)}${text}`);
  if (missing.length > gaps.length)
    gaps.push(`And ${missing.length - gaps.length} more, which are listed as these are covered.`);
  const parts = [
    ...(rules > 0 ? [`${rules - lacking("rule")} of ${rules} rules and warnings reached`] : []),
    ...(conditions > 0
      ? [`${conditions - lacking("condition")} of ${conditions} conditions seen both true and false`]
      : []),
  ];
  if (parts.length === 0) return [];
  const summary = `Coverage${covers ? " of what the variant changes" : ""}: ${parts.join("; ")}.`;
  return isBrief ? [summary] : [...gaps, summary];
}

async function reportMutation(suite: Suite, options: ProofOptions): Promise<boolean> {
  const { mutants, tried, survivors } = await withProver(options, (analysis) =>
    mutate(suite.ruleSet, suite.fixtures, { ...analysis, covers: coversOf(suite) }),
  );
  const missed = survivors.filter(({ fixture }) => fixture);
  const unsettled = survivors.filter(({ fixture, isHarmless }) => !fixture && !isHarmless);
  const harmless = survivors.length - missed.length - unsettled.length;
  await print([
    ...(unsettled.length > 0
      ? [`No fixture notices these, and the search found no difference in ${pluralize(tried, "record")}:`]
      : []),
    ...indented(unsettled.map(({ place, description }) => `${lineOf(place)}${description}`)),
    ...missed.flatMap(({ place, description, fixture }) => [
      `MISSED ${lineOf(place)}${description}`,
      ...indented([
        "This case would notice it. It expects what the rules give now, so check it against policy:",
        ...caseLines(fixture ?? {}),
      ]),
    ]),
    `${pluralize(mutants, "slip")} in ${suite.name}: ${mutants - survivors.length} noticed, ${missed.length} missed, ${harmless} proved harmless, ${unsettled.length} with no difference found.`,
  ]);
  return missed.length === 0;
}

const notRun = (why: string): JunitCase => ({
  name: "The fixtures can be run",
  file: "",
  line: 0,
  ruleSet: "",
  seconds: 0,
  failure: why.split("\n"),
  isError: true,
});

async function runSuites(
  path: string | undefined,
  options: TestOptions,
  report: (cases: JunitCase[]) => Promise<void>,
): Promise<number> {
  if (path === undefined && options.rules === undefined) warnOfUnusedFolder();
  const project = findProject(options.rules, path);
  refuseOverwrite(
    inputsOf(project).filter((input) => !/\.xml$/i.test(input)),
    [options.junit],
  );
  const read: Suite[] = [];
  const suiteOptions = suiteOptionsFrom(options);
  for (const group of project.groups) read.push(await readSuite(group, suiteOptions));
  const suites = [];
  for (const suite of read) if (suite.fixtures.length > 0) suites.push(await runSuite(suite));
  const none = `No fixtures were found in ${project.fixturesPath}.`;
  await report(suites.length > 0 ? suites.flatMap(({ cases }) => cases) : [notRun(none)]);

  const failed = suites.flatMap(({ suite, runs }) => runs.filter(hasFailed).map((run) => ({ suite, run })));
  await print([
    ...failed.flatMap(({ suite, run }) => [
      `FAILED ${fixturePlace(run.fixture)}: ${run.fixture.title}`,
      ...indented([...failureLines(run), ...(suites.length > 1 ? [failedOn(suite.name)] : [])]),
      "",
    ]),
    ...[...new Set(read.flatMap(({ unread }) => unread))].map((why) => `Not read: ${why}`),
    ...project.notTested,
    ...read
      .filter(({ fixtures, dropped }) => fixtures.length === 0 && dropped.length > 0)
      .map(
        ({ name, dropped }) => `Not tested: ${name}, which drops all of its ${pluralize(dropped.length, "fixture")}.`,
      ),
    ...suites.flatMap(({ suite, runs }) => [
      ...coverageLines(suite, runs, failed.length > 0),
      ...countLines(suite, runs),
    ]),
    // The last line must not read "0 failed" when an earlier rule set's fixtures did fail.
    ...(suites.length > 1 && failed.length > 0 ? [`In all, ${pluralize(failed.length, "fixture")} failed.`] : []),
    ...(suites.length === 0 ? [none] : []),
    ...(failed.length > 0 && options.mutate ? ["Slips are tried only when every fixture passes."] : []),
  ]);
  if (failed.length > 0 || suites.length === 0) return 1;
  let exitCode = 0;
  for (const { suite } of options.mutate ? suites : []) {
    const noticesAll = await reportMutation(suite, options);
    if (!noticesAll) exitCode = 1;
  }
  return exitCode;
}

export async function test(path: string | undefined, options: TestOptions): Promise<number> {
  const { junit } = options;
  const mayReportFailure = junit !== undefined && isReportOrNothing(junit);
  let isReported = false;
  const report = async (cases: JunitCase[]): Promise<void> => {
    isReported = true;
    if (junit !== undefined) await writeWhole(junit, junitXml(cases));
  };
  return reportingFaults(() =>
    runSuites(path, options, report).catch(async (error) => {
      // If no new report were written, a CI server would show yesterday's, which may be green.
      if (error instanceof ApplyDateError && !isReported && mayReportFailure) await report([notRun(error.message)]);
      throw error;
    }),
  );
}
