import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(__dirname, "../..");
export const CLI = join(ROOT, "dist/cli.js");

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder holding these files. An object is written as JSON. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "apply-date-")));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === "string" || ArrayBuffer.isView(content) ? content : JSON.stringify(content, null, 2),
    );
  }
  return folder;
}

export function exec(command, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    input: "",
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the built command. Arguments are a list, or a string with no spaces inside any one of them. */
export function cli(args, options = {}) {
  const ran = exec(process.execPath, [CLI, ...(Array.isArray(args) ? args : args.split(" "))], {
    cwd: tmpdir(),
    ...options,
  });
  // Whatever else a test looks for, a user must never see a stack trace.
  expect(ran.stderr).not.toMatch(/\n\s+at .*:\d+/);
  return ran;
}

/** Starts the built command, for a test that talks to it while it runs. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [CLI, ...args.split(" ")], options);
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  child.stdin.on("error", () => {});
  const ended = new Promise((done) => child.on("close", (status) => done({ status, stderr })));
  return { child, ended };
}

export const parseLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
