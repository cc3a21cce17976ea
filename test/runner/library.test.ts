import { Readable } from "node:stream";
import { ApplyDateError, createRunner } from "../../src";
import { readRuleSet } from "../../src/files/rule-files";
import { SECTION_NAMES } from "../../src/ruleset/format";
import { sectionJson } from "../../src/ruleset/merge/shortest-variant";
import { caseload } from "../support/caseload";
import { scratch } from "../support/cli";
import { collect, RAISE } from "../support/records";
import { leaf, rule } from "../support/rules";

let runner;
beforeEach(async () => {
  runner = await createRunner();
});

test("a result has every field, in order", async () => {
  expect(Object.entries(await runner.determine({ ...RAISE, caseId: " 007" }, { benefitMonth: "2020-03" }))).toEqual(
    Object.entries({
      id: "0042",
      caseId: " 007",
      program: "CF",
      runDate: "2020-02-10",
      benefitMonth: "2020-03",
      status: "applied",
      applyDate: "2020-03-01",
      applyReason: "Mid Period Anticipated Income",
      applyReasonDescription: expect.stringMatching(/^Voluntary Mid Period Negative Change\. Mid period/),
      anticipatedIncome: "mid-period",
      changeType: 2,
      overissuanceAllowed: false,
      noticeDeadline: "2020-02-19",
      earliestDecreaseDate: "2020-03-01",
      appliesInBenefitMonth: true,
      warnings: [],
      rule: "cf-anticipated-in-time",
      ruleSet: expect.stringMatching(/^r[0-9a-f]{11}$/),
    }),
  );
});

test("an option wins over the record, even over a bad value", async () => {
  expect(await runner.determine({ ...RAISE, runDate: "soon" }, { runDate: "2020-02-25" })).toMatchObject({
    applyDate: "2020-04-01",
  });
});

test.each([
  [{ beginDate: "2021-02-30" }, "beginDate", /real day/],
  [{ beginDate: "3/1/2020" }, "beginDate", /YYYY-MM-DD/],
  [{ beginDate: new Date(0) }, "beginDate", /no calendar day of its own/],
  [{ reportDate: "" }, "reportDate", /missing/],
  [{ runDate: undefined }, "runDate", /or as an option/],
  [{ program: "CalFrsh" }, "program", /Did you mean "CF"/],
  [{ program: "constructor" }, "program", /no known program/],
  [{ changeReason: "Participant Provided Verbl" }, "changeReason", /Did you mean "Participant Provided - Verbal"/],
  [{ newAmount: "1500" }, "newAmount", /as a number/],
  [{ newAmount: Number.NaN }, "newAmount", /as a number/],
  [{ householdSize: 2.5 }, "householdSize", /whole number/],
  [{ overIrt: "N" }, "overIrt", /true or false/],
  [{ verifiedDate: undefined, verifedDate: "2020-02-10" }, "verifiedDate", /Did you mean verifiedDate/],
  [{ verifiedDate: null, verified_date: "2020-02-10" }, "verifiedDate", /Did you mean verifiedDate/],
  [{ previousAmount: null, prevAmt: 2000 }, "previousAmount", /Did you mean previousAmount/],
])("%j is an error that names the field", async (change, field, message) => {
  const errors = [{ field, message: expect.stringMatching(message) }];
  expect(await runner.determine({ ...RAISE, ...change })).toEqual({
    id: "0042",
    caseId: null,
    line: 1,
    status: "error",
    errors,
  });
});

test("an option wins over a misspelt key too", async () => {
  const record = { ...RAISE, runDate: undefined, run_date: "2020-02-25" };
  expect(await runner.determine(record, { runDate: "2020-02-10" })).toMatchObject({ applyDate: "2020-03-01" });
});

test("every bad field is named at once", async () => {
  const { errors } = await runner.determine({ ...RAISE, program: "X", beginDate: null, newAmount: -1 });
  expect(errors.map(({ field }) => field)).toEqual(["program", "beginDate", "newAmount"]);
});

test("ordinary extra fields are ignored", async () => {
  const extras = { dueDate: "x", caseNo: 1, pid: 2, endDate: "x", importDate: "x", verifiedBy: "x", caseNumber: 3 };
  const { id, runDate, ...record } = RAISE;
  expect(await runner.determine({ ...record, ...extras }, { runDate })).toMatchObject({ status: "applied" });
});

test.each([
  ["an array", (items) => items],
  ["a stream", (items) => Readable.from(items)],
])("determineAll takes %s, keeps its order and numbers its errors", async (_, wrap) => {
  const results = await collect(runner.determineAll(wrap([RAISE, "text", { ...RAISE, id: "3" }, [RAISE]])));
  expect(results.map(({ id, line }) => id ?? line)).toEqual(["0042", 2, "3", 4]);
});

test("each record emits one event, and explain emits none", async () => {
  const seen = [];
  const onRejection = ({ line }) => seen.push(line);
  runner.on("determination", ({ id }) => seen.push(id)).on("rejection", onRejection);
  await collect(runner.determineAll([RAISE, null]));
  await runner.explain(RAISE);
  await runner.off("rejection", onRejection).determine(null);
  expect(seen).toEqual(["0042", 2]);
});

