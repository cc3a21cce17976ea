import { type Day, HIGH_DATE, isoDay, isoMonth } from "../calendar/days";
import { factNamed, type RuleSet, type Value } from "../ruleset/model";
import { type Entry, WHOLE_RECORD } from "./entry";
import type { Work } from "./steps";
import type { Determination, FieldError, Rejection, Result } from "./types";

const HIGH_DATE_TEXT = isoDay(HIGH_DATE);

/** A result's date, with high date as a blank: as people see it. */
export const realDate = (date: string | null): string | null => (date === HIGH_DATE_TEXT ? null : date);

export function errorFieldsOf(result: Result): string[] {
  return result.status === "error" ? result.errors.map(({ field }) => field) : [];
}

const dateText = (day: Value | undefined): string | null => (day === null ? null : isoDay(day as Day));
const idText = (id: unknown): string | null => (typeof id === "string" || typeof id === "number" ? String(id) : null);

export function rejection({ cells: [id, caseId], line }: Entry, errors: FieldError[]): Rejection {
  return { id: idText(id), caseId: idText(caseId), line, status: "error", errors };
}

export function createResultBuilder(ruleSet: RuleSet): (entry: Entry, work: Work) => Result {
  const slot = (name: keyof Determination): number => factNamed(ruleSet, name)?.slot ?? -1;
  const at = {
    id: slot("id"),
    caseId: slot("caseId"),
    program: slot("program"),
    runDate: slot("runDate"),
    benefitMonth: slot("benefitMonth"),
    status: slot("status"),
    applyDate: slot("applyDate"),
    applyReason: slot("applyReason"),
    anticipatedIncome: slot("anticipatedIncome"),
    changeType: slot("changeType"),
    overissuanceAllowed: slot("overissuanceAllowed"),
    noticeDeadline: slot("noticeDeadline"),
    earliestDecreaseDate: slot("earliestDecreaseDate"),
    appliesInBenefitMonth: slot("appliesInBenefitMonth"),
  };
  const { applyReasons } = ruleSet.definition;

  return (entry, { facts, rule, warnings }) => {
    if (!rule) {
      const message = "No rule fits this record. Run `apply-date check` to find the gap in the rules.";
      return rejection(entry, [{ field: WHOLE_RECORD, message }]);
    }
    if (rule.rejects) return rejection(entry, [{ ...rule.rejects }]);
    if (facts[at.status] === "applied" && facts[at.applyDate] === null) {
      const message = `The rule ${rule.json.name} applies this change, but its Apply Date is blank. Correct the rule.`;
      return rejection(entry, [{ field: WHOLE_RECORD, message }]);
    }
    const applyReason = facts[at.applyReason] as string | null;
    const benefitMonth = facts[at.benefitMonth] as Day | null;
    return {
      id: facts[at.id] as string | null,
      caseId: facts[at.caseId] as string | null,
      program: facts[at.program] as string,
      runDate: isoDay(facts[at.runDate] as Day),
      benefitMonth: benefitMonth === null ? null : isoMonth(benefitMonth),
      status: facts[at.status] as Determination["status"],
      applyDate: dateText(facts[at.applyDate]),
      applyReason,
      applyReasonDescription: applyReason === null ? null : (applyReasons.get(applyReason)?.description ?? null),
      anticipatedIncome: facts[at.anticipatedIncome] as Determination["anticipatedIncome"],
      changeType: facts[at.changeType] as number | null,
      overissuanceAllowed: facts[at.overissuanceAllowed] as boolean | null,
      noticeDeadline: dateText(facts[at.noticeDeadline]),
      earliestDecreaseDate: dateText(facts[at.earliestDecreaseDate]),
      appliesInBenefitMonth: facts[at.appliesInBenefitMonth] as boolean | null,
      warnings,
      rule: rule.json.name,
      ruleSet: ruleSet.hash,
    };
  };
}
