import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { caseload, countyRules, ndjsonLine } from "../support/caseload";
import { CLI, cli, exec, parseLines, scratch, start } from "../support/cli";
import { RAISE } from "../support/records";

const line = ndjsonLine(RAISE);
const withEarlier = () => scratch({ "in.ndjson": line.repeat(5000), "out.ndjson": "earlier" });

function expectUntouched(cwd) {
  expect(readdirSync(cwd).sort()).toEqual(["in.ndjson", "out.ndjson"]);
  expect(readFileSync(join(cwd, "out.ndjson"), "utf8")).toBe("earlier");
}

test("the summary adds up, as text and as JSON, and holds no record's values", () => {
  const changes = [
    {},
    { program: "CW", beginDate: "2020-03-02", runDate: null },
    { program: "GR" },
    { beginDate: "secret" },
  ];
  const cwd = scratch({
    "in.ndjson": changes.map((change) => ndjsonLine({ ...RAISE, reportDate: "2020-02-26", ...change })).join(""),
  });
  const { status, stdout, stderr } = cli("sweep in.ndjson --run-date 2020-02-25 --summary summary.json", { cwd });
  expect(JSON.parse(readFileSync(join(cwd, "summary.json"), "utf8"))).toEqual({
    read: 4,
    decided: 2,
    errors: 1,
    notSelected: 1,
    byApplyReason: { "Mid Period - Negative": 1, "Mid Period - Held": 1 },
    byWarning: { "reported-after-run": 2 },
    byErrorField: { beginDate: 1 },
    byStatus: { applied: 1, held: 1 },
    runDate: "2020-02-25",
    version: expect.any(String),
    ruleSet: parseLines(stdout)[0].ruleSet,
    benefitMonth: "2020-03",
    noticeDeadline: "2020-02-19",
    pastDeadline: true,
    appliedAfterMonth: 1,
  });
  expect(stderr).toMatch(
    /past 2020-02-19.*4 records read = 2 decided \+ 1 error \+ 1 not selected.*Errors by field:\n {2}1 {2}beginDate\n1 record got an Apply Date after 2020-03/s,
  );
  expect([status, stderr.includes("secret")]).toEqual([1, false]);
});

test("the sweep's programs are data", () => {
  const cwd = scratch({ "relief.json": { extends: "default", parameters: { sweepPrograms: ["GR"] } } });
  const input = line + ndjsonLine({ ...RAISE, program: "GR" });
  expect(parseLines(cli("sweep --run-date 2020-02-10 --rules relief.json", { cwd, input }).stdout)).toMatchObject([
    { program: "GR" },
  ]);
});

test("-o replaces an earlier file whole, and keeps its permissions", () => {
  const cwd = withEarlier();
  chmodSync(join(cwd, "out.ndjson"), 0o600);
  expect(cli("run in.ndjson -o out.ndjson", { cwd }).status).toBe(0);
  expect(parseLines(readFileSync(join(cwd, "out.ndjson"), "utf8"))).toHaveLength(5000);
  expect([statSync(join(cwd, "out.ndjson")).mode & 0o777, readdirSync(cwd).length]).toEqual([0o600, 2]);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s gives one line and leaves the earlier file alone", async (signal, status) => {
  const cwd = withEarlier();
  const { child, ended } = start("run -o out.ndjson", { cwd });
  child.stdin.write(line);
  while (!readdirSync(cwd).some((name) => name.endsWith(".tmp") && statSync(join(cwd, name)).size > 0)) await sleep(20);
  expect(readFileSync(join(cwd, "out.ndjson"), "utf8")).toBe("earlier");
  child.kill(signal);
  expect(await ended).toEqual({ status, stderr: expect.stringMatching(new RegExp(`^Stopped by ${signal}.*\\n$`)) });
  expectUntouched(cwd);
});

test("a write that fails half way gives one line and leaves the earlier file alone", () => {
  const cwd = withEarlier();
  const ran = exec("sh", ["-c", 'ulimit -f 500; exec "$0" "$1" run in.ndjson -o out.ndjson', process.execPath, CLI], {
    cwd,
  });
  expect(ran).toMatchObject({ status: 2, stderr: expect.stringMatching(/^Cannot write out\.ndjson: .*\n$/) });
  expectUntouched(cwd);
});

(existsSync("/dev/full") ? test : test.skip)("a full disk is named, behind -o, --summary or standard output", () => {
  const cwd = withEarlier();
  const full = { status: 2, stderr: expect.stringMatching(/^Cannot write .*: the disk is full\..*\n$/) };
  expect(cli("run in.ndjson -o /dev/full", { cwd })).toMatchObject(full);
  expect(cli("run in.ndjson -o out.ndjson --summary /dev/full", { cwd })).toMatchObject(full);
  expect(cli("run in.ndjson", { cwd, stdio: ["pipe", openSync("/dev/full", "w"), "pipe"] })).toMatchObject(full);
  expectUntouched(cwd);
});

