/** What a history's changes have reported, whether or not they count. docs/history.md defines the terms. */

import type { Day } from "../../calendar/days";
import type { FactValues, RuleSet } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import type { Report } from "../decision";

/** A change that is withdrawn or overtaken is `outdated`. If it is also a raise, it is `not-coming`. */
export type Standing = "current" | "outdated" | "not-coming";

/** A fall overtakes the changes that were reported before both of its dates. */
const overtakesReportsBefore = ({ beginDate, reportDate }: Report): Day => Math.min(beginDate, reportDate);

export class Reports {
  private readonly all: Report[] = [];
  private readonly lowerings: Report[] = [];
  private readonly raisings: Report[] = [];
  private latestReportDate = Number.NEGATIVE_INFINITY;
  /** The amount that the next change must be below to be a fall. */
  private amount: number;
  /** Of the falls so far, the one that overtakes the most. */
  private fall: Report | undefined;

  constructor(private readonly openingAmount: number) {
    this.amount = openingAmount;
  }

  /** The fall that overtakes a change which was reported on this day. */
  fallOvertaking(reportDate: Day): Report | undefined {
    return this.fall && reportDate < overtakesReportsBefore(this.fall) ? this.fall : undefined;
  }

  /** The amount that stood on this day, by what had been reported. */
  amountKnownOn(day: Day): number {
    return this.all.findLast(({ reportDate }) => reportDate <= day)?.newAmount ?? this.openingAmount;
  }

  /** A change that was reported later than this one, and that this one reverses. */
  newerNewsReversedBy({ reportDate, newAmount }: Report): Report | undefined {
    if (reportDate >= this.latestReportDate) return undefined;
    return (
      this.lowerings.findLast((above) => above.reportDate > reportDate && above.newAmount < newAmount) ??
      this.raisings.findLast((above) => above.reportDate > reportDate && above.newAmount > newAmount)
    );
  }

  add(report: Report, standing: Standing): void {
    this.all.push(report);
    this.latestReportDate = Math.max(this.latestReportDate, report.reportDate);
    const isFall = report.newAmount < this.amount && standing !== "not-coming";
    if (standing === "current" && isFall) this.lowerings.push(report);
    if (standing === "current" && report.newAmount > this.amount) this.raisings.push(report);
    if (isFall && !(this.fall && overtakesReportsBefore(this.fall) > overtakesReportsBefore(report)))
      this.fall = report;
    if (isFall || standing === "current") this.amount = report.newAmount;
  }
}

export function createReportReader(ruleSet: RuleSet): (facts: FactValues) => Report {
  const newAmount = factNamed(ruleSet, "newAmount");
  const beginDate = factNamed(ruleSet, "beginDate");
  const reportDate = factNamed(ruleSet, "reportDate");
  return (facts) => ({
    newAmount: readFact(facts, newAmount) as number,
    beginDate: readFact(facts, beginDate) as Day,
    reportDate: readFact(facts, reportDate) as Day,
  });
}
