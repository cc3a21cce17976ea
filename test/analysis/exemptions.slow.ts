import { cli, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { COUNTY, exemption, inCounty, leaf, SOURCE, varied, WAIVER } from "../support/rules";

const EXEMPT = { ...WAIVER, exemptions: [exemption()] };
function check(variant, options = "--quick") {
  const { status, stdout } = cli(`check v.json ${options}`, {
    cwd: scratch({ "exempt.json": EXEMPT, "v.json": variant }),
  });
  return { status, stdout, codes: [...new Set(stdout.match(/(?<=\[)[a-z-]+(?=\]$)/gm))] };
}
const onTop = (addValues, more = {}) => ({
  extends: "exempt.json",
  parameters: { noticeDays: { addValues } },
  ...more,
});
const shareIn = (stdout) => Number(/The exemption notice-waived covers (\d+)%/.exec(stdout)[1]);

test("a waiver breaks guarantees, and the message offers an exemption after the advice to correct the rules", () => {
  expect(check(WAIVER).stdout).toMatch(/Correct the rule .* Or, if the law makes an exception .* "exemptions"/);
});

test("with an exemption it is proved, with no warning", () => {
  const { status, stdout, codes } = check(EXEMPT, "--require-proof");
  expect(stdout).toContain("proved  guarantee type-2-has-ten-days: except under the exemption notice-waived\n");
  expect([status, codes]).toEqual([0, []]);
  expect(shareIn(stdout)).toBeLessThan(50);
});

test("the prover still finds short notice for one other household, which no search would", () => {
  const when = {
    all: [leaf("newAmount", "equal", 123_456.78), leaf("irt", "equal", 7654.32), leaf("noticeWaived", "equal", false)],
  };
  const { status, codes } = check(onTop([{ when, value: 5, source: SOURCE }]), "--require-proof");
  expect([status, codes]).toEqual([1, ["broken-guarantee"]]);
});

test("exemptions from two variants add up", () => {
  const kern = exemption({ name: "kern", when: leaf("county", "equal", "Kern") });
  expect(check(onTop([inCounty("Kern", 5)], { fields: COUNTY })).codes).toEqual(["broken-guarantee"]);
  const { stdout, codes } = check(onTop([inCounty("Kern", 5)], { fields: COUNTY, exemptions: [kern] }));
  expect([codes, stdout]).toEqual([[], expect.stringContaining("except under the exemptions notice-waived and kern")]);
});

test("a careless exemption shows in its share, and one that takes every record is a warning", () => {
  const widened = (when) => check({ ...WAIVER, exemptions: [exemption({ when })] });
  expect(shareIn(widened({ any: [exemption().when, leaf("noticeWaived", "isGiven", false)] }).stdout)).toBeGreaterThan(
    50,
  );
  expect(widened(leaf("newAmount", "isGiven", true)).stdout).toMatch(
    /Narrow the exemption "notice-waived". \[empty-guarantee\]/,
  );
});

test("one that lets in blanks says so, and one that takes a whole program is a warning", () => {
  const widened = (when) => check({ ...WAIVER, exemptions: [exemption({ when })] }).stdout;
  expect(widened(exemption().when)).not.toContain("blank");
  expect(widened(leaf("noticeWaived", "notEqual", false))).toContain(
    "It covers records that leave noticeWaived blank.",
  );
  expect(widened({ any: [exemption().when, leaf("program", "equal", "CF")] })).toMatch(
    /"notice-deadline-leaves-ten-days" covered none of .* in CF, so it protects nobody there\. .*\[empty-guarantee\]/,
  );
});

test("one that is not needed is a warning", () => {
  expect(check({ ...EXEMPT, parameters: undefined }).codes).toEqual(["unused"]);
});

test.each([
  [{ guarantees: ["type-2-has-ten-day"] }, /Did you mean "type-2-has-ten-days".*unknown-guarantee/],
  [{ when: leaf("status", "equal", "applied") }, /no exemption can use it/],
  [{ source: undefined }, /"source" is missing/],
  [{ guarantees: "all" }, /wrong-type/],
])("%j is refused", (change, message) => {
  expect(() => varied({ ...WAIVER, exemptions: [exemption(change)] })).toThrow(message);
});

test("expect.guarantee holds for an exempt record alone", () => {
  const fixtures = [true, false].map((noticeWaived) => ({
    title: `Waived: ${noticeWaived}`,
    variant: { parameters: { noticeDays: 0 } },
    record: { ...RAISE, runDate: "2020-02-25", noticeWaived },
    expect: { guarantee: "type-2-has-ten-days" },
  }));
  const { stdout } = cli("test v.json", { cwd: scratch({ "v.json": { ...EXEMPT, fixtures } }) });
  expect(stdout.match(/(?<=^FAILED .*: )Waived.*/gm)).toEqual(["Waived: false"]);
});

test("diff names a new exemption, which moves no record", () => {
  const cwd = scratch({ "old.json": WAIVER, "new.json": EXEMPT });
  const { stderr } = cli("diff old.json new.json -", { cwd, input: JSON.stringify({ ...RAISE, noticeWaived: true }) });
  expect(stderr).toMatch(/Exemption notice-waived is new.*0 moved.*takes records out of type-2-has-ten-days/s);
});
