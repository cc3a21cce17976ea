import fc from "fast-check";
import { createRunner } from "../../src";
import { anyRecord, daysBetween, plusDays, SEEDED } from "../support/records";

let runner;
beforeAll(async () => {
  runner = await createRunner();
});

/** Checks a property on every drawn record that it covers, and fails if it covered too few to mean anything. */
async function forAll(covers, check) {
  let covered = 0;
  const property = fc.asyncProperty(anyRecord, fc.integer({ min: 1, max: 70 }), async (record, days) => {
    const result = await runner.determine(record);
    if (!covers(result)) return;
    covered++;
    await check(record, result, days);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1500 });
  expect(covered).toBeGreaterThan(50);
}

const isApplied = ({ status }) => status === "applied";

test("no change is applied before its begin date", () =>
  forAll(isApplied, (record, { applyDate }) =>
    expect(daysBetween(record.beginDate, applyDate)).toBeGreaterThanOrEqual(0),
  ));

test("a Type 2 change has ten whole days after the run, the report and the verification", () =>
  forAll(
    (result) => isApplied(result) && result.changeType === 2,
    ({ runDate, reportDate, verifiedDate }, { applyDate }) => {
      const first = `${applyDate.slice(0, 7)}-01`;
      for (const day of [runDate, reportDate, verifiedDate])
        expect(daysBetween(day, first) - 1).toBeGreaterThanOrEqual(10);
    },
  ));

test("a later run never gives an earlier date", () =>
  forAll(isApplied, async (record, { applyDate }, days) => {
    const later = await runner.determine(record, { runDate: plusDays(record.runDate, days) });
    expect(daysBetween(applyDate, later.applyDate)).toBeGreaterThanOrEqual(0);
  }));

test("the SCR changes nothing outside CalFresh", async () => {
  const before = await createRunner({ rules: "before-ca-207497" });
  await forAll(
    ({ status, program }) => status !== "error" && program !== "CF",
    async (record, result) => expect({ ...(await before.determine(record)), ruleSet: result.ruleSet }).toEqual(result),
  );
});
