import { EFFECTS, effectsOf } from "../../src/analysis/diff/effects";

const applied = (applyDate, more = {}) => ({
  status: "applied",
  applyDate: `2027-${applyDate}`,
  earliestDecreaseDate: null,
  overissuanceAllowed: false,
  appliesInBenefitMonth: null,
  ...more,
});
const waiting = (status) => ({ ...applied(""), status, applyDate: "9999-12-31" });
const cutIn = (month) => applied("02-01", { earliestDecreaseDate: `2027-${month}-01` });
const ERROR = { status: "error", errors: [] };
const RISE = { newAmount: 0.01 };
const FALL = { previousAmount: 1200, newAmount: 1199.99 };
const SAME = { previousAmount: 1200, newAmount: 1200.001 };

// biome-ignore format: a table
const CASES = [
  ["an increase counts earlier", RISE, applied("04-01"), applied("03-31"), ["increase-sooner"]],
  ["an increase is held", RISE, applied("04-01"), waiting("held"), ["increase-later"]],
  ["a date moves within its month", RISE, applied("04-30"), applied("04-01"), []],
  ["a wait gets another name", FALL, waiting("pending"), waiting("held"), []],
  ["only the cut moves", RISE, cutIn("03"), cutIn("04"), ["increase-later"]],
  ["notice is no longer given", RISE, cutIn("04"), applied("02-01"), ["increase-sooner"]],
  ["it counts earlier, and is cut later", RISE, applied("03-01"), cutIn("04"), ["increase-sooner", "increase-later"]],
  ["a drop stops waiting", FALL, waiting("pending"), applied("04-01"), ["drop-sooner"]],
  ["a drop stops counting in the benefit month", FALL, applied("04-01", { appliesInBenefitMonth: true }), applied("04-01"), ["drop-later"]],
  ["an overissuance comes", RISE, applied("04-01"), applied("04-01", { overissuanceAllowed: true }), ["overissuance-added"]],
  ["an overissuance goes", RISE, applied("04-01", { overissuanceAllowed: true }), applied("04-01"), ["overissuance-removed"]],
  ["a drop has no overissuance", FALL, applied("04-01"), applied("04-01", { overissuanceAllowed: true }), []],
  ["the amount is the same to the cent", SAME, applied("04-01"), applied("03-01"), []],
  ["a record is refused", FALL, applied("04-01"), ERROR, ["answer-lost"]],
  ["an error goes out of scope", RISE, ERROR, waiting("out-of-scope"), []],
  ["an increase gains an answer, and is applied", RISE, ERROR, applied("04-01"), ["increase-sooner", "answer-gained"]],
  ["an increase gains an answer, and waits", RISE, waiting("out-of-scope"), waiting("held"), ["answer-gained"]],
];

test.each(CASES)("%s", (_title, record, old, now, expected) => {
  expect(effectsOf({ record, old, new: now })).toEqual(expected);
});

test("those cases have every effect", () => {
  expect(new Set(CASES.flatMap((each) => each[4]))).toEqual(new Set(EFFECTS));
});
