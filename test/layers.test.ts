import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { readRuleSet } from "../src/files/rule-files";
import { ROOT } from "./support/cli";

const LAYERS = [
  "cli",
  "index.ts",
  "testing.ts",
  "workbench",
  "testing",
  "analysis",
  "files",
  "explain",
  "runner",
  "ruleset",
  "calendar",
  "support",
];

const sources = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((name) => /\.tsx?$/.test(name))
  .map((name) => ({ name, text: readFileSync(join(ROOT, "src", name), "utf8") }));
const imports = sources.flatMap(({ name, text }) =>
  [...text.matchAll(/(?:from |import\()"(.+?)"/g)].map(([, target]) => ({ name, target })),
);
const layerOf = (path) => LAYERS.indexOf(normalize(path).split(/[\\/]/)[0]);
const layersImporting = (pattern) =>
  [...new Set(imports.filter(({ target }) => pattern.test(target)).map(({ name }) => LAYERS[layerOf(name)]))].sort();

test("imports point down the layers", () => {
  const inside = imports.filter(({ target }) => target.startsWith(".") && !target.endsWith(".json"));
  expect(inside.length).toBeGreaterThan(100);
  expect(inside.filter(({ name, target }) => layerOf(join(dirname(name), target)) < layerOf(name))).toEqual([]);
});

test("no files import each other in a circle, even for types", () => {
  const bare = (path) => normalize(path).replace(/\.tsx?$/, "");
  let left = imports
    .filter(({ target }) => target.startsWith("."))
    .map(({ name, target }) => [bare(name), bare(join(dirname(name), target))]);
  // An import of a file that imports nothing, or by a file that nothing imports, is in no circle.
  for (let before = 0; before !== left.length; ) {
    before = left.length;
    const [importing, imported] = [0, 1].map((side) => new Set(left.map((pair) => pair[side])));
    left = left.filter(([from, to]) => importing.has(to) && imported.has(from));
  }
  expect(left).toEqual([]);
});

test("Z3 is imported by the prover alone, and the prover by the command line alone", () => {
  const importers = (pattern) =>
    imports.filter(({ target }) => pattern.test(target)).map(({ name }) => normalize(name));
  expect(importers(/^z3-solver/)).toEqual([normalize("analysis/prover/solver.ts")]);
  expect(importers(/prover\/(?!types)/)).toEqual([normalize("cli/proving.ts")]);
  expect(readFileSync(join(ROOT, "dist/index.js"), "utf8")).not.toContain('z3-solver")');
});

test("a batch host does not load the fixture runner", () => {
  const marker = "src/testing/fixtures.ts";
  expect(readFileSync(join(ROOT, "dist/testing.js"), "utf8")).toContain(marker);
  expect(readFileSync(join(ROOT, "dist/index.js"), "utf8")).not.toContain(marker);
});

test("the code that prints results names no field", () => {
  const { fields, results } = readRuleSet("default").definition;
  const pattern = new RegExp(
    `\\b(${[...fields.keys(), ...results.keys()].filter((name) => name !== "id").join("|")})\\b`,
  );
  const printing = sources.filter(({ name }) => dirname(name) === normalize("files/output"));
  expect(printing.length).toBeGreaterThan(5);
  expect(printing.filter(({ text }) => pattern.test(text)).map(({ name }) => name)).toEqual([]);
});

test("each outside dependency stays in its layer", () => {
  expect(layersImporting(/^dayjs/)).toEqual(["calendar"]);
  expect(layersImporting(/^json-rules-engine/)).toEqual(["runner"]);
  expect(layersImporting(/^node:fs/)).toEqual(["files", "testing"]);
  expect(layersImporting(/^node:/)).toEqual(["cli", "files", "testing"]);
  expect(layersImporting(/^node:(net|http|dns|tls|dgram)/)).toEqual([]);
});

test("src/ names no program, Change Reason, Apply Reason or rule", () => {
  const { fields, definition } = readRuleSet("calfresh-2026");
  const words = fields
    .filter(({ name }) => typeof definition.fields.get(name).values === "string")
    .flatMap(({ choices }) => [...choices.bySpelling.keys()]);
  // "Other" is an everyday word too, so it counts only as a whole quoted value.
  const names = [
    ...words.filter((word) => word !== "Other"),
    ...definition.rules.keys(),
    ...readRuleSet("default").definition.rules.keys(),
    ...definition.warnings.keys(),
  ];
  const pattern = new RegExp(`"Other"|\\b(${names.join("|")})\\b`);
  expect(
    sources.filter(({ text }) => pattern.test(text)).map(({ name, text }) => `${name}: ${pattern.exec(text)[0]}`),
  ).toEqual([]);
});
