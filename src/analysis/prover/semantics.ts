/** Each operator and function as terms. The types leave none out, and a test holds each to the runner. */
import { parseDay } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import type { FunctionName, OperatorName } from "../../ruleset/format";
import type { FactDefinition, TableRow, Test, Value } from "../../ruleset/model";
import { dateTerm } from "./dates";
import { bits, FALSE, type Term, TRUE, Unencodable } from "./terms";
import { NUMBER_BITS, type Symbolic, type SymbolicValues } from "./values";

export interface Context {
  v: SymbolicValues;
  notice: Notice;
  termsOf(fact: FactDefinition): Symbolic;
  /** For a literal or a parameter, dated or not: what `use` makes of whichever value is in force. */
  byValue(fact: FactDefinition, use: (constant: Value) => Symbolic, whenBlank: Symbolic): Symbolic;
}

type Operator = (test: Test, context: Context) => Term;

// Signed, as amounts can be negative. High date sets a date's top bit, so dates compare unsigned.
const comparing =
  (operator: string): Operator =>
  ({ left, right }, { v: values, termsOf }) =>
    values.compare(
      operator,
      values.canonical(termsOf(left), right.type.choices),
      values.canonical(termsOf(right), left.type.choices),
    );

const isIn: Operator = ({ left, right }, { v: values, termsOf, byValue }) => {
  const flag = (value: Term): Symbolic => ({ given: TRUE, value });
  const among = (list: Value): Symbolic =>
    flag(
      values.terms.or(
        ...(list as (string | number)[]).map((item) =>
          values.compare("=", termsOf(left), values.item(item, left.type)),
        ),
      ),
    );
  return byValue(right, among, flag(FALSE)).value;
};

const opposite =
  (operator: Operator): Operator =>
  (test, context) =>
    context.v.terms.not(operator(test, context));

export const OPERATOR_TERMS: Record<OperatorName, Operator> = {
  equal: comparing("="),
  notEqual: opposite(comparing("=")),
  in: isIn,
  notIn: opposite(isIn),
  isGiven: ({ left, right }, { v: values, termsOf }) =>
    values.compare("=", { given: TRUE, value: termsOf(left).given }, termsOf(right)),
  lessThan: comparing("bvslt"),
  lessThanInclusive: comparing("bvsle"),
  greaterThan: comparing("bvsgt"),
  greaterThanInclusive: comparing("bvsge"),
  before: comparing("bvult"),
  onOrBefore: comparing("bvule"),
  after: comparing("bvugt"),
  onOrAfter: comparing("bvuge"),
  givesTimelyNoticeFor: ({ left, right }, context) =>
    context.v.compare("bvule", context.termsOf(left), deadlineFor(right, context)),
};

type Formula = (fact: FactDefinition, context: Context) => Symbolic;

const MAX_NOTICE_SHIFT_DAYS = 460;

function deadlineFor(month: FactDefinition, { v: values, termsOf, notice }: Context): Symbolic {
  return values.shiftedDate(
    termsOf(month),
    values.dates.deadlineFor(termsOf(month).value, notice),
    MAX_NOTICE_SHIFT_DAYS,
  );
}

/** A date moved by its second input. `move` also gives the most days by which it can. */
const moving =
  (move: (values: SymbolicValues, date: Term, by: Value) => [Term, days: number]): Formula =>
  ({ type, inputs: [date, by] }, { v: values, termsOf, byValue }) => {
    const from = termsOf(date as FactDefinition);
    const use = (constant: Value): Symbolic => values.shiftedDate(from, ...move(values, from.value, constant));
    return by ? byValue(by, use, values.blank(type)) : use(null);
  };

const workingDay = (way: 1 | -1): Formula =>
  moving((values, date, list) => {
    const holidays = ((list ?? []) as string[]).flatMap((day) => parseDay(day) ?? []);
    return [values.dates.workingDay(date, way, holidays), 2 + 3 * holidays.length];
  });

const extreme =
  (beats: string): Formula =>
  ({ inputs }, { v: values, termsOf }) =>
    inputs
      .map(termsOf)
      .reduce((best, next) =>
        values.choose(values.terms.or(values.terms.not(best.given), values.compare(beats, next, best)), next, best),
      );

const total =
  (operator: string): Formula =>
  ({ inputs }, { v: values, termsOf }) =>
    inputs.map(termsOf).reduce((sum, next) => {
      const [a, b] = values.aligned(sum, next);
      const reach = values.checkSize((a.reach ?? 0) + (b.reach ?? 0));
      return {
        given: values.terms.and(a.given, b.given),
        value: values.terms.apply(operator, a.value, b.value),
        inCents: a.inCents,
        reach,
      };
    });

function amountIn({ amounts, eachAdditional }: TableRow, size: Symbolic, values: SymbolicValues): Symbolic {
  const listed = amounts.map((amount, index): [Term, Symbolic] => [
    values.compare("=", size, values.number(index + 1)),
    values.number(amount),
  ]);
  if (eachAdditional !== undefined) {
    const [last, each] = values.aligned(values.number(amounts.at(-1) ?? 0), values.number(eachAdditional));
    const more = values.terms.apply(
      "bvmul",
      values.terms.apply("bvsub", size.value, bits(amounts.length, NUMBER_BITS)),
      each.value,
    );
    const reach = values.checkSize((last.reach ?? 0) + (size.reach ?? 0) * (each.reach ?? 0));
    listed.push([
      values.compare("bvsgt", size, values.number(amounts.length)),
      { ...last, reach, value: values.terms.apply("bvadd", last.value, more) },
    ]);
  }
  return values.firstOf(listed, values.blank({ kind: "money" }));
}

export const FUNCTION_TERMS: Record<FunctionName, Formula> = {
  firstOf: ({ type, inputs }, { v: values, termsOf }) =>
    values.firstOf(
      inputs.map(termsOf).map((each) => [each.given, each]),
      values.blank(type),
    ),
  latestOf: extreme("bvugt"),
  earliestOf: extreme("bvult"),
  greatestOf: extreme("bvsgt"),
  leastOf: extreme("bvslt"),
  sum: total("bvadd"),
  difference: total("bvsub"),
  startOfMonth: moving((values, date, by) => [
    values.dates.startOfMonth(date, Number(by)),
    31 * (1 + Math.abs(Number(by))),
  ]),
  endOfMonth: moving((values, date, by) => [
    values.dates.endOfMonth(date, Number(by)),
    31 * (1 + Math.abs(Number(by))),
  ]),
  addDays: moving((values, date, by) => [values.dates.addDays(date, Number(by)), Number(by)]),
  workingDayOnOrAfter: workingDay(1),
  workingDayOnOrBefore: workingDay(-1),
  firstMonthWithNotice: (fact, context) =>
    moving((values, date) => [values.dates.firstMonthWithNotice(date, context.notice), MAX_NOTICE_SHIFT_DAYS])(
      fact,
      context,
    ),
  lastMailingDay: ({ inputs: [month] }, context) => deadlineFor(month as FactDefinition, context),
  lookUp({ name, type, inputs, rows = [] }, { v: values, termsOf }) {
    const [on, size] = inputs.map(termsOf) as [Symbolic, Symbolic];
    if (size.inCents) throw new Unencodable(`the fact ${name} looks up a size that is not a whole number`);
    const covers = ({ from, through }: TableRow): Term =>
      values.terms.and(
        on.given,
        values.dates.isAtMost(dateTerm(from), on.value),
        values.dates.isAtMost(on.value, dateTerm(through)),
      );
    return values.firstOf(
      rows.map((row) => [covers(row), amountIn(row, size, values)]),
      values.blank(type),
    );
  },
};
