/** What a message or an explanation says of the rules must be so. */
import { join } from "node:path";
import { describeRuleChanges } from "../../src/analysis/diff/rule-changes";
import { readRuleSet } from "../../src/files/rule-files";
import { cli, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { inCounty, KERN, leaf, rule, SOURCE, varied } from "../support/rules";

const withNoticeDays = (noticeDays) => ({ extends: "kern.json", parameters: { noticeDays } });
const cwd = scratch({
  "kern.json": KERN,
  "inyo.json": withNoticeDays({ addValues: [inCounty("Inyo", 12)] }),
  "later.json": withNoticeDays({ addValues: [{ from: "2019-01-01", value: 12, source: SOURCE }] }),
  "twelve.json": withNoticeDays(12),
});
const explain = (county, rules) =>
  cli(`explain --rules ${rules}`, { cwd, input: JSON.stringify({ ...RAISE, county }) }).stdout;

test("an answer rests on the file that gave the value which held", () => {
  const restsOn = (county) => /rests on changes in (\S+):/.exec(explain(county, "inyo.json"))?.[1];
  expect(["Kern", "Inyo", "Butte"].map(restsOn)).toEqual(["kern.json", "inyo.json", undefined]);
});

test("an exception that fits and loses is not said not to fit", () => {
  expect(explain("Kern", "later.json")).toMatch(/noticeDays: 12 .*An exception fits .* listed later, and so wins/);
  expect(explain("Kern", "later.json")).not.toContain("no exception fits");
});

test("diff says that the value changes, when a list of values becomes one", () => {
  const [old, now] = ["kern.json", "twelve.json"].map((name) => readRuleSet(join(cwd, name)));
  expect(describeRuleChanges(old, now).join()).toContain("noticeDays: its value changes");
});

test.each([
  ["a decorator", [leaf("newAmount", "not:lessThan", 5)], /not supported. Write \{"not": \{...\}\} around this test/],
  ["null", [leaf("irt", "equal", null)], /cannot be null.*"isGiven"/],
  ["a condition's priority", [{ priority: 1, all: [{ condition: "negative" }] }], /Delete this key/],
])("%s, which json-rules-engine allows, is refused with a way forward", (_, all, message) => {
  expect(() => varied({ rules: [rule("mine", 1, all)] })).toThrow(message);
});

test("a disabled condition is named with what still uses it, and its opposite is not offered", () => {
  const disabling = () => varied({ disable: ["conditions.verified"] });
  expect(disabling).toThrow(/"verified" was disabled, and is still used by the /);
  expect(disabling).not.toThrow(/Did you mean/);
});
