/** `npm run bench`. Each bar is a ratio of two times from this one run. It needs about 4 GB of temporary disk. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { createDecider } from "../../src/runner/decider";
import { createEngine, toEngineFacts } from "../../src/runner/engine";
import { withHistory } from "../../src/runner/history/history";
import { recordFromObject } from "../../src/runner/record";
import {
  caseload,
  countyRules,
  cutoffsByCounty,
  historyCaseload,
  valuesByCounty,
  writeCaseload,
} from "../support/caseload";
import { createPostgres } from "../support/postgres";

const [STATE, TENTH, FILE, DIFF, PLAIN] = [3_400_000, 340_000, 1_700_000, 100_000, 5_000];
const ROUNDS = 3;
const SHIPPED = ["default", "calfresh-2026"];
const folder = mkdtempSync(join(tmpdir(), "apply-date-bench-"));
const out = join(folder, "out");
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const whole = (number) => Math.round(number).toLocaleString("en-US");
const show = (what, count, seconds) =>
  console.log(
    `${what.padEnd(44)}${seconds.toFixed(2).padStart(7)} s${whole(count / seconds).padStart(12)} records a second`,
  );

function node(...args) {
  rmSync(out, { force: true });
  // Extra certificates slow every start of Node, and would flatter the cold-start ratio.
  const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, args, { env, stdio: ["ignore", "ignore", "pipe", "pipe"] });
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} failed: ${output[2]}`);
  return { seconds: (performance.now() - started) / 1000, megabytes: Number(output[3]) / 1024 };
}
const job = (command, input, { rules = "default", format = "ndjson" } = {}) => [
  "dist/cli.js",
  command,
  input,
  "--rules",
  rules,
  "--format",
  format,
  "-o",
  out,
];
const measured = (args) => node("--require", resolve("test/bench/peak.cjs"), ...args);

/** The median time of each job. They take turns, so that a busy moment falls on all alike. */
function race(jobs, rounds = ROUNDS) {
  const times = Array.from({ length: rounds }, () => jobs.map((args) => node(...args).seconds));
  return jobs.map((_, job) => median(times.map((round) => round[job])));
}

async function timed(job) {
  const started = performance.now();
  await job();
  return (performance.now() - started) / 1000;
}

const bars = [];
const atMost = (bar, what, value) => bars.push([what, value, "<=", bar]);

/** The engine at its best: one Engine for the rules and one for the warnings, with every derived fact handed to it. */
async function inProcess(name) {
  const records = [...caseload(TENTH, { in2026: name !== "default" })];
  const ruleSet = readRuleSet(name);
  const { trace } = createDecider(ruleSet);
  const { rules, warnings } = ruleSet;
  const unreached = new Set(rules);
  const prepared = [];
  for (const record of records) {
    const { facts, rule } = await trace(recordFromObject(ruleSet.fields, record));
    unreached.delete(rule);
    if (prepared.length < PLAIN) prepared.push(toEngineFacts([...rules, ...warnings], facts));
  }
  if (unreached.size > 0) throw new Error(`The caseload misses ${[...unreached].map(({ json }) => json.name)}`);

  const engines = [rules, warnings].map((each) => createEngine(each));
  // The decision stops at the first rule that fits; every warning is tried.
  engines[0].on("success", () => void engines[0].stop());
  const plain = await timed(async () => {
    for (const facts of prepared) for (const engine of engines) await engine.run(facts);
  });
  const runner = await require(resolve("dist/index.js")).createRunner({ rules: name });
  const ours = await timed(async () => {
    for await (const _ of runner.determineAll(records));
  });
  show("plain json-rules-engine", PLAIN, plain);
  show("determineAll, from a cold cache", TENTH, ours);
  bars.push([`${name}: determineAll / plain engine`, TENTH / ours / (PLAIN / plain), ">=", 30]);
}

/** The same records as the pg driver gives them: snake_case keys, a Date for a day, amounts as text, and padding. */
function asDatabaseRow(record) {
  const cell = (name, value) => {
    if (/^\d{4}-\d\d/.test(value) && name !== "id") return new Date(`${`${value}-01`.slice(0, 10)}T00:00`);
    if (typeof value === "number" && name !== "householdSize") return value.toFixed(2);
    return name === "program" ? value.padEnd(4) : value;
  };
  const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [snakeCase(name), cell(name, value)]));
}

