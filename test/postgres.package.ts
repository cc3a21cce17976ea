/** Runs the two nightly jobs in the docs against a real PostgreSQL, which it starts on 127.0.0.1 and stops again. */
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { caseload } from "./support/caseload";
import { CLI, cli, exec, parseLines, ROOT, scratch } from "./support/cli";

const RUN_DATE = "2027-02-10";
const blockOf = (page, file) =>
  readFileSync(join(ROOT, "docs", page), "utf8")
    .split(`file=${file}\n`)[1]
    .split("```")[0];

// More than one batch of the cursor, with an id that a spreadsheet would run, and a record that is an error.
const records = [...caseload(2500)].map(({ runDate, benefitMonth, ...record }) => record);
records[0] = { ...records[0], id: '=1+1,"a"' };
records[1] = { ...records[1], newAmount: null };

const cwd = scratch({
  "nightly.mjs": blockOf("library.md", "nightly.mjs"),
  "nightly.sh": blockOf("batch.md", "nightly.sh"),
  "records.json": records,
});
const data = join(cwd, "server/data");
const env = { ...process.env, PGHOST: "127.0.0.1", PGUSER: "postgres", PGDATABASE: "postgres", PGPORT: "" };

function succeed(command, args, options = {}) {
  const { status, stdout, stderr } = exec(command, args, { cwd, env, ...options });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

const sql = (input) => succeed("psql", ["-XAtq", "-v", "ON_ERROR_STOP=1"], { input });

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

describe("on PostgreSQL", () => {
  beforeAll(async () => {
    mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
    symlinkSync(ROOT, join(cwd, "node_modules/edbc-apply-date"));
    symlinkSync(CLI, join(cwd, "node_modules/.bin/apply-date"));
    for (const name of ["pg", "pg-cursor"])
      symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
    env.PATH = `${join(cwd, "node_modules/.bin")}:${env.PATH}`;
    env.PGPORT = String(await freePort());

    mkdirSync(join(cwd, "server"));
    chmodSync(cwd, 0o755);
    chmodSync(join(cwd, "server"), 0o777);
    server("initdb", "-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
    const settings = `-p ${env.PGPORT} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
    server("pg_ctl", "-D", data, "-o", settings, "-l", join(cwd, "server/log"), "-w", "start");

    const snakeCase = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const asDay = (value) => (/^\d{4}-\d\d$/.test(value) ? `${value}-01` : value);
    const rows = records.map((record) =>
      Object.fromEntries(Object.entries(record).map(([name, value]) => [snakeCase(name), asDay(value)])),
    );
    sql(readFileSync(join(ROOT, "docs/examples/postgres/tables.sql"), "utf8"));
    sql(
      `INSERT INTO income_change SELECT * FROM json_populate_recordset(NULL::income_change, $$${JSON.stringify(rows)}$$)`,
    );
  });
  afterAll(() => server("pg_ctl", "-D", data, "-m", "immediate", "-w", "stop"));
  beforeEach(() => sql("TRUNCATE result"));

  /** A result without its blanks, or its line, which depends on how the records were sent. */
  const comparable = ({ line, ...result }) =>
    Object.fromEntries(Object.entries(result).filter(([, value]) => ![null, undefined, ""].includes(value)));
  const byId = (results) => Object.fromEntries(results.map((result) => [result.id, comparable(result)]));

  function expectResultsOfRun() {
    const expected = parseLines(cli(`run records.json --run-date ${RUN_DATE}`, { cwd }).stdout).map((result) => ({
      ...result,
      warnings: result.warnings?.join(";"),
      errors: result.errors?.map(({ message }) => message).join(" "),
    }));
    expect(expected.filter(({ status }) => status === "applied").length).toBeGreaterThan(1000);
    const stored = parseLines(sql("SELECT row_to_json(result) FROM result"));
    expect(stored).toHaveLength(records.length);
    expect(byId(stored)).toEqual(byId(expected));
  }

  test.each(["America/Los_Angeles", "Pacific/Auckland"])("the library's job gives the results of run, in %s", (TZ) => {
    succeed(process.execPath, ["nightly.mjs", RUN_DATE], { env: { ...env, TZ } });
    expectResultsOfRun();
  });

  test("so does the job with psql", () => {
    succeed("sh", ["nightly.sh", RUN_DATE]);
    expectResultsOfRun();
  });
});
