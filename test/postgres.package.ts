/** Runs the two nightly jobs in the docs against a real PostgreSQL, which it starts on 127.0.0.1 and stops again. */
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { historyCaseload } from "./support/caseload";
import { CLI, cli, exec, parseLines, ROOT, scratch } from "./support/cli";

const blockOf = (page, file) =>
  readFileSync(join(ROOT, "docs", page), "utf8")
    .split(`file=${file}\n`)[1]
    .split("```")[0];

const cwd = scratch({
  "nightly.mjs": blockOf("library.md", "nightly.mjs"),
  "nightly.sh": blockOf("batch.md", "nightly.sh"),
  "die.cjs": "process.exit(1);",
});
const data = join(cwd, "server/data");
const env = { ...process.env, PGHOST: "127.0.0.1", PGUSER: "postgres", PGDATABASE: "postgres", PGPORT: "" };

function succeed(command, args, options = {}) {
  const { status, stdout, stderr } = exec(command, args, { cwd, env, ...options });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

const sql = (input) =>
  succeed("psql", ["-XAtq", "-v", "ON_ERROR_STOP=1"], { input, env: { ...env, PGCLIENTENCODING: "UTF8" } });

/** PostgreSQL's server refuses to run as root. */
function server(program, ...args) {
  const path = join(succeed("pg_config", ["--bindir"]).trim(), program);
  return process.getuid() === 0 ? succeed("runuser", ["-u", "postgres", "--", path, ...args]) : succeed(path, args);
}

function freePort() {
  const probe = createServer();
  return new Promise((resolve) =>
    probe.listen(0, "127.0.0.1", () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    }),
  );
}

function load(records) {
  const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const asCell = (name, value) => (name !== "noticeGivenFor" && /^\d{4}-\d\d$/.test(value) ? `${value}-01` : value);
  const rows = records.map((record) =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [snakeCase(name), asCell(name, value)])),
  );
  sql(
    `INSERT INTO income_change SELECT * FROM json_populate_recordset(NULL::income_change, $$${JSON.stringify(rows)}$$)`,
  );
}

const rowsOf = (table, order = "id") => parseLines(sql(`SELECT row_to_json(t) FROM ${table} t ORDER BY ${order}`));
const everything = () => [rowsOf("result", "night, month, id"), rowsOf("income_change"), rowsOf("new_result")];

/** The household of docs/history.md. A raise is never proved, and then pay falls part of the way back. */
const BAKERY = {
  caseId: "B1042",
  sourceId: "bakery",
  program: "CF",
  changeReason: "Participant Provided - Written",
  periodStart: "2027-01",
  overIrt: false,
};
const RAISE = {
  ...BAKERY,
  id: "raise",
  reportDate: "2027-02-10",
  beginDate: "2027-03-01",
  previousAmount: 1200,
  newAmount: 1500,
};
const FALL = {
  ...BAKERY,
  id: "fall",
  reportDate: "2027-04-22",
  verifiedDate: "2027-04-22",
  beginDate: "2027-04-01",
  newAmount: 1400,
};

