/** Policy changes by JSON alone: each test edits a copy of rules/ and runs the command as it was built. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { cli, ROOT, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { NEXT_IRT_ROW } from "../support/rules";

function editedCopy(edits) {
  const rules = join(scratch(), "rules");
  cpSync(join(ROOT, "rules"), rules, { recursive: true });
  for (const [file, edit] of Object.entries(edits)) {
    const json = JSON.parse(readFileSync(join(rules, file), "utf8"));
    edit(json);
    writeFileSync(join(rules, file), JSON.stringify(json));
  }
  return rules;
}

const NEW = { applyDate: "2020-03-01", applyReason: "Mid Period Anticipated Income" };
const LATE = { applyDate: "2020-04-01", applyReason: "Mid Period - Negative" };
const YEAR = NEXT_IRT_ROW.from.slice(0, 4);
const OCTOBER = `${YEAR}-10-04`;
const IN_NEXT_YEAR = { reportDate: OCTOBER, beginDate: OCTOBER, runDate: OCTOBER, periodStart: `${YEAR}-07` };

test.each([
  [
    "15 days' notice",
    { "parameters.json": ({ parameters }) => Object.assign(parameters.noticeDays, { value: 15 }) },
    { runDate: "2020-02-15" },
    NEW,
    LATE,
  ],
  [
    "CalWORKs treated as CalFresh",
    {
      "conditions.json": ({ conditions }) => conditions.calFresh.conditions.all[0].value.push("CW"),
      "decision.json": ({ rules }) =>
        rules.find(({ name }) => name === "cash-aid-held").conditions.all[0].value.shift(),
    },
    { program: "CW" },
    { status: "held" },
    NEW,
  ],
  [
    "the verified date dropped from the notice count",
    { "facts.json": ({ facts }) => facts.anticipatedNoticeStart.latestOf.splice(1, 1) },
    { verifiedDate: "2020-02-25" },
    LATE,
    NEW,
  ],
  [
    "a new Change Reason",
    {
      "vocabulary.json": ({ changeReasons }) => Object.assign(changeReasons, { Portal: { description: "Online." } }),
      "conditions.json": ({ conditions }) => conditions.participantReason.conditions.all[0].value.push("Portal"),
    },
    { changeReason: "Portal" },
    { status: "error" },
    NEW,
  ],
  [
    "a new fiscal year's IRT",
    {
      "irt.json": ({ tables: { calFreshIrt } }) =>
        calFreshIrt.rows.push({
          ...calFreshIrt.rows[0],
          ...NEXT_IRT_ROW,
          amounts: [1800],
        }),
    },
    { ...IN_NEXT_YEAR, overIrt: null, householdSize: 1, householdIncome: 1800.01 },
    { status: "error" },
    { applyDate: `${YEAR}-11-01`, applyReason: "Mid Period - Mandatory" },
  ],
])("%s", (_, edits, change, before, after) => {
  const decide = (rules) =>
    JSON.parse(cli(["run", "--rules", rules], { input: JSON.stringify({ ...RAISE, ...change }) }).stdout);
  expect(decide("default")).toMatchObject(before);
  expect(decide(editedCopy(edits))).toMatchObject(after);
});

test("the hash follows the content, not the layout, line ends or encoding", () => {
  const { hash } = readRuleSet("default");
  const rules = editedCopy({ "decision.json": (json) => json.rules.reverse() });
  const vocabulary = readFileSync(join(rules, "vocabulary.json"), "utf8").replaceAll("\n", "\r\n");
  for (const bytes of [
    Buffer.from(`\ufeff${vocabulary}`, "utf16le"),
    Buffer.from(vocabulary.replaceAll("–", "\x96"), "latin1"),
    `\ufeff${vocabulary}`,
  ]) {
    writeFileSync(join(rules, "vocabulary.json"), bytes);
    expect(readRuleSet(rules).hash).toBe(hash);
  }
  expect(
    readRuleSet(editedCopy({ "irt.json": ({ tables }) => tables.calFreshIrt.rows[0].amounts.pop() })).hash,
  ).not.toBe(hash);
});

test("a variant extends a path from its own file, and another variant", () => {
  const folder = scratch({
    "base/longer.json": { extends: "before-ca-207497", parameters: { noticeDays: 15 } },
    "mine/top.json": { extends: "../base/longer.json", parameters: { countMailingDay: true } },
  });
  const { generalNotice, definition } = readRuleSet(join(folder, "mine/top.json"));
  expect(generalNotice.termsFor(0)).toMatchObject({ days: 15, lead: 15 });
  expect(definition.rules.has("cf-anticipated-in-time")).toBe(false);
});

test.each([
  ["a variant left in it", { "mine.json": '{"extends": "default"}' }, /mine\.json:1:2: This file is a variant/],
  [
    "a copy of a file",
    { "irt - Copy.json": readFileSync(join(ROOT, "rules/irt.json")) },
    /"calFreshIrt" is also defined at/,
  ],
  ["Notepad's .txt", { "more.json.txt": "{}" }, /Take away the \.txt/],
  ["a parameter with no source", { "more.json": '{"parameters": {"grace": 3}}' }, /needs a description and a source/],
  ["no notice days", { "parameters.json": "{}" }, /"noticeDays" is missing/],
  ["a huge file", { "more.json": " ".repeat(6_000_000) }, /over 5 MB/],
  ["deep nesting", { "more.json": "[".repeat(100_000) }, /nested over 64 deep/],
])("a folder with %s is refused", (_, files, message) => {
  const rules = editedCopy({});
  for (const [name, content] of Object.entries(files)) writeFileSync(join(rules, name), content);
  expect(() => readRuleSet(rules)).toThrow(message);
});
