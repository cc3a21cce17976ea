/** `npm run bench`. Each bar is a ratio of two times from this one run. It needs about 4 GB of temporary disk. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { factsIn } from "../../src/ruleset/model";
import { createDecider } from "../../src/runner/decider";
import { createEngine, engineRules, factsByName } from "../../src/runner/engine";
import { entryOf } from "../../src/runner/entry";
import { caseload, writeCaseload } from "../support/caseload";

const [STATE, TENTH, FILE, DIFF, PLAIN] = [3_400_000, 340_000, 1_700_000, 100_000, 5_000];
const ROUNDS = 5;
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
const runArgs = (input, format = "ndjson") => ["dist/cli.js", "run", input, "--format", format, "-o", out];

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

/** The engine at its best: one Engine for the rules and one for the warnings, with every derived fact handed to it. */
async function inProcess() {
  const records = [...caseload(TENTH)];
  const ruleSet = readRuleSet("default");
  const { trace } = createDecider(ruleSet);
  const { rules, warnings } = ruleSet;
  const read = new Set(
    [...rules, ...warnings].flatMap(({ when }) => factsIn(when)).filter(({ origin }) => origin !== "literal"),
  );
  const unreached = new Set(ruleSet.rules);
  const prepared = [];
  for (const record of records) {
    const { facts, rule } = await trace(entryOf(record, 1));
    unreached.delete(rule);
    if (prepared.length < PLAIN) prepared.push(factsByName(read, facts));
  }
  if (unreached.size > 0) throw new Error(`The caseload misses ${[...unreached].map(({ json }) => json.name)}`);

  const engines = [rules, warnings].map((each) => createEngine(engineRules(each), ruleSet.notice));
  // The decision stops at the first rule that fits; every warning is tried.
  engines[1].removeAllListeners("success");
  const plain = await timed(async () => {
    for (const facts of prepared) for (const engine of engines) await engine.run(facts);
  });
  const runner = await require(resolve("dist/index.js")).createRunner();
  const ours = await timed(async () => {
    for await (const _ of runner.determineAll(records));
  });
  show("plain json-rules-engine", PLAIN, plain);
  show("determineAll, from a cold cache", TENTH, ours);
  return TENTH / ours / (PLAIN / plain);
}

function fileToFile() {
  const [ndjson, csv] = ["ndjson", "csv"].map((format) => writeCaseload(join(folder, `file.${format}`), FILE));
  node(...runArgs(ndjson));
  const lineLength = Math.round(statSync(out).size / FILE);
  const [floor, run, runCsv] = race([
    ["test/bench/floor.cjs", ndjson, out, lineLength],
    runArgs(ndjson),
    runArgs(csv, "csv"),
  ]);
  show(`floor: parse, and print ${lineLength} bytes`, FILE, floor);
  show("run, NDJSON to NDJSON", FILE, run);
  show("run, CSV to CSV", FILE, runCsv);
  for (const path of [ndjson, csv]) rmSync(path);
  return { overFloor: run / floor, csvOverNdjson: runCsv / run };
}

function wholeState() {
  const [tenth, state] = [TENTH, STATE].map((count) => {
    const measured = node(
      "--require",
      resolve("test/bench/peak.cjs"),
      ...runArgs(writeCaseload(join(folder, "state.ndjson"), count)),
    );
    show(`run, ${whole(count)} records, peak ${whole(measured.megabytes)} MB`, count, measured.seconds);
    return measured;
  });
  return { peak: state.megabytes, perRecord: state.seconds / STATE / (tenth.seconds / TENTH) };
}

function small() {
  const some = writeCaseload(join(folder, "diff.ndjson"), DIFF);
  const [run, diff] = race([runArgs(some), ["dist/cli.js", "diff", "before-ca-207497", "default", some, "-o", out]]);
  show("diff before-ca-207497 default", DIFF, diff);
  const [empty, one] = race(
    [
      ["-e", "0"],
      ["dist/cli.js", "run", writeCaseload(join(folder, "one.ndjson"), 1)],
    ],
    21,
  );
  console.log(`one record from a cold start: ${whole(one * 1000)} ms; node -e 0: ${whole(empty * 1000)} ms`);
  const [check] = race([["dist/cli.js", "check", "default"]], 3);
  return { diffOverRun: diff / run, coldStart: one / empty, check };
}

async function main() {
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
  const measured = { overPlain: await inProcess(), ...fileToFile(), ...wholeState(), ...small() };
  const bars = [
    ["determineAll / plain engine", measured.overPlain, ">=", 30],
    ["run NDJSON / floor", measured.overFloor, "<=", 2],
    ["run CSV / run NDJSON", measured.csvOverNdjson, "<=", 1],
    ["peak MB, whole state", measured.peak, "<=", 250],
    ["time a record, whole state / a tenth", measured.perRecord, "<=", 1],
    ["cold start / node -e 0", measured.coldStart, "<=", 6],
    ["diff / run", measured.diffOverRun, "<=", 3],
    ["check, seconds", measured.check, "<=", 10],
  ];
  console.log();
  for (const [what, value, side, bar] of bars) {
    const met = side === ">=" ? value >= bar : value <= bar;
    console.log(`${what.padEnd(44)}${value.toFixed(2).padStart(7)}  ${met ? "meets" : "MISSES"} ${side} ${bar}`);
    if (!met) process.exitCode = 1;
  }
}

main();
