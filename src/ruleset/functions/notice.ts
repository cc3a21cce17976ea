/** Notice deadlines, which calendar/notice.ts counts. Each takes only a date fact, so it has no argument to mutate. */

import type { Day } from "../../calendar/days";
import { formatDay, formatMonth, startOfMonth } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { assertDefined } from "../../support/assert";
import type { FactDefinition, FactValues } from "../model";
import { readFact, readNotice } from "../model";
import { DATE, factOfType } from "../resolve/types";
import { factNameSchema } from "../schema/parts";
import { dateFormula, describeMonthOf } from "./dates";
import type { FactFunction } from "./function";

/** The inputs of such a fact are its date, and the record's notice terms. */
function readInputs({ inputs: [date, notice] }: FactDefinition, facts: FactValues): { day: Day; notice: Notice } {
  return { day: readFact(facts, assertDefined(date)) as Day, notice: readNotice(facts, assertDefined(notice)) };
}

const firstMonthWithNotice: FactFunction<string> = {
  schema: factNameSchema("The first month for which notice mailed on this date is in time."),
  resolve: (name, at, scope) =>
    dateFormula(factOfType(DATE, name, at, scope), scope.notice(at), (day, notice: Notice) =>
      notice.firstMonthFrom(day),
    ),
  describe: ([date]) => `the first month with full notice, counting from ${date}`,
  explain(fact, facts) {
    const { day: mailed, notice } = readInputs(fact, facts);
    const monthBefore = startOfMonth(readFact(facts, fact) as Day, -1);
    if (monthBefore < mailed) return `, counting from ${formatDay(mailed)}.`;
    return `. The deadline for ${formatMonth(monthBefore)} was ${formatDay(notice.deadlineFor(monthBefore))}.`;
  },
  mutants: () => [],
};

const lastMailingDay: FactFunction<string> = {
  schema: factNameSchema("The notice deadline for this date's month."),
  resolve: (name, at, scope) =>
    dateFormula(factOfType(DATE, name, at, scope), scope.notice(at), (day, notice: Notice) => notice.deadlineFor(day)),
  describe: ([date], fact) => `the last mailing day for ${describeMonthOf(date, fact)}`,
  explain(fact, facts) {
    const { day, notice } = readInputs(fact, facts);
    const { days, cutoff } = notice.termsFor(day);
    const reason = cutoff === readFact(facts, fact) ? "the agency's cutoff" : `${days}-day notice`;
    return `, the last mailing day for ${formatMonth(day)} (${reason}).`;
  },
  mutants: () => [],
};

export const NOTICE_FUNCTIONS = { firstMonthWithNotice, lastMailingDay };
