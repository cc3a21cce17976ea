/**
 * Follows each page as a reader would. A block marked `file=` is saved, or applied if it is a diff. In a `console`
 * block each `$` line is run, and must print what follows it. There, `...` stands for any lines, or any part of one.
 */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FUNCTION_NAMES } from "../src/ruleset/functions/all";
import { OPERATOR_NAMES } from "../src/ruleset/operators/all";
import { CLI, exec, ROOT, scratch } from "./support/cli";

const read = (path) => readFileSync(path, "utf8");
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
// These change with any edit to the rules or fixtures, and no reader depends on them.
const steady = (text) => text.replace(/\br[0-9a-f]{11}\b/g, "HASH").replace(/(?<=\.json):\d+(:\d+)?/g, ":LINE");

function readerFolder() {
  const cwd = scratch();
  cpSync(join(ROOT, "docs/examples"), join(cwd, "docs/examples"), { recursive: true });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/edbc-apply-date"));
  symlinkSync(CLI, join(cwd, "node_modules/.bin/apply-date"));
  return cwd;
}

function save(path, kind, body) {
  const side = (mark) =>
    body
      .split("\n")
      .filter((line) => line[0] === mark || line[0] === " ")
      .map((line) => line.slice(1))
      .join("\n");
  if (kind === "diff") expect(read(path)).toContain(side("-"));
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, kind === "diff" ? read(path).replace(side("-"), side("+")) : body);
}

function follow(cwd, step) {
  const [command, ...shown] = step.trimEnd().split("\n");
  const env = { ...process.env, PATH: `${join(cwd, "node_modules/.bin")}:${process.env.PATH}` };
  const printed = steady(exec("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env }).stdout);
  const escaped = (text) => text.replace(/[^\w ]/g, "\\$&");
  const lines = shown.map((line) =>
    line.trim() === "..."
      ? "(?:.*\\n)*?"
      : `${steady(line)
          .split(/ ?\.\.\. ?/)
          .map(escaped)
          .join(".*")}\\n`,
  );
  expect(printed).toMatch(new RegExp(`^${lines.join("")}$`));
}

test.each(pages.filter((page) => read(join(ROOT, page)).includes("```console")))("the examples in %s", (page) => {
  const cwd = readerFolder();
  for (const [, kind, file, body] of read(join(ROOT, page)).matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```/gms)) {
    if (file) save(join(cwd, file), kind, body);
    if (kind === "console") for (const step of body.split(/^\$ /m).slice(1)) follow(cwd, step);
  }
});

/** The fragment that links to each of a page's headings. */
function anchorsIn(path) {
  const headings = read(path).match(/^#+ .*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("a JDK is installed, for the example in Java", () => {
  expect(exec("javac", ["-version"]).status).toBe(0);
});

test("every link leads to a file, and to a heading in it", () => {
  const links = pages.flatMap((page) =>
    [...read(join(ROOT, page)).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].map(([, to, anchor]) => ({
      path: join(ROOT, to ? join(dirname(page), to) : page),
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(
    links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsIn(path).includes(anchor))),
  ).toEqual([]);
});

test("the README's rule is the shipped one", () => {
  const [, shown] = /^```json\n(.*?)^```/ms.exec(read(join(ROOT, "README.md")));
  const { conditions } = JSON.parse(read(join(ROOT, "rules/conditions.json")));
  expect(JSON.parse(shown)).toEqual(conditions.midPeriodAnticipatedIncome);
});

test("docs/rules.md has a row for every operator and function", () => {
  const firstCells = read(join(ROOT, "docs/rules.md"))
    .match(/^\|[^|]+/gm)
    .join();
  expect([...OPERATOR_NAMES, ...FUNCTION_NAMES].filter((name) => !firstCells.includes(`\`${name}\``))).toEqual([]);
});