async function flexibleInput() {
  const strict = [...caseload(TENTH)];
  const records = { strict, flexible: strict.map(asDatabaseRow) };
  const times = { strict: [], flexible: [] };
  const applied = {};
  for (let round = 0; round < 5; round++) {
    for (const input of Object.keys(times)) {
      const runner = await require(resolve("dist/index.js")).createRunner({ input });
      applied[input] = 0;
      const count = async () => {
        for await (const { status } of runner.determineAll(records[input])) if (status === "applied") applied[input]++;
      };
      times[input].push(await timed(count));
    }
  }
  if (applied.strict !== applied.flexible) throw new Error("The two styles of input gave different results");
  atMost(1.5, "determineAll: flexible input / strict", median(times.flexible) / median(times.strict));
}

function fileToFile(rules) {
  const [ndjson, csv] = ["ndjson", "csv"].map((format) =>
    writeCaseload(join(folder, `file.${format}`), FILE, { in2026: rules !== "default" }),
  );
  node(...job("run", ndjson, { rules }));
  const lineLength = Math.round(statSync(out).size / FILE);
  const [floor, run, runCsv] = race(
    [
      ["test/bench/floor.cjs", ndjson, out, lineLength],
      job("run", ndjson, { rules }),
      job("run", csv, { rules, format: "csv" }),
    ],
    5,
  );
  show(`floor: parse, and print ${lineLength} bytes`, FILE, floor);
  show("run, NDJSON to NDJSON", FILE, run);
  show("run, CSV to CSV", FILE, runCsv);
  for (const path of [ndjson, csv]) rmSync(path);
  atMost(2.6, `${rules}: run NDJSON / floor`, run / floor);
  atMost(1, `${rules}: run CSV / run NDJSON`, runCsv / run);
}

/**
 * The mean time of a job that is run so many times. Each output is kept until the last is done. Memory and disks are
 * slower to fill than to reuse, so a small job would otherwise have an advantage over a large one.
 */
function repeated(args, times) {
  const kept = Array.from({ length: times }, (_, index) => `${out}-${index}`);
  const runs = kept.map((path) => {
    const run = measured(args);
    renameSync(out, path);
    return run;
  });
  for (const path of kept) rmSync(path);
  return {
    seconds: runs.reduce((sum, { seconds }) => sum + seconds, 0) / times,
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  };
}

function wholeState(rules) {
  const counts = [TENTH, STATE];
  const inputs = counts.map((count) =>
    writeCaseload(join(folder, `state-${count}.ndjson`), count, { in2026: rules !== "default" }),
  );
  const rounds = Array.from({ length: ROUNDS }, () =>
    inputs.map((input, index) => repeated(job("run", input, { rules }), STATE / counts[index])),
  );
  const [tenth, state] = counts.map((count, index) => {
    const seconds = median(rounds.map((round) => round[index].seconds));
    const megabytes = Math.max(...rounds.map((round) => round[index].megabytes));
    show(`run, ${whole(count)} records, peak ${whole(megabytes)} MB`, count, seconds);
    return { megabytes, perRecord: seconds / count };
  });
  for (const path of inputs) rmSync(path);
  atMost(250, `${rules}: peak MB, whole state`, state.megabytes);
  atMost(1, `${rules}: time a record, state / a tenth`, state.perRecord / tenth.perRecord);
}

function small(rules) {
  const some = writeCaseload(join(folder, "diff.ndjson"), DIFF, { in2026: rules !== "default" });
  const old = rules === "default" ? "before-ca-207497" : "default";
  const [run, diff] = race([job("run", some, { rules }), ["dist/cli.js", "diff", old, rules, some, "-o", out]]);
  show(`diff ${old} ${rules}`, DIFF, diff);
  const [empty, one] = race(
    [
      ["-e", "0"],
      ["dist/cli.js", "run", writeCaseload(join(folder, "one.ndjson"), 1), "--rules", rules],
    ],
    21,
  );
  console.log(`one record from a cold start: ${whole(one * 1000)} ms; node -e 0: ${whole(empty * 1000)} ms`);
  atMost(7, `${rules}: cold start / node -e 0`, one / empty);
  atMost(3, `${rules}: diff / run`, diff / run);
}

