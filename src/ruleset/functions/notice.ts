/** Notice deadlines, which calendar/notice.ts counts. Each takes only a date fact, so it has no argument to mutate. */

import type { Day } from "../../calendar/days";
import { formatDay, formatMonth, startOfMonth } from "../../calendar/days";
import { assertDefined } from "../../support/assert";
import type { FactDefinition, FactValues } from "../model";
import { readFact } from "../model";
import { DATE, factOfType } from "../resolve/types";
import { factNameSchema } from "../schema/parts";
import { dateFormula } from "./dates";
import type { FactFunction } from "./function";

const inputDay = (fact: FactDefinition, facts: FactValues): Day =>
  readFact(facts, assertDefined(fact.inputs[0])) as Day;

const firstMonthWithNotice: FactFunction<string> = {
  schema: factNameSchema("The first month for which notice mailed on this date is in time."),
  resolve: (name, at, scope) => dateFormula(factOfType(DATE, name, at, scope), undefined, scope.notice.firstMonthFrom),
  describe: ([date]) => `the first month with full notice, counting from ${date}`,
  explain(fact, facts, notice) {
    const mailed = inputDay(fact, facts);
    const monthBefore = startOfMonth(readFact(facts, fact) as Day, -1);
    if (monthBefore < mailed) return `, counting from ${formatDay(mailed)}.`;
    return `. The deadline for ${formatMonth(monthBefore)} was ${formatDay(notice.deadlineFor(monthBefore))}.`;
  },
  mutants: () => [],
};

const lastMailingDay: FactFunction<string> = {
  schema: factNameSchema("The notice deadline for this date's month."),
  resolve: (name, at, scope) => dateFormula(factOfType(DATE, name, at, scope), undefined, scope.notice.deadlineFor),
  describe: ([date]) => `the last mailing day for the month of ${date}`,
  explain(fact, facts, notice) {
    const month = startOfMonth(inputDay(fact, facts));
    const reason = notice.cutoffs.has(month) ? "the agency's cutoff" : `${notice.termsFor(month).days}-day notice`;
    return `, the last mailing day for ${formatMonth(month)} (${reason}).`;
  },
  mutants: () => [],
};

export const NOTICE_FUNCTIONS = { firstMonthWithNotice, lastMailingDay };
