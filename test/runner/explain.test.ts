import { createRunner } from "../../src";
import { caseload } from "../support/caseload";
import { RAISE } from "../support/records";

const ready = createRunner();
const explain = async (change) => (await ready).explain({ ...RAISE, ...change });

test("it gives the criteria, the date that started the count, the deadline and the source, as data", async () => {
  const { criteria, steps, rule, missed } = await explain({ verifiedDate: "2020-02-14", runDate: "2020-02-12" });
  expect(criteria.map(({ text }) => text.slice(0, 3))).toEqual(["(a)", "(b)", "(c)", "(d)", "(e)", "It ", "Not"]);
  expect(criteria[4].values).toEqual(["new amount $1,500", "previous amount $1,200"]);
  expect(steps).toContainEqual({
    fact: "anticipatedNoticeStart",
    text: expect.stringContaining("February 14, 2020, the verified date"),
  });
  expect(steps).toContainEqual({ fact: "noticeDeadline", text: expect.stringContaining("February 19, 2020") });
  expect(rule).toMatchObject({ basis: "design", citation: expect.stringContaining("2.1.2") });
  expect(missed).toEqual([]);
});

test.each([
  [{ runDate: "2020-02-20" }, "Not met: Notice can be mailed in time"],
  [{ verifiedDate: null }, "Not met: It is verified (verified date is blank)."],
  [{ changeReason: "Other" }, "Not met: (b)"],
  [{ beginDate: "2020-02-10" }, "Not met: (c)"],
  [{ periodRequired: true }, "Not met: (d)"],
  [{ overIrt: true }, "Rule over-irt comes first."],
])("for a CalFresh increase with %j it says what was missing", async (change, words) => {
  expect((await explain(change)).text).toContain(`Why not Mid Period Anticipated Income:\n    ${words}`);
});

test.each([[{ program: "CW" }], [{ newAmount: 900 }]])("for %j nobody expects the new Apply Reason", async (change) => {
  expect((await explain(change)).missed).toEqual([]);
});

test("it gives the warnings, and the figures of the IRT test", async () => {
  const { text } = await explain({ overIrt: null, householdIncome: 1400.5, householdSize: 1 });
  expect(text).toContain("($1,400.50 is above $1,354)");
  expect(text).toMatch(/Warning income-below-amount: Household income is below/);
});

test("an error is explained too", async () => {
  expect((await explain({ overIrt: null })).text).toMatch(/^0042: Not decided\.\n {2}Error: .*Give overIrt/);
});

test("over a caseload it stays short, hides high date, and shows only met criteria", async () => {
  for (const record of caseload(1500)) {
    const { text, criteria, warnings } = await (await ready).explain(record);
    expect(text).not.toMatch(/9999-|, 9999|undefined|null|NaN/);
    expect(text.split("\n").length - warnings.length).toBeLessThanOrEqual(20);
    expect(criteria.filter(({ met }) => !met)).toEqual([]);
  }
});
