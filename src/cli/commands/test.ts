import { writeWhole } from "../../files/output/sink";
import { refuseOverwrite } from "../../files/output/targets";
import { loadRuleSet } from "../../ruleset/load";
import { ApplyDateError } from "../../support/errors";
import { pluralize } from "../../support/text";
import { changedFrom, measureCoverage } from "../../testing/coverage";
import { findProject, inputsOf } from "../../testing/find-fixtures";
import { type FixtureRun, failureLines, fixturePlace, hasFailed, runFixtures } from "../../testing/fixtures";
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

const coversOf = ({ baseRules, ruleSet }: Suite) =>
  baseRules && changedFrom(loadRuleSet(baseRules).definition, ruleSet.definition);

function caseOf(run: FixtureRun): JunitCase {
  const { title, place, row } = run.fixture;
  const isError = !run.decided || !!row?.expectationErrors.length;
  return { name: title, file: place?.file ?? "", line: place?.line ?? 0, failure: failureLines(run), isError };
}

const MAX_GAPS_LISTED = 5;

/** `isBrief` leaves out the list of what is not covered, which would bury a failure. */
function coverageLines(suite: Suite, runs: FixtureRun[], isBrief: boolean): string[] {
  const { rules, conditions, missing } = measureCoverage(suite.ruleSet, runs, coversOf(suite));
  const lacking = (kind: string): number => missing.filter(({ of }) => of === kind).length;
  const gaps = missing.slice(0, MAX_GAPS_LISTED).map(({ place, text }) => `${lineOf(place)}${text}`);
  if (missing.length > gaps.length)
    gaps.push(`And ${missing.length - gaps.length} more, which are listed as these are covered.`);
  return [
    ...(isBrief ? [] : gaps),
    `Coverage${suite.baseRules ? " of what the variant changes" : ""}: ${rules - lacking("rule")} of ${rules} rules and warnings reached; ${conditions - lacking("condition")} of ${conditions} conditions seen both true and false.`,
  ];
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
  const suites = await Promise.all(
    read
      .filter(({ fixtures }) => fixtures.length > 0)
      .map(async (suite) => {
        const runs = await runFixtures(suite.ruleSet, suite.fixtures);
        return { suite, runs, cases: runs.map(caseOf) };
      }),
  );
  const none = `No fixtures were found in ${project.fixturesPath}.`;
  await report(suites.length > 0 ? suites.flatMap(({ cases }) => cases) : [notRun(none)]);

  const failed = suites.flatMap(({ runs }) => runs.filter(hasFailed));
  await print([
    ...failed.flatMap((run) => [
      `FAILED ${fixturePlace(run.fixture)}: ${run.fixture.title}`,
      ...indented(failureLines(run)),
      "",
    ]),
    ...read.flatMap(({ unread }) => unread.map((why) => `Not read: ${why}`)),
    ...project.skipped.map(
      (name) => `Skipped the fixtures of the variant ${name}: these rules have none of that name.`,
    ),
    ...suites.flatMap(({ suite, runs }) => [
      ...coverageLines(suite, runs, failed.length > 0),
      `${pluralize(runs.length, "fixture")} from ${suite.folder} on ${suite.name} (${suite.ruleSet.hash}): ${runs.filter((run) => !hasFailed(run)).length} passed, ${runs.filter(hasFailed).length} failed.`,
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

export function test(path: string | undefined, options: TestOptions): Promise<number> {
  const { junit } = options;
  let isReported = false;
  const report = async (cases: JunitCase[]): Promise<void> => {
    isReported = true;
    if (junit !== undefined) await writeWhole(junit, junitXml(cases));
  };
  return reportingFaults(() =>
    runSuites(path, options, report).catch(async (error) => {
      // If no new report were written, a CI server would show yesterday's, which may be green.
      if (error instanceof ApplyDateError && !isReported && junit !== undefined && isReportOrNothing(junit))
        await report([notRun(error.message)]);
      throw error;
    }),
  );
}
