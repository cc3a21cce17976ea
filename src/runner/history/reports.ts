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
  /** These two leave out what is withdrawn or overtaken. */
  private readonly falls: Report[] = [];
  private readonly rises: Report[] = [];
  private latestReportDate = Number.NEGATIVE_INFINITY;
  /** The amount that the next change must be below to be a fall. */
  private amount: number;
  /** Of the falls so far, the one that overtakes the most. */
  private strongestFall: Report | undefined;

  constructor(private readonly openingAmount: number) {
    this.amount = openingAmount;
  }

  /** The fall that overtakes a change which was reported on this day. */
  fallOvertaking(reportDate: Day): Report | undefined {
    const fall = this.strongestFall;
    return fall && reportDate < overtakesReportsBefore(fall) ? fall : undefined;
  }

  /** The amount that stood on this day, by what had been reported. */
  amountKnownOn(day: Day): number {
    return this.all.findLast(({ reportDate }) => reportDate <= day)?.newAmount ?? this.openingAmount;
  }

  /** Adds the next change. Gives a change above it that was reported later, and that it reverses, if there is one. */
  add(report: Report, standing: Standing): Report | undefined {
    const isFall = report.newAmount < this.amount && standing !== "not-coming";
    const isCurrent = standing === "current";
    const reversed = isCurrent ? this.newerNewsReversedBy(report) : undefined;
    this.all.push(report);
    this.latestReportDate = Math.max(this.latestReportDate, report.reportDate);
    if (isCurrent && isFall) this.falls.push(report);
    if (isCurrent && report.newAmount > this.amount) this.rises.push(report);
    if (
      isFall &&
      !(this.strongestFall && overtakesReportsBefore(this.strongestFall) > overtakesReportsBefore(report))
    ) {
      this.strongestFall = report;
    }
    if (isFall || isCurrent) this.amount = report.newAmount;
    return reversed;
  }

  private newerNewsReversedBy({ reportDate, newAmount }: Report): Report | undefined {
    if (reportDate >= this.latestReportDate) return undefined;
    return (
      this.falls.findLast((above) => above.reportDate > reportDate && above.newAmount < newAmount) ??
      this.rises.findLast((above) => above.reportDate > reportDate && above.newAmount > newAmount)
    );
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
