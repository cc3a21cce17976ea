/** Finds the announced changes that are withdrawn or overtaken. docs/history.md defines both terms. */

import { factsForResult, factsReadBy, withInputs } from "../../ruleset/dependencies";
import type { FactValues, Field, RuleSet } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import { parseCell } from "../check-record";
import type { Report } from "../decision";
import type { InputRecord } from "../record";
import { cellNamed } from "../record";
import type { Reports, Standing } from "./reports";
import { createReportReader } from "./reports";

export interface Overtaking {
  /** The fall that overtakes this record, if any. */
  fallOvertaking(record: InputRecord, reports: Reports): Report | undefined;
  /**
   * For a withdrawn or overtaken change that was decided as no raise, though it was one when it was reported: the
   * amount that it was a raise from. Undefined for any other change.
   */
  amountRaisedFrom(facts: FactValues, reports: Reports): number | undefined;
  standingOf(facts: FactValues): Standing;
}

export const NO_LONGER_ANTICIPATED = "noLongerAnticipated";

/** Undefined if the rules do not read the built-in field. So rules that were stored before it decide as they did. */
export function createOvertaking(ruleSet: RuleSet): Overtaking | undefined {
  const isBuiltIn = ruleSet.fields.some(
    ({ name, yieldsToUserField }) => name === NO_LONGER_ANTICIPATED && yieldsToUserField,
  );
  if (!isBuiltIn) return undefined;
  const noLongerAnticipated = factNamed(ruleSet, NO_LONGER_ANTICIPATED);
  if (!factsForResult(ruleSet).has(noLongerAnticipated)) return undefined;

  const previousAmount = factNamed(ruleSet, "previousAmount");
  const reportDateField = ruleSet.fields[factNamed(ruleSet, "reportDate").slot] as Field;
  const reportOf = createReportReader(ruleSet);
  // A variant may disable the rule that reads the field, and keep the warning that reads it.
  const isReadByRule = withInputs(ruleSet.rules.flatMap(({ when }) => factsReadBy(when))).has(noLongerAnticipated);

  function fallOvertaking(record: InputRecord, reports: Reports): Report | undefined {
    const reported = parseCell(cellNamed(record, reportDateField.name), reportDateField);
    return typeof reported === "number" ? reports.fallOvertaking(reported) : undefined;
  }

  function standingOf(facts: FactValues): Standing {
    if (readFact(facts, noLongerAnticipated) !== true) return "current";
    const { newAmount, beginDate, reportDate } = reportOf(facts);
    // The field does nothing to a change that had begun by its report.
    if (beginDate <= reportDate) return "current";
    return newAmount > (readFact(facts, previousAmount) as number) ? "not-coming" : "outdated";
  }

  function amountRaisedFrom(facts: FactValues, reports: Reports): number | undefined {
    if (!isReadByRule || standingOf(facts) !== "outdated") return undefined;
    const { newAmount, reportDate } = reportOf(facts);
    const known = reports.amountKnownOn(reportDate);
    return newAmount > known ? known : undefined;
  }

  return { fallOvertaking, amountRaisedFrom, standingOf };
}
