/** One key of one shipped entry is changed at random. Unless it is mere wording, the top of the memo must not be silent. */
import { searchMoves } from "../../src/analysis/diff/move-search";
import { overviewOf, sectionsOf } from "../../src/analysis/diff/overview";
import { startProver } from "../../src/analysis/prover/prover";
import { seededRandom } from "../../src/analysis/search/random";
import { SECTION_NAMES } from "../../src/ruleset/format";
import { createDecider } from "../../src/runner/decider";
import { ApplyDateError } from "../../src/support/errors";
import { varied } from "../support/rules";

const WORDING = ["name", "label", "labels", "description", "source", "common", "explain", "explainMissWhen"];

/** A change to one of these may move no record, and then changes nothing. `check` reports one to a guarantee. */
const ONLY_RULES_READ = [
  /^(rules|warnings)\.(priority|conditions|event)$/,
  /^conditions\.conditions$/,
  /^facts\./,
  /^tables\.rows$/,
  /^guarantees\.(when|require)$/,
];

const shipped = varied({});
const LISTED = ["rules", "warnings", "guarantees"];

/** Every kind of key that some entry has, with the entries that have it. So a rare key is tried as often as a common one. */
const entriesByKey = new Map();
for (const section of SECTION_NAMES) {
  for (const [name, json] of shipped.definition[section]) {
    for (const key of Object.keys(json).filter((each) => !WORDING.includes(each))) {
      entriesByKey.set(`${section}.${key}`, [
        ...(entriesByKey.get(`${section}.${key}`) ?? []),
        { section, name, json, key },
      ]);
    }
  }
}

function altered(value, random) {
  const { pick, chance, between } = random;
  if (typeof value === "boolean") return !value;
  if (typeof value === "number") return value + pick([1, -1, 15]);
  if (typeof value === "string")
    return pick([`${value} too`, "runDate", "reportDate", "before", "equal", "CW", "2020-01-01", "fact", "count"]);
  if (Array.isArray(value)) {
    const index = between(0, value.length - 1);
    return chance(0.5) ? value.toSpliced(index, 1) : value.with(index, altered(value[index], random));
  }
  const key = pick(Object.keys(value).filter((each) => !WORDING.includes(each)));
  return key ? { ...value, [key]: altered(value[key], random) } : { "2027-03": "2027-02-10" };
}

/** Undefined if the loader refuses it, or if nothing changed. */
function tryEdit({ section, name, json, key }, random) {
  const edited = { ...json, [key]: altered(json[key], random) };
  try {
    const ruleSet = varied({ [section]: LISTED.includes(section) ? [edited] : { [name]: edited } });
    return JSON.stringify(edited) === JSON.stringify(json) ? undefined : ruleSet;
  } catch (error) {
    if (error instanceof ApplyDateError) return undefined;
    throw error;
  }
}

let prover;
beforeAll(async () => {
  prover = await startProver(3000);
});
afterAll(() => prover.close());

function showsSomething(sides, { effects, proof }) {
  const overview = overviewOf({ old: shipped, now: sides[1].ruleSet, tallies: [effects], proof });
  return overview.points.length > 0 || sectionsOf(overview).some(({ found }) => found.length > 0);
}

test("the top shows something, or no record moves and only rules read the key", async () => {
  const random = seededRandom(207_497);
  const outcomes = { shown: [], harmless: [], silent: [] };
  for (const [kind, entries] of [...entriesByKey, ...entriesByKey]) {
    const tries = Array.from({ length: 30 }, () => random.pick(entries));
    let entry;
    let now;
    while (!now && tries.length > 0) {
      entry = tries.pop();
      now = tryEdit(entry, random);
    }
    if (!now) continue;
    const sides = [shipped, now].map((ruleSet) => createDecider(ruleSet));
    // The proof is slow, and only adds to what a search has shown.
    const searched = await searchMoves(sides, {}, 500);
    const report = showsSomething(sides, searched) ? searched : await searchMoves(sides, { prover }, 500);
    const isHarmless = report.proof?.all.verdict === "proved" && ONLY_RULES_READ.some((each) => each.test(kind));
    if (showsSomething(sides, report)) outcomes.shown.push(kind);
    else outcomes[isHarmless ? "harmless" : "silent"].push(`${kind} of ${entry.name}`);
  }
  expect(outcomes.silent).toEqual([]);
  expect(outcomes.harmless.length).toBeGreaterThan(0);
  expect(outcomes.shown).toEqual(
    expect.arrayContaining([
      "fields.spellings",
      "fields.standIns",
      "fields.lookalikes",
      "parameters.value",
      "rules.event",
      "warnings.conditions",
    ]),
  );
}, 600_000);
