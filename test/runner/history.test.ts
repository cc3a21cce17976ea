import { createRunner } from "../../src";
import { seededRandom } from "../../src/analysis/search/random";
import { FingerprintSet } from "../../src/support/fingerprint-set";
import { collect } from "../support/records";
import { described, leaf, SOURCE } from "../support/rules";

/** A CalFresh change under the IRT, from $1,200, verified on the day of its report. */
const change = (newAmount, beginDate, reportDate, more = {}) => ({
  caseId: "B1",
  sourceId: "job",
  program: "CF",
  changeReason: "Participant Provided - Written",
  periodStart: "2027-01",
  previousAmount: 1200,
  overIrt: false,
  newAmount,
  beginDate: `2027-${beginDate}`,
  reportDate: `2027-${reportDate}`,
  verifiedDate: `2027-${reportDate}`,
  ...more,
});

async function decide(records, runDate = "04-25", month = "04", runnerOptions = {}) {
  const runner = await createRunner(runnerOptions);
  const options = { history: true, runDate: `2027-${runDate}`, benefitMonth: `2027-${month}` };
  return collect(runner.determineAll(records, options));
}

const UNVERIFIED_RAISE = change(1500, "03-01", "02-10", { verifiedDate: null });
const FALL = change(1400, "04-01", "04-22", { previousAmount: 1500 });
const noticed = (month) => change(1500, "03-01", "02-10", { noticeGivenFor: month });
const RAISE_AND_FALL = [change(1500, "03-01", "03-05", { noticeGivenFor: "2027-04" }), change(1400, "03-15", "03-25")];
const LATE = change(3400, "03-01", "07-10", { overIrt: true, noticeGivenFor: "2027-08" });
const [NEGATIVE, ANTICIPATED] = ["Mid Period - Negative", "Mid Period Anticipated Income"];

describe("the worked examples", () => {
  // biome-ignore format: a table
  test.each([
    ["a fall from a raise that never counted is an increase", [UNVERIFIED_RAISE, FALL], "04-25", "04", ["2027-06-01", NEGATIVE, 1200, 1200, 1200, "2027-06"]],
    ["it counts in the month that its notice reaches", [UNVERIFIED_RAISE, FALL], "04-25", "06", ["2027-06-01", NEGATIVE, 1200, 1400, 1400, "2027-06"]],
    ["a rerun keeps the month that was noticed", [noticed("2027-03")], "05-05", "03", ["2027-03-01", ANTICIPATED, 1200, 1500, 1500, "2027-03"]],
    ["a notice for April does not reach March", [noticed("2027-04")], "05-05", "03", ["2027-04-01", NEGATIVE, 1200, 1200, 1200, "2027-04"]],
    ["a fall is an increase in a month before the raise counts", RAISE_AND_FALL, "03-25", "03", ["2027-05-01", NEGATIVE, 1200, 1200, 1200, "2027-05"]],
    ["and a drop in a month when it does", RAISE_AND_FALL, "03-25", "04", ["2027-03-15", "Mid Period - Beneficial", 1500, 1400, 1400, null]],
    ["a late report counts for a month that was paid on less", [LATE], "07-28", "04", ["2027-04-01", "Mid Period - Mandatory", 1200, 3400, 1200, "2027-08"]],
    ["and is period required in the next period", [{ ...LATE, periodStart: "2027-07" }], "07-28", "08", ["2027-07-01", "Period Required", 1200, 3400, 3400, "2027-08"]],
  ])("%s", async (_title, records, runDate, month, expected) => {
    const last = (await decide(records, runDate, month)).at(-1);
    const names = ["applyDate", "applyReason", "comparedWith", "countedAmount", "noticedAmount", "noticeGivenFor"];
    expect(names.map((name) => last[name])).toEqual(expected);
    expect(last.runDate).toBe(`2027-${runDate}`);
  });

  test("the rules before the design notice that raise for April, and keep to it", async () => {
    const rules = "before-ca-207497";
    expect(await decide([noticed(null)], "02-10", "03", { rules })).toMatchObject([{ noticeGivenFor: "2027-04" }]);
    expect(await decide([noticed("2027-04")], "05-05", "03", { rules })).toMatchObject([
      { applyDate: "2027-04-01", countedAmount: 1200, noticeGivenFor: "2027-04" },
    ]);
  });
});