function checks(rules) {
  const { stdout } = spawnSync(process.execPath, ["dist/cli.js", "check", rules], { encoding: "utf8" });
  if (!/0 faults, 0 warnings.*proved/s.test(stdout)) throw new Error(`${rules} is not proved: ${stdout}`);
  const [quick, proof] = race([
    ["dist/cli.js", "check", rules, "--quick"],
    ["dist/cli.js", "check", rules],
  ]);
  atMost(10, `${rules}: check --quick, seconds`, quick);
  atMost(30, `${rules}: check, seconds`, proof);
}

function manyRules() {
  const input = writeCaseload(join(folder, "counties.ndjson"), TENTH, { counties: 1000 });
  const sets = [58, 100, 1000].map((count) => {
    const path = join(folder, `${count}.json`);
    writeFileSync(path, JSON.stringify(countyRules(count)));
    return path;
  });
  const fewCounties = writeCaseload(join(folder, "58.ndjson"), TENTH, { counties: 58 });
  const jobs = [
    job("run", fewCounties),
    ...sets.map((rules, index) => job("run", index === 0 ? fewCounties : input, { rules })),
  ];
  const times = race(jobs);
  for (const [index, count] of [0, 58, 100, 1000].entries())
    show(`run, with ${count} county rules`, TENTH, times[index]);
  atMost(3, "run: 58 county rules / none", times[1] / times[0]);
  atMost(10, "run: 1,000 county rules / 100", times[3] / times[2]);
  atMost(250, "peak MB, 1,000 county rules", measured(jobs[3]).megabytes);
}

function countyCutoffs() {
  const input = writeCaseload(join(folder, "58.ndjson"), TENTH, { counties: 58 });
  const rules = join(folder, "cutoffs.json");
  writeFileSync(rules, JSON.stringify(cutoffsByCounty(58)));
  const [none, some] = race([job("run", input), job("run", input, { rules })]);
  show("run, with cutoffs for 58 counties", TENTH, some);
  atMost(2, "run: cutoffs for 58 counties / none", some / none);
  const started = performance.now();
  const { status } = spawnSync(process.execPath, ["dist/cli.js", "check", rules, "--require-proof"]);
  if (status !== 0) throw new Error("The cutoffs for 58 counties are not proved");
  console.log(`check, with cutoffs for 58 counties: ${((performance.now() - started) / 1000).toFixed(1)} s`);
}

async function parallelRun() {
  const { trace, ruleSet } = createDecider(readRuleSet("before-ca-207497"));
  const lines = [];
  for (const record of caseload(TENTH)) {
    const { applyDate = null, applyReason = null } = (await trace(recordFromObject(ruleSet.fields, record))).result;
    lines.push(`${JSON.stringify({ ...record, expectedApplyDate: applyDate, expectedApplyReason: applyReason })}\n`);
  }
  const [tenth, state] = ["tenth", "state"].map((name) => join(folder, `${name}.ndjson`));
  writeFileSync(tenth, lines.join(""));
  for (let part = 0; part < STATE / TENTH; part++)
    writeFileSync(state, lines.join(""), { flag: part === 0 ? "w" : "a" });
  const [run, compare] = race([job("run", tenth), job("compare", tenth)]);
  show("compare", TENTH, compare);
  const [small, large] = [tenth, state].map((input) => measured(job("compare", input)).megabytes);
  console.log(`compare's peak: ${whole(small)} MB for a tenth, ${whole(large)} MB for the whole state`);
  atMost(2, "compare / run", compare / run);
  atMost(250, "compare: peak MB, whole state", large);
}

async function histories() {
  const { decide, ruleSet } = withHistory(createDecider(readRuleSet("default")));
  let twice = 0;
  for (const record of historyCaseload(DIFF)) {
    if ((await decide(recordFromObject(ruleSet.fields, record))).step?.earlierRun) twice++;
  }
  if (twice < DIFF / 3) throw new Error(`Only ${twice} of ${DIFF} records are decided twice`);

  const [some, state] = [FILE, STATE].map((count) =>
    writeCaseload(join(folder, `histories-${count}.ndjson`), count, { changes: 1 }),
  );
  const [plain, inSequence] = race([job("run", some), [...job("run", some), "--history"]], 9);
  show("run --history, a third decided twice", FILE, inSequence);
  atMost(1.8, "run --history / run", inSequence / plain);
  atMost(250, "peak MB, 3.4 million histories", measured([...job("run", state), "--history"]).megabytes);
  for (const path of [some, state]) rmSync(path);
}

