/** What `check` says of changes to the guarantees, and that stored variants still load beside new ones. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unusedFindings } from "../../src/analysis/check/unused";
import { weakenedFindings } from "../../src/analysis/check/weakened";
import { changedEntries } from "../../src/analysis/diff/rule-changes";
import { findOriginal, findRules, readRuleSet } from "../../src/files/rule-files";
import { applyVariant, loadRuleSet } from "../../src/ruleset/load";
import { cli, ROOT, scratch } from "../support/cli";
import { decided, described, leaf, NEXT_IRT_ROW, rule, SOURCE, varied } from "../support/rules";

const { definition } = varied({});
const { facts, guarantees, tables, rules } = definition;
const warningsOf = (ruleSet, original) =>
  weakenedFindings(ruleSet.definition, original?.definition).map(({ code, message }) => `${code}: ${message}`);
const lastRow = tables.get("calFreshIrt").rows.at(-1);

test.each([
  [{ disable: ["type-2-has-ten-days"] }, 'The guarantee "type-2-has-ten-days" has been removed.'],
  [
    { guarantees: [{ ...guarantees.get("type-2-no-overissuance"), when: leaf("program", "equal", "MC") }] },
    'The guarantee "type-2-no-overissuance" has been changed.',
  ],
  [
    { facts: { tenDaysAfterRun: { ...facts.get("tenDaysAfterRun"), addDays: { to: "runDate", days: 0 } } } },
    'The fact "tenDaysAfterRun", which the guarantee',
  ],
  [
    {
      conditions: { "shipped-guarantee-volunteered": { description: "x", conditions: leaf("program", "equal", "GR") } },
    },
    'The condition "shipped-guarantee-volunteered", which the guarantee',
  ],
  [{ tables: { calFreshIrt: { addRows: [{ ...lastRow, amounts: [1] }] } } }, 'The table "calFreshIrt", which'],
])("a variant that weakens a guarantee gets a warning (%#)", (variant, words) => {
  expect(warningsOf(varied(variant))).toEqual([expect.stringContaining(words)]);
});

test.each([
  ["a guarantee that is only repeated", { guarantees: [...guarantees.values()] }],
  ["new words for one", { guarantees: [{ ...guarantees.get("type-2-has-ten-days"), description: "Ten days." }] }],
  [
    "a new IRT year",
    {
      tables: { calFreshIrt: { addRows: [{ ...lastRow, ...NEXT_IRT_ROW }] } },
    },
  ],
  ["how a result is worked out", { facts: { noticeDeadline: described({ lastMailingDay: "applyMonth" }) } }],
  ["a parameter behind a result", { parameters: { noticeDays: 15 } }],
])("%s is no warning", (_, variant) => expect(warningsOf(varied(variant))).toEqual([]));

test("having none is a warning", () => {
  expect(warningsOf(varied({ disable: [...guarantees.keys()] }))).toContainEqual(
    expect.stringMatching(/^no-guarantees/),
  );
});

test("calfresh-2026's own exemption is no warning, in it or in a variant of it", () => {
  const shipped = readRuleSet("calfresh-2026");
  expect([...warningsOf(shipped), ...warningsOf(applyVariant(shipped, { parameters: { smallDrop: 60 } }))]).toEqual([]);
});

test("a copy is compared with its original, and so is its copy of a variant", () => {
  const cwd = scratch();
  cli("init mine", { cwd });
  const warningsFor = (path) => {
    const found = findRules(join(cwd, path));
    return warningsOf(loadRuleSet(found), loadRuleSet(findOriginal(found)));
  };
  const variant = "mine/rules/variants/calfresh-2026.json";
  expect([...warningsFor("mine"), ...warningsFor(variant)]).toEqual([]);

  const path = join(cwd, "mine/rules/guarantees.json");
  const json = JSON.parse(readFileSync(path, "utf8"));
  json.facts.tenDaysAfterRun.addDays.days = 1;
  json.guarantees.shift();
  writeFileSync(path, JSON.stringify(json));
  const expected = [
    expect.stringContaining('"never-before-begin-date" has been removed'),
    expect.stringContaining('"tenDaysAfterRun", which the guarantee'),
  ];
  expect([warningsFor("mine"), warningsFor(variant)]).toEqual([expected, expected]);
  expect(cli("check mine --quick", { cwd }).stdout).toMatch(/0 faults, 2 warnings/);
});

describe("a stored variant still loads when a guarantee names what it disables", () => {
  const withoutRca = {
    disable: ["programs.RCA"],
    rules: [
      {
        ...rules.get("cash-aid-held"),
        conditions: { all: [leaf("program", "equal", "CW"), { condition: "negative" }] },
      },
    ],
  };
  const withoutTable = {
    disable: ["tables.calFreshIrt", "facts.tableIrt"],
    facts: { householdIrt: described({ firstOf: ["irt"] }) },
  };
  const VOLUNTARY = ["no-overissuance", "waits-for-proof", "spares-cash-aid"].map((end) => `voluntary-increase-${end}`);

  test.each([
    ["a program", withoutRca, []],
    ["the IRT table", withoutTable, VOLUNTARY],
  ])("%s", async (_, variant, setAside) => {
    const ruleSet = varied(variant);
    expect(await decided(ruleSet)).toMatchObject({ applyDate: "2020-03-01" });
    expect(ruleSet.guarantees).toHaveLength(guarantees.size - setAside.length);
    const expected = setAside.map((name) => expect.stringMatching(`^guarantee-set-aside: The guarantee "${name}"`));
    expect(warningsOf(ruleSet)).toEqual(expected);
    expect(unusedFindings(ruleSet)).toEqual([]);
    expect(warningsOf(applyVariant(ruleSet, { parameters: { noticeDays: 11 } }))).toEqual(expected);
  });

  test("but its own guarantee, or a rule, that names it is still a fault", () => {
    const own = { name: "own", description: "x", source: SOURCE, require: leaf("program", "notEqual", "RCA") };
    expect(() => varied({ ...withoutRca, guarantees: [own] })).toThrow(
      /^variant\.json.*"RCA" is no known program.*\nThe rules have 1 fault/,
    );
    const ownRule = rule("own", 550, [leaf("program", "in", ["CW", "RCA"])]);
    expect(() => varied({ ...withoutRca, rules: [...withoutRca.rules, ownRule] })).toThrow(
      /^variant\.json.*"RCA" is no known program.*\nThe rules have 1 fault/,
    );
  });

  test("a shipped rule's list passes over it, so that widening that rule breaks no variant", () => {
    const text = JSON.stringify({ extends: "calfresh-2026", disable: ["programs.RCA"] });
    const { rules } = applyVariant(readRuleSet("calfresh-2026"), { name: "variant.json", text });
    expect(rules.map(({ json }) => json.name)).toContain("cf-county-initiated");
  });
});

test("the facts and conditions added since the second release have the prefix that keeps them from users' names", () => {
  for (const [now, released] of [
    ["default", "rules"],
    ["calfresh-2026", "rules/variants/calfresh-2026.json"],
  ]) {
    const added = changedEntries(
      readRuleSet(join(ROOT, "test/release-2", released)).definition,
      readRuleSet(now).definition,
    );
    const old = readRuleSet(join(ROOT, "test/release-2", released)).definition;
    const names = added.filter(
      ({ section, name }) => !["guarantees", "warnings"].includes(section) && !old[section].has(name),
    );
    expect(names.length).toBeGreaterThan(5);
    expect(names.filter(({ name }) => !name.startsWith("shipped-"))).toEqual([]);
  }
});