describe("a month's budget", () => {
  const budgeted = (budgetedAmount, records) => records.map((record) => ({ ...record, budgetedAmount }));
  const CORRECTED = change(900, "02-01", "02-10");
  const JOB_ENDS = [change(0, "03-10", "03-10"), change(1600, "04-01", "02-10", { noticeGivenFor: "2027-04" })];

  // biome-ignore format: a table
  test.each([
    ["a raise is noticed in time", [noticed(null)], "02-10", "03", 1200, [1500, 1500]],
    ["a rerun keeps it", [noticed("2027-03")], "05-05", "03", 1500, [1500, 1500]],
    ["a month that was not run in time stays on its budget", [noticed("2027-03")], "02-25", "03", 1200, [1500, 1200]],
    ["and the next month is cut", [noticed("2027-03")], "03-01", "04", 1200, [1500, 1500]],
    ["a correction after the deadline cuts nothing", [CORRECTED], "04-28", "05", 600, [900, 600]],
    ["and cuts the next month", [CORRECTED], "05-01", "06", 600, [900, 900]],
    ["a raise that a drop replaces is never a cut", [change(1500, "03-01", "03-05"), change(1000, "03-10", "03-12")], "03-12", "04", 1200, [1000, 1000]],
    ["a raise does not outlive the job", JOB_ENDS, "03-25", "04", 1600, [0, 0]],
    ["unless it is confirmed again", [...JOB_ENDS, change(1600, "04-01", "03-15")], "03-15", "04", 0, [1600, 1600]],
    ["the deadline itself is in time", [CORRECTED], "04-20", "05", 600, [900, 900]],
    ["and the day after is not", [CORRECTED], "04-21", "05", 600, [900, 600]],
  ])("%s", async (_title, records, runDate, month, amount, expected) => {
    const last = (await decide(budgeted(amount, records), runDate, month)).at(-1);
    expect([last.countedAmount, last.noticedAmount]).toEqual(expected);
  });

  test("only the first record's is read", async () => {
    const second = change(950, "02-15", "02-15");
    const amounts = async (first, later) => {
      const records = [budgeted(first, [CORRECTED]), budgeted(later, [second])].flat();
      return (await decide(records, "04-28", "05")).map((result) => result.noticedAmount ?? result.errors[0].field);
    };
    expect(await amounts(600, "junk")).toEqual([600, 600]);
    // With no budget, the raise to $950 has no notice that reaches May.
    expect(await amounts(null, 600)).toEqual([900, 900]);
    expect(await amounts(-1, 600)).toEqual(["budgetedAmount", "record"]);
  });

  test("the deadline is the earliest of the changes that keep the month above its budget, or else the first change's", async () => {
    const rules = {
      extends: "default",
      fields: { county: described({ type: "text" }) },
      parameters: { noticeDays: { addValues: [{ when: leaf("county", "equal", "Kern"), value: 25, source: SOURCE }] } },
    };
    const paidOn = async (records) =>
      (await decide(budgeted(600, records), "04-15", "05", { rules })).at(-1).noticedAmount;
    const kern = (record) => ({ ...record, county: "Kern" });
    const [drop, unverified] = [change(800, "02-15", "02-15"), { ...UNVERIFIED_RAISE, reportDate: "2027-03-01" }];
    expect(await paidOn([kern(CORRECTED), drop, kern(unverified)])).toBe(600);
    expect(await paidOn([CORRECTED, drop, kern(unverified)])).toBe(800);
    expect(
      await paidOn([kern(CORRECTED), change(600, "02-12", "02-12"), change(800, "02-15", "02-15", { overIrt: true })]),
    ).toBe(800);
    expect(await paidOn([kern(change(1500, "02-01", "02-10", { verifiedDate: null })), drop])).toBe(800);
    expect(await paidOn([CORRECTED, kern(drop), unverified])).toBe(600);
    expect(await paidOn([kern(unverified), unverified])).toBe(600);
    expect(await paidOn([unverified, kern(unverified)])).toBe(1200);
  });

  test("notice terms that are meant for a drop let no raise through", async () => {
    const forDrops = { when: { condition: "beneficial" }, value: 0, source: SOURCE };
    const rules = { extends: "default", parameters: { noticeDays: { addValues: [forDrops] } } };
    const paidOn = async (amount, records) =>
      (await decide(budgeted(amount, records), "03-28", "04", { rules })).at(-1).noticedAmount;
    const raise = change(3500, "02-10", "03-28", { previousAmount: 1000, overIrt: true });
    expect(await paidOn(1000, [raise, change(3200, "03-15", "03-28", { overIrt: true })])).toBe(1000);
    expect(await paidOn(600, [CORRECTED])).toBe(600);
    expect(await paidOn(600, [change(500, "03-01", "03-01", { verifiedDate: null })])).toBe(600);
  });

  test("a stored month that a corrected report date makes impossible is no error", async () => {
    const [result] = await decide(budgeted(1200, [noticed("2027-02")]), "04-25", "04");
    expect(result).toMatchObject({ applyDate: "2027-03-01", countedAmount: 1500, noticedAmount: 1200 });
  });

  test("a user's own field of that name keeps its meaning", async () => {
    const rules = { extends: "default", fields: { budgetedAmount: described({ type: "money" }) } };
    expect(await decide(budgeted(600, [CORRECTED]), "04-28", "05", { rules })).toMatchObject([{ noticedAmount: 900 }]);
  });
});

