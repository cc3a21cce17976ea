// A program written against the third release. It reads a database's rows, and runs fixtures. Usage: node client.cjs
const { readFileSync } = require("node:fs");
const { createRunner } = require("edbc-apply-date");
const { fixtureTests } = require("edbc-apply-date/testing");

/** A record as the pg driver gives it. */
function asRow(record) {
  const cell = (name, value) => {
    if (/Date$|^period(Start|End)$/.test(name)) return new Date(`${`${value}-01`.slice(0, 10)}T00:00`);
    if (/Amount$|Income$|Pay$/.test(name)) return value.toFixed(2);
    return name === "program" ? value.padEnd(4) : value;
  };
  const column = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [column(name), cell(name, value)]));
}

async function main() {
  const rows = readFileSync("records.ndjson", "utf8").trim().split("\n").map((line) => asRow(JSON.parse(line)));
  const runner = await createRunner({ rules: "own-warnings.json", input: "flexible" });
  for await (const result of runner.determineAll(rows)) console.log(JSON.stringify(result));

  const { outcome, criteria, steps, changedEntries } = await runner.explain(rows.at(-3));
  const shapes = criteria.map((criterion) => [criterion.met, Object.keys(criterion)]);
  const entries = changedEntries.map((each) => Object.keys(each));
  console.log(JSON.stringify({ outcome, shapes, steps: steps.map(({ fact }) => fact), entry: entries[0] }));
}

async function runFixtures(options) {
  const counts = { passed: 0, failed: 0 };
  for (const { run } of fixtureTests(options)) await run().then(() => counts.passed++, () => counts.failed++);
  console.log(JSON.stringify(counts));
}

if (process.argv[2]) runFixtures(JSON.parse(process.argv[2]));
else main();
