import { Readable } from "node:stream";
import { createRunner } from "../../src";
import { RAISE } from "../support/records";

/** The design's example, as the pg driver gives it. */
const ROW = {
  id: 7,
  program: "CF  ",
  change_reason: "Participant Provided - Written",
  period_start: new Date(2020, 0, 1),
  report_date: new Date(2020, 1, 10),
  verified_date: "2/10/2020",
  begin_date: new Date(2020, 2, 1),
  run_date: new Date(2020, 1, 10),
  previous_amount: "1200.00",
  new_amount: 1500n,
  over_irt: "N",
  prior_apply_date: new Date(9999, 11, 31),
  updated_at: new Date(2020, 1, 10, 9, 30),
};
const IN_TIME = { id: "7", applyDate: "2020-03-01", applyReason: "Mid Period Anticipated Income" };
const determine = async (row, options?) => (await createRunner({ input: "flexible" })).determine(row, options);

test("a database's row is read", async () => {
  expect(await determine(ROW)).toMatchObject(IN_TIME);
});

test("strict input refuses it", async () => {
  expect((await (await createRunner()).determine(ROW)).status).toBe("error");
});

test.each([
  ["a lookalike", { previous_amount: null, oldAmount: 1800 }, "previousAmount", /"oldAmount" is not a field/],
  ["a Date with a time", { report_date: new Date(2020, 1, 10, 16, 5) }, "reportDate", /is a Date/],
  ["an invalid Date", { report_date: new Date(Number.NaN) }, "reportDate", /is a Date/],
  ["a field given twice", { newAmount: 900 }, "newAmount", /given twice/],
  ["a nested field", { verified_date: null, extra: { verifiedDate: "2020-02-10" } }, "verifiedDate", /move it up/],
  ["a day-first date", { verified_date: "25/02/2020" }, "verifiedDate", /day first/],
])("%s is an error", async (_, change, field, message) => {
  expect((await determine({ ...ROW, ...change })).errors).toEqual([{ field, message: expect.stringMatching(message) }]);
});

test("a class's getters are read, and only those that are fields", async () => {
  class Entity {
    _previousAmount = 200_000;
    get previousAmount() {
      return this._previousAmount / 100;
    }
    get household() {
      throw new Error("Not loaded");
    }
  }
  const { previous_amount, ...rest } = ROW;
  const row = Object.assign(new (class extends Entity {})(), rest);
  expect(await determine(row)).toMatchObject({ applyReason: "Mid Period - Beneficial" });
});

test("an entity's hidden property is read, and its private state is not", async () => {
  class Entity {
    _previousDataValues = { verifiedDate: "2020-02-10" };
    get verifiedDate() {
      return null;
    }
  }
  const { previous_amount, verified_date, ...rest } = ROW;
  const row = Object.defineProperty(Object.assign(new Entity(), rest), "previousAmount", { value: 2000 });
  expect(await determine(row)).toMatchObject({ status: "pending", applyReason: "Mid Period - Beneficial" });
});

test.each([
  ["a Date at UTC midnight", { begin_date: new Date("2020-03-01T00:00Z") }],
  ["Infinity", { prior_apply_date: Number.POSITIVE_INFINITY }],
  ["infinity", { prior_apply_date: "infinity", period_end: "infinity" }],
  ["a decimal class", { new_amount: { digits: [1, 5], toJSON: () => "1500.00" } }],
  ["a class for a day", { begin_date: { toJSON: () => "2020-03-01" } }],
])("%s is read", async (_, change) => {
  expect(await determine({ ...ROW, ...change })).toMatchObject(IN_TIME);
});

test.each([
  { verified_date: "25/02/2020" },
  { verified_date: "1.2.2020" },
  { verified_date: Number.NEGATIVE_INFINITY },
  { verified_date: { toJSON: () => "2020-02-10T05:00:00.000Z" } },
  { previous_amount: null, oldAmount: 1800 },
])("%j is an error that advises no flag", async (change) => {
  expect((await determine({ ...ROW, ...change })).errors[0].message).not.toContain("--");
});

test("a time of day is refused even after that day's midnight was read", async () => {
  const runner = await createRunner({ input: "flexible" });
  await runner.determine(ROW);
  expect((await runner.determine({ ...ROW, report_date: new Date(2020, 1, 10, 0, 0, 1) })).status).toBe("error");
});

test("a column that an option replaces is not read", async () => {
  expect(await determine({ ...ROW, run_date: "soon" }, { runDate: "2020-02-10" })).toMatchObject(IN_TIME);
});

test("a row may hold bytes, and may refer to itself", async () => {
  const worker = { photo: Buffer.alloc(100) };
  worker.self = worker;
  expect(await determine({ ...ROW, worker })).toMatchObject(IN_TIME);
});

test.each([null, "text", [RAISE]])("%j is no record", async (value) => {
  expect((await determine(value)).errors).toMatchObject([{ field: "record" }]);
});

test("an unknown style of input is refused", async () => {
  await expect(createRunner({ input: "loose" })).rejects.toThrow(/Give "strict" or "flexible"/);
});

test.each([
  ["determineAll", { runDate: "soon" }],
  ["sweep", {}],
])("%s closes the caller's stream when it refuses an option", async (call, options) => {
  const [runner, stream] = [await createRunner(), Readable.from([RAISE])];
  expect(() => runner[call](stream, options)).toThrow(/run date/);
  expect(stream.destroyed).toBe(true);
});