describe("a change that is overtaken", () => {
  const raise = (more) => change(1600, "04-01", "02-10", { noticeGivenFor: "2027-04", ...more });
  const RULE = "shipped-no-longer-anticipated";

  // biome-ignore format: a table
  test.each([
    ["by a fall that is not proved", [change(0, "03-10", "03-10", { verifiedDate: null }), raise()], true],
    ["though the worker says no", [change(0, "03-10", "03-10"), raise({ noLongerAnticipated: false })], true],
    ["by a fall from a raise that never counted", [{ ...UNVERIFIED_RAISE }, change(1400, "03-10", "03-10"), raise()], true],
    ["by a fall further up", [change(900, "03-01", "03-01"), change(950, "03-10", "03-10"), raise()], true],
    ["though older news of a fall stands between", [change(900, "03-01", "03-01"), change(800, "03-10", "01-20"), raise()], true],
    ["not by a fall that began on the day of its report", [change(0, "02-10", "03-10"), raise()], false],
    ["not by a fall that was reported on that day", [change(0, "03-10", "02-10"), raise()], false],
    ["not by the same amount again", [change(1200, "03-10", "03-10"), raise()], false],
    ["not by a return from a withdrawn raise", [change(1500, "03-01", "02-01", { noLongerAnticipated: true }), change(1200, "03-10", "03-10"), raise()], false],
  ])("%s", async (_title, records, isOvertaken) => {
    const { rule, warnings } = (await decide(records, "03-25", "04")).at(-1);
    expect([rule === RULE, warnings.includes("no-longer-anticipated")]).toEqual([isOvertaken, isOvertaken]);
  });

  test("still counts if it is a drop", async () => {
    const records = [change(900, "03-10", "03-10"), change(500, "04-01", "02-10")];
    expect((await decide(records, "03-25", "04")).at(-1)).toMatchObject({ status: "applied", countedAmount: 500 });
  });

  test("is still an error if its own field is neither yes nor no", async () => {
    const records = [change(0, "03-10", "03-10"), raise({ noLongerAnticipated: "maybe" })];
    expect((await decide(records)).at(-1).errors).toMatchObject([{ field: "noLongerAnticipated" }]);
  });

  test("does not set a user's own field of that name", async () => {
    const rules = {
      extends: "default",
      fields: { noLongerAnticipated: described({ type: "boolean" }) },
      results: { noLongerAnticipated: described({ type: "boolean" }) },
    };
    const results = await decide([change(0, "03-10", "03-10"), raise()], "03-25", "04", { rules });
    expect(results.at(-1)).toMatchObject({ noLongerAnticipated: null, countedAmount: 1600 });
  });
});

