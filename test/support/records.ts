import fc from "fast-check";

/** The design's first example. It gives March 1, Mid Period Anticipated Income. */
export const RAISE = {
  id: "0042",
  program: "CF",
  changeReason: "Participant Provided - Written",
  reportDate: "2020-02-10",
  verifiedDate: "2020-02-10",
  beginDate: "2020-03-01",
  runDate: "2020-02-10",
  periodStart: "2020-01",
  previousAmount: 1200,
  newAmount: 1500,
  overIrt: false,
};

export const SEEDED = { seed: 207_497, numRuns: 300 };

// Date arithmetic of the tests' own, so that they do not lean on the calendar that they check.
export const plusDays = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);
export const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 86_400_000;

const between = (min, max) => fc.integer({ min, max });
const maybe = (arbitrary, freq = 4) => fc.option(arbitrary, { freq });
const dollars = between(0, 400_000).map((cents) => cents / 100);

export const anyRecord = between(0, 2900).chain((offset) => {
  const report = plusDays("2019-03-01", offset);
  const near = (min, max) => between(min, max).map((days) => plusDays(report, days));
  return fc.record(
    {
      program: fc.constantFrom("CF", "CF", "CF", "CF", "CW", "RCA", "GR", "CAPI", "MC"),
      changeReason: fc.constantFrom(
        RAISE.changeReason,
        "Participant Provided - Verbal",
        "Reported on PR/RE",
        "Intake",
        "Other",
      ),
      reportDate: fc.constant(report),
      verifiedDate: maybe(near(-2, 25)),
      beginDate: near(-60, 70),
      runDate: near(-2, 45),
      periodStart: near(-140, 35).map((date) => date.slice(0, 7)),
      initialAuthorizationDate: maybe(near(-200, 20), 2),
      previousAmount: maybe(dollars),
      newAmount: dollars,
      overIrt: maybe(fc.constantFrom(false, false, true)),
      householdIncome: dollars,
      householdSize: between(1, 10),
    },
    { noNullPrototype: true },
  );
});

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