test.each([
  ["run in.ndjson -o nowhere/out.ndjson", "its folder does not exist"],
  ["run in.ndjson -o out.ndjson --summary nowhere/s.json", "its folder does not exist"],
  ["run in.ndjson -o .", "it is a folder"],
  ["run in.ndjson -o out.ndjson --summary out.ndjson", "another output"],
  ["run -o out.ndjson", "never closed"],
  ["run in.ndjson -o results.csv.gz --format csv", "named as a compressed file"],
])("%s fails in one line", (args, words) => {
  const cwd = withEarlier();
  expect(cli(args, { cwd, input: `[${line},` })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`^.*${words}.*\\n$`)),
  });
  expectUntouched(cwd);
});

test("-o never overwrites the input, under any name", () => {
  const cwd = scratch({ "in.ndjson": line });
  const path = join(cwd, "in.ndjson");
  symlinkSync(path, join(cwd, "soft"));
  linkSync(path, join(cwd, "hard"));
  const runs = ["-o ./in.ndjson", "-o soft", "-o hard", "--summary in.ndjson"].map((args) =>
    cli(`run in.ndjson ${args}`, { cwd }),
  );
  runs.push(cli("run -o in.ndjson", { cwd, input: undefined, stdio: [openSync(path, "r"), "pipe", "pipe"] }));
  for (const ran of runs) expect(ran).toMatchObject({ status: 2, stderr: expect.stringContaining("is an input") });
  expect(readFileSync(path, "utf8")).toBe(line);
});

test.each([
  "run --rules v.json -o",
  "diff default v.json --summary",
  "test --rules v.json --junit",
  "workbench --rules v.json -o",
])("%s never overwrites the rules", (args) => {
  const cwd = scratch({ "v.json": { extends: "default" } });
  expect(cli(`${args} v.json`, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("is an input") });
});

test("nor a file of the rules folder that a variant extends", () => {
  const cwd = scratch({ "v.json": { extends: "mine" } });
  cli("init mine", { cwd });
  const ran = cli("run --rules v.json -o mine/rules/irt.json", { cwd, input: line });
  expect(ran).toMatchObject({ status: 2, stderr: expect.stringContaining("is an input") });
});

test("a closed pipe ends quietly", async () => {
  const { child, ended } = start("run in.ndjson", { cwd: withEarlier() });
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 0, stderr: "" });
});

test("a slow reader holds back the input, and loses nothing", async () => {
  const { child, ended } = start("run");
  const [blocks, each] = [60, 500];
  let taken = 0;
  const feeding = (async () => {
    for (; taken < blocks; taken++) await new Promise((done) => child.stdin.write(line.repeat(each), done));
    child.stdin.end();
  })();
  await once(child.stdout, "readable");
  for (let before = -1; before !== taken; await sleep(400)) before = taken;
  expect(taken).toBeLessThan(blocks / 3);

  let results = 0;
  for await (const _ of createInterface({ input: child.stdout })) results++;
  await feeding;
  expect([results, (await ended).status]).toEqual([blocks * each, 0]);
});

test("each line on standard input is answered while the pipe stays open", async () => {
  const { child, ended } = start("run");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (text) => child.stdin.write(text) && JSON.parse((await answers.next()).value).status;
  expect([await ask(line), await ask("{broken\n"), await ask(line.replace("\n", "\r\n"))]).toEqual([
    "applied",
    "error",
    "applied",
  ]);
  child.stdin.end();
  expect((await ended).status).toBe(1);
});

test("a line far larger than the heap is refused without being held", async () => {
  const { child, ended } = start("run --input-format ndjson", {
    env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=48" },
  });
  const output = child.stdout.toArray();
  const megabyte = Buffer.alloc(2 ** 20, "x");
  for (let sent = 0; sent < 200; sent++) await new Promise((done) => child.stdin.write(megabyte, done));
  child.stdin.end(`\n${line}`);
  expect(parseLines((await output).join(""))).toMatchObject([{ line: 1, status: "error" }, { status: "applied" }]);
  expect((await ended).status).toBe(1);
});

