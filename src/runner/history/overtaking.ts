/** Finds the changes whose news is older than a fall above them. docs/history.md defines both terms. */

import type { Day } from "../../calendar/days";
import { factsForResult } from "../../ruleset/dependencies";
import type { FactValues, Field, RuleSet } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import { parseCell } from "../check-record";
import type { Fall } from "../decision";
import type { InputRecord } from "../record";
import { cellNamed } from "../record";

/** What a history's changes so far have reported, whether or not they count. */
export interface Reports {
  /** The amount that the next change must be below to be a fall. */
  amount: number;
  /** Of the falls so far, the one that overtakes the most. */
  fall: Fall | undefined;
}

export interface Overtaking {
  /** The fall that overtakes this record, if any. */
  fallOvertaking(record: InputRecord, reports: Reports | undefined): Fall | undefined;
  /** What has been reported once a change with these facts is added. */
  reportsAfter(facts: FactValues, reports: Reports | undefined): Reports;
}

export const NO_LONGER_ANTICIPATED = "noLongerAnticipated";

/** A change is overtaken by a fall if it was reported before this day. */
const firstDayOf = ({ beginDate, reportDate }: Fall): Day => (beginDate < reportDate ? beginDate : reportDate);

/** Undefined if the rules do not read the built-in field. So rules that were stored before it decide as they did. */
export function createOvertaking(ruleSet: RuleSet): Overtaking | undefined {
  const isBuiltIn = ruleSet.fields.some(({ name, isAddedLater }) => name === NO_LONGER_ANTICIPATED && isAddedLater);
  if (!isBuiltIn) return undefined;
  const noLongerAnticipated = factNamed(ruleSet, NO_LONGER_ANTICIPATED);
  if (!factsForResult(ruleSet).has(noLongerAnticipated)) return undefined;

  const previousAmount = factNamed(ruleSet, "previousAmount");
  const newAmount = factNamed(ruleSet, "newAmount");
  const beginDate = factNamed(ruleSet, "beginDate");
  const reportDate = factNamed(ruleSet, "reportDate");
  const reportDateField = ruleSet.fields[reportDate.slot] as Field;

  function fallOvertaking(record: InputRecord, reports: Reports | undefined): Fall | undefined {
    if (!reports?.fall) return undefined;
    const reported = parseCell(cellNamed(record, reportDateField.name), reportDateField);
    return typeof reported === "number" && reported < firstDayOf(reports.fall) ? reports.fall : undefined;
  }

  function reportsAfter(facts: FactValues, reports: Reports | undefined): Reports {
    const before = reports ?? { amount: readFact(facts, previousAmount) as number, fall: undefined };
    const amount = readFact(facts, newAmount) as number;
    if (amount >= before.amount) {
      return readFact(facts, noLongerAnticipated) === true ? before : { amount, fall: before.fall };
    }
    const fall: Fall = {
      newAmount: amount,
      beginDate: readFact(facts, beginDate) as Day,
      reportDate: readFact(facts, reportDate) as Day,
    };
    return { amount, fall: before.fall && firstDayOf(before.fall) > firstDayOf(fall) ? before.fall : fall };
  }

  return { fallOvertaking, reportsAfter };
}
