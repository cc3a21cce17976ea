import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { readRuleSet } from "../src/files/rule-files";
import { ROOT } from "./support/cli";

const LAYERS = [
  "cli",
  "index.ts",
  "library",
  "workbench",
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
  const inside = imports.filter(({ target }) => target.startsWith(".") && !target.endsWith("package.json"));
  expect(inside.length).toBeGreaterThan(100);
  expect(inside.filter(({ name, target }) => layerOf(join(dirname(name), target)) < layerOf(name))).toEqual([]);
});

test("each outside dependency stays in its layer", () => {
  expect(layersImporting(/^dayjs/)).toEqual(["calendar"]);
  expect(layersImporting(/^json-rules-engine/)).toEqual(["runner"]);
  expect(layersImporting(/^node:fs/)).toEqual(["files"]);
  expect(layersImporting(/^node:/)).toEqual(["cli", "files"]);
  expect(layersImporting(/^node:(net|http|dns|tls|dgram)/)).toEqual([]);
});

test("src/ names no program, Change Reason, Apply Reason or rule", () => {
  const { vocabulary, definition } = readRuleSet("default");
  const words = [vocabulary.program, vocabulary.changeReason, vocabulary.applyReason].flatMap(({ bySpelling }) => [
    ...bySpelling.keys(),
  ]);
  // "Other" is an everyday word too, so it counts only as a whole quoted value.
  const names = [
    ...words.filter((word) => word !== "Other"),
    ...definition.rules.keys(),
    ...definition.warnings.keys(),
  ];
  const pattern = new RegExp(`"Other"|\\b(${names.join("|")})\\b`);
  expect(
    sources.filter(({ text }) => pattern.test(text)).map(({ name, text }) => `${name}: ${pattern.exec(text)[0]}`),
  ).toEqual([]);
});