test("a listener that throws fails its own call only", async () => {
  runner.on("determination", ({ id }) => {
    if (id === "bad") throw new Error("from the listener");
  });
  const settled = await Promise.allSettled(["a", "bad", "c"].map((id) => runner.determine({ ...RAISE, id })));
  expect(settled.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
});

test("1,000 staggered calls, a tenth of them bad, equal the same calls one by one", async () => {
  const records = [...caseload(1000)].map((record, index) =>
    index % 10 === 0 ? { ...record, beginDate: "2021-02-30" } : record,
  );
  const staggered = records.map(async (record, index) => {
    for (let tick = 0; tick < (index * 37) % 200; tick++) await null;
    return runner.determine(record);
  });
  const together = await Promise.all(staggered);
  const alone = await createRunner();
  for (const [index, record] of records.entries()) expect(together[index]).toEqual(await alone.determine(record));
  expect(together.filter(({ status }) => status === "error").length).toBeGreaterThanOrEqual(100);
});

test("a sweep takes the come-up month's records, and reports those it cannot read", async () => {
  const changes = [
    { id: "first", beginDate: "2020-03-01" },
    { id: "last", beginDate: "2020-03-31", program: "MC" },
    { id: "waits", verifiedDate: null },
    { id: "early", beginDate: "2020-02-29" },
    { id: "late", beginDate: "2020-04-01" },
    { id: "relief", program: "GR" },
    { id: "unreadable", beginDate: "March" },
  ];
  const sweep = runner.sweep(
    changes.map((change) => ({ ...RAISE, ...change })),
    { runDate: "2020-02-20" },
  );
  expect((await collect(sweep)).map(({ id, benefitMonth }) => `${id} ${benefitMonth}`)).toEqual([
    "first 2020-03",
    "last 2020-03",
    "waits 2020-03",
    "unreadable undefined",
  ]);
  expect(sweep.summary()).toEqual({
    benefitMonth: "2020-03",
    noticeDeadline: "2020-02-19",
    pastDeadline: true,
    notSelected: 3,
    appliedAfterMonth: 1,
  });
  expect(runner.sweep([], { runDate: "2020-02-19" }).summary().pastDeadline).toBe(false);
});

test("a caller's mistakes throw, and say what to do", async () => {
  await expect(runner.determine(RAISE, { rundate: "2020-02-10" })).rejects.toThrow('Did you mean "runDate"?');
  await expect(runner.determine(RAISE, { runDate: "2020-02-30" })).rejects.toThrow(ApplyDateError);
  await expect(collect(runner.determineAll(RAISE))).rejects.toThrow("an iterable");
  await expect(createRunner({ rules: "before-ca-207479" })).rejects.toThrow('Did you mean "before-ca-207497"?');
  expect(() => runner.sweep([], {})).toThrow("needs a run date");
  expect(() => runner.on("determinaton", () => {})).toThrow('Did you mean "determination"?');
});

test("when no rule fits, the record's error says so", async () => {
  const folder = scratch({ "gap.json": { extends: "default", disable: ["cash-aid-held"] } });
  const { errors } = await (await createRunner({ rules: `${folder}/gap.json` })).determine({ ...RAISE, program: "CW" });
  expect(errors).toEqual([{ field: "record", message: expect.stringContaining("No rule fits") }]);
});

test.each(
  "reportDate verifiedDate beginDate runDate benefitMonth periodStart periodEnd initialAuthorizationDate priorApplyDate".split(
    " ",
  ),
)("a stand-in for no date is an error in %s", async (field) => {
  for (const day of ["1900-01-01", "1969-12-31", "1970-01-01"]) {
    expect((await runner.determine({ ...RAISE, [field]: day })).errors).toEqual([
      { field, message: expect.stringContaining("stand-in for no date") },
    ]);
  }
});

test("a program's own oldAmount is still an ordinary extra field", async () => {
  expect(await runner.determine({ ...RAISE, previousAmount: null, oldAmount: 9000 })).toMatchObject({ changeType: 2 });
});

test("rules can be an object: a variant, or a whole set", async () => {
  const longer = await createRunner({ rules: { extends: "default", parameters: { noticeDays: 25 } } });
  expect((await longer.determine(RAISE)).applyDate).toBe("2020-04-01");
  const { definition, hash } = readRuleSet("default");
  const whole = Object.fromEntries(
    SECTION_NAMES.map((section) => [section, sectionJson(section, [...definition[section]])]),
  );
  expect(await (await createRunner({ rules: whole })).determine(RAISE)).toMatchObject({
    applyDate: "2020-03-01",
    ruleSet: hash,
  });
});

const circular = { extends: "default" };
circular.facts = circular;

test.each([
  [{ parameters: { noticeDays: "15" } }, "rules.parameters.noticeDays", "wrong-type"],
  [{ rules: [rule("r", 1, [leaf("cuonty", "equal", "x")])] }, "rules.rules[0].conditions.all[0].fact", "unknown-fact"],
  [
    { parameters: { noticeCutoffs: { "2027-03": new Date(0) } } },
    'rules.parameters.noticeCutoffs["2027-03"]',
    "wrong-type",
  ],
  [{ parameters: { noticeDays: Number.NaN } }, "rules.parameters.noticeDays", "wrong-type"],
  [{ extends: "defualt" }, "rules.extends", "unknown-base"],
  [{ extends: undefined }, "rules", "missing-key"],
  [circular, "rules.facts.facts.facts", "too-deep"],
])("a fault in an object names its path (%#)", async (variant, path, code) => {
  const error = await createRunner({ rules: { extends: "default", ...variant } }).catch((thrown) => thrown);
  expect([error.kind, error.message.split(": ")[0], error.faults]).toMatchObject([
    "rules",
    path,
    [{ code, place: { path } }],
  ]);
});

test("a long value is never cut inside a character, which a database would refuse", async () => {
  const { errors } = await (await createRunner()).determine({ ...RAISE, changeReason: `${"x".repeat(59)}😀😀` });
  expect(errors[0].message).toContain(`"${"x".repeat(59)}..."`);
});
