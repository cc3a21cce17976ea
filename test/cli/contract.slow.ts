/** The schemas that `schema` prints, held against what `run` really takes and gives. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { version } from "../../package.json";
import { caseload, historyCaseload, ndjsonLine } from "../support/caseload";
import { cli, parseLines, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { described, KERN } from "../support/rules";

const cwd = scratch({
  "own.json": {
    ...KERN,
    facts: { rise: described({ difference: ["newAmount", "amountBefore"] }) },
    results: { rise: described({ type: "money" }) },
  },
});
const compile = (args) => new Ajv({ strict: true }).compile(JSON.parse(cli(`schema ${args}`, { cwd }).stdout));
const run = (args, records) => cli(`run ${args}`, { cwd, input: records.map(ndjsonLine).join("") });
const summary = () => JSON.parse(readFileSync(join(cwd, "summary.json"), "utf8"));
const BROKEN = { ...RAISE, newAmount: null };

test.each([
  ["--rules default", [...caseload(500)]],
  ["--rules calfresh-2026", [...caseload(500, { in2026: true })]],
  ["--rules own.json", [...caseload(500)].map((record) => ({ ...record, county: "Kern" }))],
  ["--history", [...historyCaseload(500)]],
])("with %s, real records, results and summaries fit", (options, records) => {
  const [isRecord, isResult, isSummary] = ["record", "result", "summary"].map((kind) => compile(`${kind} ${options}`));
  const results = parseLines(run(`${options} --summary summary.json`, [...records, BROKEN]).stdout);
  expect(records.filter((record) => !isRecord(JSON.parse(JSON.stringify(record))))).toEqual([]);
  expect(results.filter((result) => !isResult(result))).toEqual([]);
  expect(results.at(-1).status).toBe("error");
  expect(isSummary(summary())).toBe(true);
  // Every key that is written is one that the schema insists on.
  const without = (json, key) => ({ ...json, [key]: undefined });
  for (const result of [results[0], results.at(-1)]) {
    expect(Object.keys(result).filter((key) => isResult(without(result, key)))).toEqual([]);
  }
  expect(Object.keys(summary()).filter((key) => isSummary(without(summary(), key)))).toEqual([]);
});

test("a record fits the schema if the runner takes it, and not if it refuses it", () => {
  const good = [{}, { program: "MC", changeReason: null }, { verifiedDate: "9999-12-31" }, { id: 7, county: null }];
  const bad = [
    { changeReason: null },
    { program: "XX" },
    { county: "Mono" },
    { newAmount: -1 },
    { householdSize: 2.5 },
    { beginDate: "9999-12-31" },
    { beginDate: "2020-13-01" },
    { verifiedDate: "1970-01-01" },
  ];
  const records = [...good, ...bad].map((change) => ({ ...RAISE, ...change }));
  const expected = [...good.map(() => true), ...bad.map(() => false)];
  const isRecord = compile("record --rules own.json");
  expect(records.map((record) => isRecord(record))).toEqual(expected);
  expect(parseLines(run("--rules own.json", records).stdout).map(({ status }) => status !== "error")).toEqual(expected);
});

test("the summary says what was run, and with what", () => {
  const records = [RAISE, RAISE, { ...RAISE, verifiedDate: null }, BROKEN];
  run("--summary summary.json --run-date 2/10/2020", records);
  expect(summary()).toMatchObject({ version, runDate: "2020-02-10", benefitMonth: null });
  expect(summary().byStatus).toEqual({ applied: 2, pending: 1 });
});

test.each(["run", "sweep"])("%s --max-errors passes up to that many errors, and writes every result", (command) => {
  const input = [BROKEN, BROKEN, RAISE].map(ndjsonLine).join("");
  const ran = ["2", "1", "few"].map((most) => cli(`${command} --run-date 2020-02-10 --max-errors ${most}`, { input }));
  expect(ran.map(({ status, stdout }) => [status, parseLines(stdout).length])).toEqual([
    [0, 3],
    [1, 3],
    [2, 0],
  ]);
});