describe("a raise that is not coming, below a higher amount that was reported later", () => {
  const PROMOTION = change(2000, "04-01", "03-05", { overIrt: true, budgetedAmount: 2000 });
  const withdrawn = (more) => change(1500, "05-01", "02-10", { noLongerAnticipated: true, ...more });
  const inMay = async (records, rules) => (await decide(records, "04-05", "05", { rules })).at(-1);
  const NOT_COUNTED = { status: "pending", comparedWith: 1200, countedAmount: 2000, noticedAmount: 2000 };

  test.each(["default", "calfresh-2026", "before-ca-207497", "test/release-5/frozen.json"])(
    "is no drop under %s, whether it is withdrawn or overtaken",
    async (rules) => {
      expect(await inMay([PROMOTION, withdrawn()], rules)).toMatchObject(NOT_COUNTED);
      const dip = change(1100, "02-20", "02-20", { budgetedAmount: 2000 });
      expect(await inMay([dip, PROMOTION, withdrawn({ noLongerAnticipated: null })], rules)).toMatchObject(NOT_COUNTED);
    },
  );

  test("is no fall, so it overtakes nothing", async () => {
    const announced = change(2400, "05-02", "02-01", { overIrt: true });
    expect(await inMay([PROMOTION, withdrawn(), announced])).toMatchObject({ status: "applied", comparedWith: 2000 });
  });

  // biome-ignore format: a table
  test.each([
    ["it was reported on the day of the higher amount", { reportDate: "2027-03-05", verifiedDate: "2027-03-05" }, "default"],
    ["it has a prior Apply Date", { priorApplyDate: "2027-05-01" }, "default"],
    ["the rules have no row 3a", {}, "test/release-4/frozen.json"],
    ["row 3a is disabled", { verifiedDate: "2027-02-11" }, { extends: "default", disable: ["shipped-no-longer-anticipated"] }],
  ])("is still a drop if %s", async (_title, more, rules) => {
    expect(await inMay([PROMOTION, withdrawn(more)], rules)).toMatchObject({ comparedWith: 2000, countedAmount: 1500 });
  });
});

describe("older news", () => {
  const JOB_ENDS = change(0, "05-27", "06-15");
  const REPORT = change(1200, "05-31", "06-04");
  const RAISE = change(1800, "05-27", "06-15");

  // biome-ignore format: a table
  test.each([
    ["undoes a job loss", [JOB_ENDS, REPORT], [false, true]],
    ["undoes a raise", [RAISE, REPORT], [false, true]],
    ["undoes a change further up", [JOB_ENDS, change(0, "05-28", "06-01"), REPORT], [false, false, true]],
    ["is not newer news that is entered again", [JOB_ENDS, REPORT, change(0, "05-31", "06-15")], [false, true, false]],
    ["is not older news that is confirmed", [JOB_ENDS, REPORT, change(1200, "05-31", "06-20")], [false, true, false]],
    ["is not a report of the same day", [JOB_ENDS, change(1200, "05-31", "06-15")], [false, false]],
    ["is not a change that goes further the same way", [change(900, "05-27", "06-15"), change(800, "05-31", "06-04")], [false, false]],
    ["does not undo a report of no change", [change(1200, "05-27", "06-15"), change(1300, "05-31", "06-04")], [false, false]],
    ["does not undo a withdrawn raise", [change(1800, "06-20", "06-15", { noLongerAnticipated: true }), change(1300, "06-25", "06-04")], [false, false]],
    ["is not an overtaken raise", [JOB_ENDS, change(1600, "07-01", "05-01")], [false, false]],
    ["is a raise that had begun, whatever its field says", [JOB_ENDS, { ...REPORT, noLongerAnticipated: true }], [false, true]],
  ])("%s", async (_title, records, expected) => {
    const results = await decide(records, "06-20", "06");
    expect(results.map(({ warnings }) => warnings.includes("older-news"))).toEqual(expected);
  });

  test.each(["calfresh-2026", "test/release-4/frozen.json"])(
    "keeps its answer, and is warned of, under %s",
    async (rules) => {
      const inJuly = [JOB_ENDS, { ...REPORT, changeReason: "Reported on PR/RE" }].map((record) => ({
        ...record,
        periodStart: "2027-07",
      }));
      const [, report] = await decide(inJuly, "06-16", "07", { rules });
      expect(report).toMatchObject({ countedAmount: 1200, warnings: ["older-news"] });
    },
  );
});

