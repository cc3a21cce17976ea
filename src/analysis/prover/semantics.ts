/** Each operator and function as terms. The types leave none out, and a test holds each to the runner. */
import { parseDay } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import type { FunctionName, OperatorName } from "../../ruleset/format";
import type { Fact, Leaf, TableRow, Value } from "../../ruleset/model";
import { dateTerm } from "./dates";
import { bits, FALSE, type Term, TRUE, Unencodable } from "./terms";
import { NUMBER_BITS, type Symbolic, type Values } from "./values";

export interface Context {
  v: Values;
  notice: Notice;
  termsOf(fact: Fact): Symbolic;
  /** For a literal or a parameter, dated or not: what `use` makes of whichever value is in force. */
  byValue(fact: Fact, use: (constant: Value) => Symbolic, whenBlank: Symbolic): Symbolic;
}

type Operator = (leaf: Leaf, context: Context) => Term;

// Signed, as amounts can be negative. High date sets a date's top bit, so dates compare unsigned.
const comparing =
  (operator: string): Operator =>
  ({ left, right }, { v, termsOf }) =>
    v.compare(operator, v.respelt(termsOf(left), right.type.choices), v.respelt(termsOf(right), left.type.choices));

const isIn: Operator = ({ left, right }, { v, termsOf, byValue }) => {
  const flag = (value: Term): Symbolic => ({ given: TRUE, value });
  const among = (list: Value): Symbolic =>
    flag(
      v.t.or(...(list as (string | number)[]).map((item) => v.compare("=", termsOf(left), v.item(item, left.type)))),
    );
  return byValue(right, among, flag(FALSE)).value;
};

const opposite =
  (operator: Operator): Operator =>
  (leaf, context) =>
    context.v.t.not(operator(leaf, context));

export const OPERATOR_TERMS: Record<OperatorName, Operator> = {
  equal: comparing("="),
  notEqual: opposite(comparing("=")),
  in: isIn,
  notIn: opposite(isIn),
  isGiven: ({ left, right }, { v, termsOf }) =>
    v.compare("=", { given: TRUE, value: termsOf(left).given }, termsOf(right)),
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

type Formula = (fact: Fact, context: Context) => Symbolic;

const LONGEST_NOTICE = 460;

function deadlineFor(month: Fact, { v, termsOf, notice }: Context): Symbolic {
  return v.moved(termsOf(month), v.dates.deadlineFor(termsOf(month).value, notice), LONGEST_NOTICE);
}

/** A date moved by its second input. `move` also gives the most days by which it can. */
const moving =
  (move: (v: Values, date: Term, by: Value) => [Term, days: number]): Formula =>
  ({ type, inputs: [date, by] }, { v, termsOf, byValue }) => {
    const from = termsOf(date as Fact);
    const use = (constant: Value): Symbolic => v.moved(from, ...move(v, from.value, constant));
    return by ? byValue(by, use, v.blank(type)) : use(null);
  };

const workingDay = (way: 1 | -1): Formula =>
  moving((v, date, list) => {
    const holidays = ((list ?? []) as string[]).flatMap((day) => parseDay(day) ?? []);
    return [v.dates.workingDay(date, way, holidays), 2 + 3 * holidays.length];
  });

const extreme =
  (beats: string): Formula =>
  ({ inputs }, { v, termsOf }) =>
    inputs
      .map(termsOf)
      .reduce((best, next) => v.choose(v.t.or(v.t.not(best.given), v.compare(beats, next, best)), next, best));

const total =
  (operator: string): Formula =>
  ({ inputs }, { v, termsOf }) =>
    inputs.map(termsOf).reduce((sum, next) => {
      const [a, b] = v.aligned(sum, next);
      const reach = v.checkSize((a.reach ?? 0) + (b.reach ?? 0));
      return {
        given: v.t.and(a.given, b.given),
        value: v.t.apply(operator, a.value, b.value),
        inCents: a.inCents,
        reach,
      };
    });

function amountIn({ amounts, eachAdditional }: TableRow, size: Symbolic, v: Values): Symbolic {
  const listed = amounts.map((amount, index): [Term, Symbolic] => [
    v.compare("=", size, v.number(index + 1)),
    v.number(amount),
  ]);
  if (eachAdditional !== undefined) {
    const [last, each] = v.aligned(v.number(amounts.at(-1) ?? 0), v.number(eachAdditional));
    const more = v.t.apply("bvmul", v.t.apply("bvsub", size.value, bits(amounts.length, NUMBER_BITS)), each.value);
    const reach = v.checkSize((last.reach ?? 0) + (size.reach ?? 0) * (each.reach ?? 0));
    listed.push([
      v.compare("bvsgt", size, v.number(amounts.length)),
      { ...last, reach, value: v.t.apply("bvadd", last.value, more) },
    ]);
  }
  return v.firstOf(listed, v.blank({ kind: "money" }));
}

export const FUNCTION_TERMS: Record<FunctionName, Formula> = {
  firstOf: ({ type, inputs }, { v, termsOf }) =>
    v.firstOf(
      inputs.map(termsOf).map((each) => [each.given, each]),
      v.blank(type),
    ),
  latestOf: extreme("bvugt"),
  earliestOf: extreme("bvult"),
  greatestOf: extreme("bvsgt"),
  leastOf: extreme("bvslt"),
  sum: total("bvadd"),
  difference: total("bvsub"),
  startOfMonth: moving((v, date, by) => [v.dates.startOfMonth(date, Number(by)), 31 * (1 + Math.abs(Number(by)))]),
  endOfMonth: moving((v, date, by) => [v.dates.endOfMonth(date, Number(by)), 31 * (1 + Math.abs(Number(by)))]),
  addDays: moving((v, date, by) => [v.dates.addDays(date, Number(by)), Number(by)]),
  workingDayOnOrAfter: workingDay(1),
  workingDayOnOrBefore: workingDay(-1),
  firstMonthWithNotice: (fact, context) =>
    moving((v, date) => [v.dates.firstMonthWithNotice(date, context.notice), LONGEST_NOTICE])(fact, context),
  lastMailingDay: ({ inputs: [month] }, context) => deadlineFor(month as Fact, context),
  lookUp({ name, type, inputs, rows = [] }, { v, termsOf }) {
    const [on, size] = inputs.map(termsOf) as [Symbolic, Symbolic];
    if (size.inCents) throw new Unencodable(`the fact ${name} looks up a size that is not a whole number`);
    const covers = ({ from, through }: TableRow): Term =>
      v.t.and(on.given, v.dates.isBy(dateTerm(from), on.value), v.dates.isBy(on.value, dateTerm(through)));
    return v.firstOf(
      rows.map((row) => [covers(row), amountIn(row, size, v)]),
      v.blank(type),
    );
  },
};