describe("on a PostgreSQL whose encoding is LATIN1", () => {
  beforeAll(async () => {
    mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
    symlinkSync(ROOT, join(cwd, "node_modules/edbc-apply-date"));
    symlinkSync(CLI, join(cwd, "node_modules/.bin/apply-date"));
    symlinkSync(join(ROOT, "node_modules/pg"), join(cwd, "node_modules/pg"));
    cli("freeze default -o frozen.json", { cwd });
    env.PATH = `${join(cwd, "node_modules/.bin")}:${env.PATH}`;
    env.PGPORT = String(await freePort());

    mkdirSync(join(cwd, "server"));
    chmodSync(cwd, 0o755);
    chmodSync(join(cwd, "server"), 0o777);
    server("initdb", "-D", data, "-U", "postgres", "-A", "trust", "-E", "LATIN1", "--no-locale", "--no-sync");
    const settings = `-p ${env.PGPORT} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
    server("pg_ctl", "-D", data, "-o", settings, "-l", join(cwd, "server/log"), "-w", "start");

    sql(readFileSync(join(ROOT, "docs/examples/postgres/tables.sql"), "utf8"));
  });
  afterAll(() => server("pg_ctl", "-D", data, "-m", "immediate", "-w", "stop"));
  beforeEach(() => sql("TRUNCATE result, income_change"));

  describe.each([
    ["sh", "nightly.sh"],
    [process.execPath, "nightly.mjs"],
  ])("%s %s", (command, script) => {
    const awkward = { PGOPTIONS: "-c datestyle=SQL,DMY -c timezone=Pacific/Auckland", TZ: "Asia/Tokyo" };
    const runNight = (night, month, more = {}) =>
      exec(command, [script, night, month], { cwd, env: { ...env, ...awkward, ...more } });
    const succeedOn = (night, month) => expect(runNight(night, month)).toMatchObject({ status: 0 });

    test("follows one household through three nights, and a night that is run twice changes nothing", () => {
      load([RAISE]);
      succeedOn("2027-02-10", "2027-03");
      load([FALL]);
      succeedOn("2027-04-25", "2027-04");
      const afterOneRun = everything();
      succeedOn("2027-04-25", "2027-04");
      expect(everything()).toEqual(afterOneRun);
      succeedOn("2027-05-25", "2027-06");

      // Notice on April 25 is too late for May. On May 25 it would be too late for June, had it not been stored.
      expect(rowsOf("result", "night, id")).toMatchObject([
        { night: "2027-02-10", id: "raise", status: "pending", noticedAmount: 1200 },
        { night: "2027-04-25", id: "fall", applyDate: "2027-06-01", comparedWith: 1200, noticedAmount: 1200 },
        { night: "2027-04-25", id: "raise", status: "pending" },
        { night: "2027-05-25", id: "fall", applyDate: "2027-06-01", noticedAmount: 1400 },
        { night: "2027-05-25", id: "raise", status: "pending" },
      ]);
      expect(rowsOf("income_change")).toMatchObject([
        { id: "fall", notice_given_for: "2027-06", notice_due_on: "2027-04-25" },
        { id: "raise", notice_given_for: null, notice_due_on: null },
      ]);
    });

    test("stores what run gives, for thousands of records and any id, and the same on a second run", () => {
      const ids = ['=1+1,"a"', "Peña", "#17", "a\\b"];
      const records = [...historyCaseload(2500, { changes: 1 })].map(({ runDate, benefitMonth, ...record }, index) => ({
        ...record,
        id: ids[index] ?? record.id,
        newAmount: index === 9 ? null : record.newAmount,
      }));
      load(records);
      succeedOn("2027-02-10", "2027-03");

      /** A result without its blanks, or its line, which depends on the order in which the records were sent. */
      const comparable = ({ line, night, month, ...result }) =>
        Object.fromEntries(Object.entries(result).filter(([, value]) => ![null, undefined, ""].includes(value)));
      const byId = (results) => Object.fromEntries(results.map((result) => [result.id, comparable(result)]));
      const ran = cli("run --history --run-date 2027-02-10 --benefit-month 2027-03", {
        input: JSON.stringify(records),
      });
      const expected = parseLines(ran.stdout).map((result) => ({
        ...result,
        warnings: result.warnings?.join(";"),
        errors: result.errors?.map(({ message }) => message).join(" "),
      }));
      expect(expected.filter(({ status }) => status === "applied").length).toBeGreaterThan(1000);
      expect(byId(rowsOf("result"))).toEqual(byId(expected));

      const afterOneRun = everything();
      succeedOn("2027-02-10", "2027-03");
      expect(everything()).toEqual(afterOneRun);
    });

    test("fails, and stores nothing, when Node dies at start-up with exit 1", () => {
      load([RAISE, FALL]);
      succeedOn("2027-04-25", "2027-04");
      sql("TRUNCATE result");
      expect(runNight("2027-04-25", "2027-04", { NODE_OPTIONS: `--require ${join(cwd, "die.cjs")}` }).status).toBe(1);
      expect(rowsOf("result")).toEqual([]);
    });

    test("fails, and stores nothing, when too many records are errors", () => {
      const broken = Array.from({ length: 101 }, (_, index) => ({
        ...RAISE,
        id: `x${index}`,
        caseId: `X${index}`,
        newAmount: null,
      }));
      load([RAISE, FALL, ...broken]);
      const before = everything();
      expect(runNight("2027-04-25", "2027-04").status).toBe(1);
      expect(everything()).toEqual(before);
    });
  });
});