describe("a notice that was already given", () => {
  test("keeps the first decision's warnings, though the earlier run date is before the proof", async () => {
    const record = { ...noticed("2027-03"), verifiedDate: "2027-02-25" };
    expect(await decide([record], "05-05", "03")).toMatchObject([{ applyDate: "2027-04-01", warnings: [] }]);
  });

  test("is an error if its deadline was before the report", async () => {
    const [{ errors }] = await decide([noticed("2027-02")]);
    expect(errors).toEqual([{ field: "noticeGivenFor", message: expect.stringContaining("January 21, 2027") }]);
  });

  test("is no error for an applicant, who was owed none", async () => {
    const intake = { changeReason: "Intake", initialAuthorizationDate: "2027-01-20" };
    const [first] = await decide([change(1500, "01-01", "01-05", intake)], "01-15", "01");
    expect(first).toMatchObject({ earliestDecreaseDate: null, noticeGivenFor: "2027-01", noticedAmount: 1500 });
    const [rerun] = await decide(
      [change(1500, "01-01", "01-05", { ...intake, noticeGivenFor: "2027-01" })],
      "03-15",
      "01",
    );
    expect(rerun).toMatchObject({ earliestDecreaseDate: null, noticeGivenFor: "2027-01", noticedAmount: 1500 });
  });

  test("goes by the record's own notice terms", async () => {
    const rules = {
      extends: "default",
      fields: { county: described({ type: "text" }) },
      parameters: { noticeDays: { addValues: [{ when: leaf("county", "equal", "Kern"), value: 25, source: SOURCE }] } },
    };
    // With 25 days, March's deadline is February 3: before the report. April's is March 6.
    const inKern = (month, caseId) => ({ ...noticed(month), county: "Kern", caseId });
    expect(
      await decide([inKern("2027-03", "A"), inKern("2027-04", "B"), noticed("2027-03")], "05-05", "04", { rules }),
    ).toMatchObject([
      { status: "error" },
      { applyDate: "2027-04-01", noticeDeadline: "2027-03-06" },
      { applyDate: "2027-03-01" },
    ]);
  });
});

test("a blank opening amount is 0, and a later record's own is not read", async () => {
  const records = [
    { ...noticed("2027-03"), previousAmount: null },
    { ...FALL, previousAmount: "no amount" },
  ];
  expect(await decide(records)).toMatchObject([{ comparedWith: 0 }, { comparedWith: 1500, countedAmount: 1400 }]);
});

test("a prior Apply Date still freezes the date", async () => {
  const [result] = await decide([change(1500, "03-01", "02-10", { priorApplyDate: "2027-04-01" })], "09-01", "04");
  expect(result).toMatchObject({
    applyDate: "2027-04-01",
    changeType: null,
    noticedAmount: 1500,
    noticeGivenFor: "2027-04",
  });
});