/** Each household has two sources, and a raise in each. The tables are as just loaded, with no statistics. */
async function sampleHost() {
  const postgres = createPostgres();
  await postgres.start();
  Object.assign(process.env, postgres.env);
  const frozen = join(folder, "frozen.json");
  node("dist/cli.js", "freeze", "default", "-o", frozen);
  try {
    const [some, many] = [20_000, 200_000].map((count) => {
      postgres.newDatabase();
      process.env.PGDATABASE = postgres.env.PGDATABASE;
      postgres.sql(`\\i docs/examples/postgres/tables.sql
        INSERT INTO income_source SELECT 'B' || number, 'CF', source, 700 FROM generate_series(1, ${count}) number, unnest('{job,rent}'::text[]) source;
        INSERT INTO period SELECT DISTINCT case_id, program, current_date - 70, current_date + 110, 'ongoing', NULL::date FROM income_source;
        INSERT INTO income_change (case_id, program, source_id, change_reason, begin_date, report_date, verified_date, new_amount, over_irt)
        SELECT case_id, program, source_id, 'Other', current_date - 65, current_date - 60, current_date - 60, 900, true FROM income_source;`);
      const run = measured(["docs/examples/postgres/nightly.mjs", frozen]);
      const [{ months }] = postgres.rowsOf(
        "SELECT count(DISTINCT (case_id, benefit_month)) AS months FROM authorized_amount",
      );
      if (months !== 3 * count) throw new Error(`The sample host authorized ${months} months for ${count} cases`);
      show(`sample host, ${whole(count)} cases, peak ${whole(run.megabytes)} MB`, 6 * count, run.seconds);
      return run;
    });
    atMost(12, "sample host: 200,000 cases / 20,000", many.seconds / some.seconds);
    atMost(250, "sample host: peak MB", Math.max(some.megabytes, many.megabytes));
  } finally {
    postgres.stop();
  }
}

/** Ten times the work should take little more than ten times as long. */
function growth() {
  const saved = (name, json) => {
    writeFileSync(join(folder, name), JSON.stringify(json, null, 2));
    return join(folder, name);
  };
  const fixtures = [500, 5000].map((count) => {
    const cases = [...caseload(count)].map((record) => ({
      title: record.id,
      record: { ...record, program: "MC", periodEnd: null, priorApplyDate: null },
      expect: { status: "out-of-scope" },
    }));
    return ["dist/cli.js", "test", saved(`fixtures-${count}.json`, { cases })];
  });
  const values = [1, 10].map((years) => [
    "dist/cli.js",
    "check",
    saved(`values-${years}.json`, valuesByCounty(years)),
    "--quick",
  ]);
  for (const args of [...fixtures, ...values]) {
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== 0 || stdout.includes("Warning")) throw new Error(`${args.join(" ")} did not pass: ${stdout}`);
  }
  const [few, many, someValues, manyValues] = race([...fixtures, ...values]);
  atMost(12, "test: 5,000 fixtures / 500", many / few);
  atMost(12, "check --quick: 580 values / 58", manyValues / someValues);
}

async function shippedSets() {
  for (const rules of SHIPPED) {
    console.log(`\n${rules}`);
    for (const part of [inProcess, fileToFile, wholeState, small]) await part(rules);
  }
  console.log();
  for (const rules of [...SHIPPED, "before-ca-207497"]) checks(rules);
}

const PARTS = { shippedSets, manyRules, countyCutoffs, parallelRun, flexibleInput, histories, sampleHost, growth };

/** `npm run bench -- histories` runs only the parts that it names. */
async function main() {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
  const named = process.argv.slice(2);
  for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]();
  console.log();
  for (const [what, value, side, bar] of bars) {
    const met = side === ">=" ? value >= bar : value <= bar;
    console.log(`${what.padEnd(48)}${value.toFixed(2).padStart(7)}  ${met ? "meets" : "MISSES"} ${side} ${bar}`);
    if (!met) process.exitCode = 1;
  }
}

main();
