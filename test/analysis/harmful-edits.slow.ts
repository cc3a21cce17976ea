/** Careless edits that would hurt a household. `check` must find each, and name the guarantee that it breaks. */

import { checkRules } from "../../src/analysis/check/check";
import { createDecider } from "../../src/runner/decider";
import { described, leaf, rule, varied } from "../support/rules";

const { rules, facts, conditions } = varied({}).definition;
const withEvent = (name, type, params = {}) => ({
  rules: [{ ...rules.get(name), event: { type, params: { ...rules.get(name).event.params, ...params } } }],
});
const withFact = (name, json) => ({ facts: { [name]: described(json) } });
const HELD = { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } };
const named = (...names) => names.map((condition) => ({ condition }));

test.each([
  [
    "a job loss is held for ever",
    { rules: [rule("x", 850, named("calFresh", "beneficial"), HELD)] },
    "verified-drop-counts-promptly",
  ],
  [
    "a raise is cut at once, as an overissuance",
    withEvent("cf-negative", "applied", {
      applyDate: { fact: "negativeNoticeStart" },
      changeType: null,
      overissuanceAllowed: true,
    }),
    "voluntary-increase-no-overissuance",
  ],
  [
    "CalWORKs is cut on a voluntary report",
    {
      rules: [
        { ...rules.get("cf-negative"), name: "x", priority: 510, conditions: { all: named("negative", "verified") } },
      ],
    },
    "voluntary-increase-spares-cash-aid",
  ],
  [
    "the deadline is the last day of the month before",
    withFact("noticeDeadline", { endOfMonth: { of: "decreaseMonth", plusMonths: -1 } }),
    "notice-deadline-leaves-ten-days",
  ],
  [
    "a drop with late proof waits two more months",
    withFact("verifiedMonth", { startOfMonth: { of: "verifiedDate", plusMonths: 2 } }),
    "verified-drop-counts-promptly",
  ],
  [
    "a drop counts only from the run",
    withFact("timelyBeneficialApplyDate", { latestOf: ["runDate", "beginDate"] }),
    "verified-drop-counts-promptly",
  ],
  [
    "a drop allows an overissuance",
    withEvent("beneficial-verified-late", "applied", { overissuanceAllowed: true }),
    "verified-drop-counts-promptly",
  ],
  [
    "RCA is left out of scope",
    { rules: [{ ...rules.get("no-mid-period-treatment"), conditions: leaf("program", "in", ["GR", "CAPI", "RCA"]) }] },
    "verified-drop-counts-promptly",
  ],
  [
    "income exactly at the IRT counts as over it",
    withFact("isOverIrt", {
      cases: facts
        .get("isOverIrt")
        .cases.with(1, { when: leaf("householdIncome", "greaterThanInclusive", { fact: "householdIrt" }), use: true }),
    }),
    "voluntary-increase-no-overissuance",
  ],
  [
    "the table wins over the household's own IRT",
    withFact("householdIrt", { firstOf: ["tableIrt", "irt"] }),
    "voluntary-increase-no-overissuance",
  ],
  [
    "every raise is taken for period required",
    withFact("isPeriodRequired", { cases: [{ when: { condition: "negative" }, use: true }], otherwise: false }),
    "voluntary-increase-no-overissuance",
  ],
  [
    "an unverified raise is applied, with no change type",
    withEvent("cf-negative-unverified", "applied", { applyDate: { fact: "negativeNoticeMonth" }, changeType: null }),
    "voluntary-increase-waits-for-proof",
  ],
  [
    "the earliest decrease forgets the run date",
    withFact("firstLawfulMonth", { firstOf: ["applyMonth"] }),
    "earliest-decrease-leaves-ten-days",
  ],
  [
    "the earliest decrease forgets the Apply Date",
    withFact("firstLawfulMonth", { firstOf: ["runNoticeMonth"] }),
    "earliest-decrease-leaves-ten-days",
  ],
  [
    "a change counts in the month before its own",
    withFact("benefitMonthEnd", { endOfMonth: { of: "benefitMonth", plusMonths: 1 } }),
    "benefit-month-counts-only-applied",
  ],
  ["recalculation moves a date that was set", { disable: ["already-applied"] }, "prior-apply-date-never-moves"],
  [
    "a written report is taken for a period report",
    {
      conditions: {
        reportReason: { ...conditions.get("reportReason"), conditions: leaf("changeReason", "notIn", ["Other"]) },
      },
    },
    "voluntary-increase-no-overissuance",
  ],
])("%s", async (_, variant, guarantee) => {
  const { findings } = await checkRules(createDecider(varied(variant)), { records: 100_000 });
  expect(findings.flatMap(({ fixture }) => fixture?.expect.guarantee ?? [])).toContain(guarantee);
});