test("the amounts are null from an out-of-scope change on", async () => {
  const relief = { program: "GR" };
  const records = [
    change(1500, "01-01", "01-05", { ...relief, periodRequired: true }),
    change(1600, "02-01", "02-05", relief),
    change(900, "03-01", "03-05", { ...relief, periodRequired: true }),
  ];
  const amounts = (await decide(records, "01-05")).map(({ countedAmount, noticedAmount }) => [
    countedAmount,
    noticedAmount,
  ]);
  expect(amounts).toEqual([
    [1500, 1500],
    [null, null],
    [null, null],
  ]);
});

describe("a history that cannot be trusted", () => {
  const [a1, a2] = [UNVERIFIED_RAISE, FALL];
  const [b1, b2] = [a1, a2].map((record) => ({ ...record, caseId: "B2" }));
  const DECIDED = undefined;

  // biome-ignore format: a table
  test.each([
    ["after an error", [{ ...a1, newAmount: null }, a2, a2, b1], [/newAmount is missing/, /after line 1,/, /after line 1,/, DECIDED]],
    ["split in two", [a1, b1, a2, a2, b2], [DECIDED, DECIDED, /split in two/, /split in two/, /split in two/]],
    ["out of order", [a2, a1, a2, b1], [DECIDED, /Sort each history/, /after line 2,/, DECIDED]],
    ["around a record that names no source", [a1, "junk", a2, b1], [DECIDED, /must be an object/, /after line 2,/, DECIDED]],
    ["whose first record may be the broken one", [a1, "junk", b2], [DECIDED, /must be an object/, /after line 2,/]],
    ["but not after a broken record of another case", [{ ...a1, sourceId: null }, b1], [/^sourceId is missing.$/, DECIDED]],
    ["after two broken records, of which the first may be its own", [{ ...a1, program: null }, { ...a1, program: null, sourceId: "cafe" }, a2], [/program is missing/, /program is missing/, /after line 1,/]],
    ["after two with no case", [{ ...a1, caseId: null }, { ...a1, caseId: null, sourceId: "cafe" }, a2], [/caseId is missing/, /caseId is missing/, /after line 1,/]],
    ["far below a broken record of its case", [{ ...a1, sourceId: null }, { ...a1, sourceId: "cafe" }, b1, a2, { ...a2, program: "CW" }], [/sourceId is missing/, /after line 1,/, DECIDED, /after line 1,/, DECIDED]],
    ["with no case", [{ ...a1, caseId: null }], [/^caseId is missing.$/]],
    ["with a bad month of notice", [{ ...a1, noticeGivenFor: "1970-01" }, a2], [/stand-in/, /after line 1,/]],
    ["with a misspelt key", [{ ...a1, noticeGivenFro: "2027-03" }], [/Did you mean noticeGivenFor/]],
  ])("%s", async (_title, records, messages) => {
    const results = await decide(records);
    expect(results.map(({ errors }) => errors?.map(({ message }) => message).join(" "))).toEqual(
      messages.map((message) => message && expect.stringMatching(message)),
    );
  });

  test.each(["NULL", "\\N", "(null)", "   "])("%j names no case and no source", async (word) => {
    for (const input of ["strict", "flexible"]) {
      const results = await decide(
        [
          { ...a1, sourceId: word },
          { ...b1, caseId: word },
        ],
        "04-25",
        "04",
        { input },
      );
      expect(results.map(({ errors }) => errors)).toEqual([
        [{ field: "sourceId", message: "sourceId is missing." }],
        [{ field: "caseId", message: "caseId is missing." }],
      ]);
    }
  });

  test("two ways to write an accent name one source, and each result keeps its own", async () => {
    const names = ["caf\u00e9", "cafe\u0301"];
    expect(
      await decide([
        { ...a1, sourceId: names[0] },
        { ...a2, sourceId: names[1] },
      ]),
    ).toMatchObject([{ sourceId: names[0] }, { sourceId: names[1], comparedWith: 1200 }]);
  });

  test("each of the four keys starts another history, and a spelling or padding does not", async () => {
    const runner = await createRunner();
    const [first, second] = [noticed("2027-03"), { ...FALL, previousAmount: 100 }].map((record) => ({
      ...record,
      benefitMonth: "2027-04",
    }));
    const comparedWith = async (changed) =>
      (
        await collect(runner.determineAll([first, { ...second, ...changed }], { history: true, runDate: "2027-04-25" }))
      )[1].comparedWith;
    for (const changed of [{ caseId: "B2" }, { program: "CW" }, { sourceId: "rent" }, { benefitMonth: "2027-05" }])
      expect(await comparedWith(changed)).toBe(100);
    expect(await comparedWith({ program: "CalFresh", benefitMonth: "2027-04-30", sourceId: "job  " })).toBe(1500);
  });

  test("the set of histories seen forgets none as it grows, and invents none", () => {
    const seen = new FingerprintSet();
    const keys = Array.from({ length: 200_000 }, (_, index) => [
      String(index % 1000),
      String(Math.floor(index / 1000)),
    ]);
    expect(keys.filter((key) => !seen.add(key))).toEqual([]);
    expect(keys.filter((key) => seen.add(key))).toEqual([]);
  });
});

