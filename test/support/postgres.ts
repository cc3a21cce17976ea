/** A real PostgreSQL on 127.0.0.1, for a suite or the benchmark. */
import { spawnSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

function succeed(command, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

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

/** `env` points a client at the server, once it has started. `sql` throws if a statement fails. */
export function createPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "apply-date-server-"));
  const data = join(folder, "data");
  const env = { ...process.env, PGHOST: "127.0.0.1", PGUSER: "postgres", PGDATABASE: "postgres", PGPORT: "" };

  async function start() {
    env.PGPORT = String(await freePort());
    chmodSync(folder, 0o777);
    server("initdb", "-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
    const settings = `-p ${env.PGPORT} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
    server("pg_ctl", "-D", data, "-o", settings, "-l", join(folder, "log"), "-w", "start");
  }

  function stop() {
    server("pg_ctl", "-D", data, "-m", "immediate", "-w", "stop");
    rmSync(folder, { recursive: true });
  }

  const sql = (input) =>
    succeed("psql", ["-XAtq", "-v", "ON_ERROR_STOP=1"], { input, env: { ...env, PGCLIENTENCODING: "UTF8" } });
  const rowsOf = (query) => JSON.parse(sql(`SELECT to_json(ARRAY(SELECT to_jsonb(t) FROM (${query}) t))`));

  let databaseCount = 0;
  function newDatabase(encoding = "UTF8") {
    const name = `test${++databaseCount}`;
    sql(`CREATE DATABASE ${name} ENCODING ${encoding} TEMPLATE template0`);
    env.PGDATABASE = name;
  }
  return { start, stop, env, sql, rowsOf, newDatabase };
}