test("a file cut into parts gives the same results, but for an error's line", () => {
  const lines = [...caseload(3000)].map(ndjsonLine);
  const results = (some) =>
    parseLines(cli("run", { input: some.join("") }).stdout).map(({ line: _, ...result }) => result);
  const whole = results(lines);
  expect(whole).toHaveLength(3000);
  expect([lines.slice(0, 1), lines.slice(1, 1700), lines.slice(1700)].flatMap(results)).toEqual(whole);
});

const shell = (command, cwd) =>
  exec("sh", ["-c", command.replaceAll("apply-date", `"${process.execPath}" "${CLI}"`)], { cwd });

test.each([
  ["-o /dev/stdout >> log", ["earlier", "applyDate"]],
  ["--summary /dev/stdout >> log", ["earlier", "applyDate", "decided"]],
  ["-o /dev/stdout --summary /dev/stderr >> log 2>&1", ["earlier", "applyDate", "decided", "record read"]],
  ["-o /dev/fd/3 3>> log", ["earlier", "applyDate"]],
  ["-o log 2>> log", ["earlier", "applyDate", "record read"]],
])("%s writes to the stream, and loses nothing in its file", (args, words) => {
  const cwd = scratch({ "in.ndjson": line, log: "earlier\n" });
  expect(shell(`apply-date run in.ndjson ${args}`, cwd).status).toBe(0);
  expect(readFileSync(join(cwd, "log"), "utf8")).toMatch(new RegExp(words.join(".*"), "s"));
});

(process.getuid?.() === 0 ? test : test.skip)("a replaced file keeps its owner and group", () => {
  const cwd = withEarlier();
  chownSync(join(cwd, "out.ndjson"), 1234, 5678);
  expect(cli("run in.ndjson -o out.ndjson", { cwd }).status).toBe(0);
  expect(statSync(join(cwd, "out.ndjson"))).toMatchObject({ uid: 1234, gid: 5678 });
});

test("a link is followed to a file that is not there yet, and a killed run's draft is not in the way", () => {
  const cwd = scratch({ "in.ndjson": line });
  symlinkSync("today.ndjson", join(cwd, "latest"));
  // exec keeps the shell's process id, as a container keeps one from night to night.
  expect(shell("touch .today.ndjson.$$.tmp; exec apply-date run in.ndjson -o latest", cwd).status).toBe(0);
  expect([
    lstatSync(join(cwd, "latest")).isSymbolicLink(),
    parseLines(readFileSync(join(cwd, "today.ndjson"), "utf8")).length,
  ]).toEqual([true, 1]);
});

test("a named pipe gets every result, however late its reader comes", () => {
  const cwd = withEarlier();
  expect(shell("mkfifo pipe; apply-date run in.ndjson -o pipe & sleep 1; wc -l < pipe; wait $!", cwd)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("5000"),
  });
});

test.each([
  ["a named pipe with no reader", "run in.ndjson --summary pipe -o out.ndjson"],
  ["a named pipe with no writer", "run pipe -o out.ndjson"],
  ["thousands of rules", "run in.ndjson --rules many.json -o out.ndjson"],
  ["a proof", "diff default calfresh-2026 -o out.ndjson"],
])("%s does not deafen a job to SIGTERM", async (_, args) => {
  const cwd = withEarlier();
  shell("mkfifo pipe", cwd);
  if (args.includes("many")) {
    writeFileSync(join(cwd, "many.json"), JSON.stringify(countyRules(3000)));
    writeFileSync(
      join(cwd, "in.ndjson"),
      [...caseload(3000, { counties: 3000 })].map((record) => ndjsonLine({ ...record, program: "GR" })).join(""),
    );
  }
  const { child, ended } = start(args, { cwd });
  while (!readdirSync(cwd).some((name) => name.endsWith(".tmp"))) await sleep(20);
  child.kill("SIGTERM");
  expect((await ended).stderr).toMatch(/Stopped by SIGTERM.*\n$/);
  expect([
    readdirSync(cwd).filter((name) => name.endsWith(".tmp")),
    readFileSync(join(cwd, "out.ndjson"), "utf8"),
  ]).toEqual([[], "earlier"]);
});

test("a named pipe that is refused ends the job, though its writer stays", async () => {
  const cwd = scratch({});
  shell("mkfifo pipe", cwd);
  const writer = openSync(join(cwd, "pipe"), "r+");
  writeFileSync(writer, `id,remark\n${"1,no record\n".repeat(200)}`);
  const ending = await start("run pipe", { cwd }).ended.finally(() => closeSync(writer));
  expect(ending).toMatchObject({ status: 2, stderr: expect.stringContaining("has no header") });
});

test.each(["run .", "run < ."])("%s is told that it is a folder", (args) => {
  expect(shell(`apply-date ${args}`, scratch({}))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("it is a folder"),
  });
});