describe("with a user's own rules", () => {
  test("a field of one of the input names shares the column, and the further results come last", async () => {
    const rules = {
      extends: "default",
      fields: { sourceId: described({ type: "text" }), noticeGivenFor: described({ type: "date" }) },
      facts: { job: described({ firstOf: ["sourceId", "caseId"] }) },
      results: { job: described({ type: "text" }) },
    };
    const [result] = await decide([noticed("2027-03-01")], "05-05", "03", { rules });
    expect(Object.entries(result).slice(-6)).toEqual(
      Object.entries({
        job: "job",
        sourceId: "job",
        comparedWith: 1200,
        countedAmount: 1500,
        noticedAmount: 1500,
        noticeGivenFor: "2027-03",
      }),
    );
  });

  test("a result of one of the result names is refused", async () => {
    const rules = { extends: "default", results: { countedAmount: described({ type: "money" }) } };
    await expect(decide([FALL], "04-25", "04", { rules })).rejects.toThrow(/declare a result countedAmount/);
  });
});

test("flexible input reads a database's columns", async () => {
  const { sourceId, noticeGivenFor, ...row } = noticed("2027-03");
  const rows = [{ ...row, source_id: 7, notice_given_for: new Date(2027, 2, 1) }];
  expect(await decide(rows, "05-05", "03", { input: "flexible" })).toMatchObject([
    { sourceId: "7", applyDate: "2027-03-01" },
  ]);
});

test("calls share nothing, and only determineAll takes the option", async () => {
  const runner = await createRunner();
  const options = { history: true, runDate: "2027-04-25", benefitMonth: "2027-04" };
  const [one, other] = await Promise.all(
    [1, 2].map(() => collect(runner.determineAll([UNVERIFIED_RAISE, FALL], options))),
  );
  expect(one).toEqual(other);
  const alone = await collect(runner.determineAll([UNVERIFIED_RAISE, FALL], { ...options, history: false }));
  expect(alone[1]).toMatchObject({ applyReason: "Mid Period - Beneficial" });
  expect(alone[1]).not.toHaveProperty("comparedWith");
  await expect(runner.determine(FALL, options)).rejects.toThrow(/no option "history"/);
  expect(() => runner.determineAll([], { history: "yes" })).toThrow(/true or false/);
});

test("fingerprints agree with a Set, when old and new keys are mixed", () => {
  const { between, chance } = seededRandom(1);
  const seen = new FingerprintSet();
  const known = new Set();
  let latest = 0;
  const wrong = [];
  for (let count = 0; count < 20_000; count++) {
    latest += between(0, 3);
    const number = chance(count < 10_000 ? 0.001 : 0.3) ? between(0, latest) : latest;
    const key = [String(number >> 2).padStart(6, "0"), String(number & 3)];
    if (seen.add(key) === known.has(number)) wrong.push(key);
    known.add(number);
  }
  expect(wrong).toEqual([]);
});
