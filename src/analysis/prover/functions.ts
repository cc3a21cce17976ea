/** Each function, encoded for Z3. The type of the table leaves none out, and a test holds each to the runner. */

import type { FunctionName } from "../../ruleset/format";
import { FACTOR_SCALE, scaleFactor } from "../../ruleset/functions/amounts";
import { NO_HOLIDAYS, parseHolidays } from "../../ruleset/functions/working-days";
import type { FactDefinition, TableRow, Value } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import type { EncodingContext } from "./context";
import { dateTerm } from "./dates";
import type { Term } from "./terms";
import { bits, Unencodable } from "./terms";
import type { Option, Symbolic, SymbolicValues } from "./values";
import { boundOf, NUMBER_BITS } from "./values";

type EncodeFunction = (fact: FactDefinition, context: EncodingContext) => Symbolic;

// The longest notice that the loader accepts, plus the months that a cutoff and the rounding to a 1st can add.
const MAX_NOTICE_SHIFT_DAYS = 460;
const MAX_MONTH_DAYS = 31;

/** The last mailing day for the month of a date. */
export function encodeDeadline(month: FactDefinition, notice: FactDefinition, context: EncodingContext): Symbolic {
  const date = context.encodeFact(month);
  return context.values.shiftedDate(date, context.encodeNotice(notice).deadlineFor(date.value), MAX_NOTICE_SHIFT_DAYS);
}

const firstMonthWithNotice: EncodeFunction = ({ inputs: [mailed, notice] }, { values, encodeFact, encodeNotice }) => {
  const date = encodeFact(assertDefined(mailed));
  return values.shiftedDate(
    date,
    encodeNotice(assertDefined(notice)).firstMonthFrom(date.value),
    MAX_NOTICE_SHIFT_DAYS,
  );
};

/** A new date, and the most days by which it can differ from the old one. */
type Shift = (date: Term, second: Value, context: EncodingContext) => { date: Term; maxDays: number };

/** A function of a date and, perhaps, of a second input that is a literal or a parameter. */
function dateFunction(shift: Shift): EncodeFunction {
  return ({ type, inputs: [first, second] }, context) => {
    const { values, encodeFact, encodeByConstant } = context;
    const from = encodeFact(assertDefined(first));
    function encodeWith(constant: Value): Symbolic {
      const { date, maxDays } = shift(from.value, constant, context);
      return values.shiftedDate(from, date, maxDays);
    }
    return second ? encodeByConstant(second, encodeWith, values.blank(type)) : encodeWith(null);
  };
}

function edgeOfMonth(edge: "startOfMonth" | "endOfMonth"): EncodeFunction {
  return dateFunction((date, months, { values }) => ({
    date: values.dates[edge](date, Number(months)),
    maxDays: MAX_MONTH_DAYS * (1 + Math.abs(Number(months))),
  }));
}

function workingDay(direction: 1 | -1): EncodeFunction {
  return dateFunction((date, list, { values }) => {
    const holidays = parseHolidays(Array.isArray(list) ? list : NO_HOLIDAYS);
    // At worst it skips a weekend, and then each holiday and a weekend after each.
    return { date: values.dates.nearestWorkingDay(date, direction, holidays), maxDays: 2 + 3 * holidays.size };
  });
}

const encodeAddWorkingDays: EncodeFunction = ({ type, inputs: [date, count, holidayList] }, context) => {
  const { values, encodeFact, encodeByConstant } = context;
  const from = encodeFact(assertDefined(date));
  const blank = values.blank(type);
  function withHolidays(list: Value): Symbolic {
    const holidays = parseHolidays(Array.isArray(list) ? list : NO_HOLIDAYS);
    const withCount = (days: Value): Symbolic => {
      // At worst each working day and each holiday is followed by a weekend.
      const maxDays = 3 * (Math.abs(Number(days)) + holidays.size);
      return values.shiftedDate(from, values.dates.addWorkingDays(from.value, Number(days), holidays), maxDays);
    };
    return encodeByConstant(assertDefined(count), withCount, blank);
  }
  return holidayList ? encodeByConstant(holidayList, withHolidays, blank) : withHolidays(null);
};

/** Enough for the days in all the years that the calendar covers, with a sign. */
const DAY_COUNT_BITS = 22;

function countBetween(count: "dayNumber" | "monthNumber"): EncodeFunction {
  return ({ inputs }, { values: { terms, dates }, encodeFact }) => {
    const [from, to] = inputs.map(encodeFact) as [Symbolic, Symbolic];
    const isReal = ({ given, value }: Symbolic): Term => terms.and(given, terms.not(dates.isHigh(value)));
    const difference = terms.apply(
      "bvsub",
      dates[count](to.value, DAY_COUNT_BITS),
      dates[count](from.value, DAY_COUNT_BITS),
    );
    const value = terms.apply(`(_ sign_extend ${NUMBER_BITS - DAY_COUNT_BITS})`, difference);
    return { given: terms.and(isReal(from), isReal(to)), value, inCents: false, bound: 2 ** DAY_COUNT_BITS };
  };
}

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** The factor is a fraction in its lowest terms, and the arithmetic only as wide as it must be. Both keep Z3 quick. */
function multiplyCents(cents: Symbolic, factor: number, values: SymbolicValues): Symbolic {
  const { terms } = values;
  const scaled = scaleFactor(Math.abs(factor));
  const divisor = greatestCommonDivisor(scaled, FACTOR_SCALE);
  const numerator = scaled / divisor;
  const denominator = FACTOR_SCALE / divisor;
  const bound = values.checkBound(Math.ceil(boundOf(cents) * Math.abs(factor)));
  const amountBits = boundOf(cents).toString(2).length;
  const width = amountBits + Math.max(numerator, denominator).toString(2).length + 1;

  const isNegative = terms.apply("bvslt", cents.value, bits(0, NUMBER_BITS));
  const negate = (term: Term): Term => terms.apply("bvneg", term);
  const absolute = terms.slice(
    terms.ifThenElse(isNegative, negate(cents.value), cents.value),
    amountBits - 1,
    0,
    width,
  );
  const exact = terms.apply("bvmul", absolute, bits(numerator, width));
  const plusHalf = terms.apply("bvadd", exact, bits(Math.floor(denominator / 2), width));
  const rounded = terms.apply("bvudiv", plusHalf, bits(denominator, width));
  const size = terms.slice(rounded, Math.min(width, NUMBER_BITS) - 1, 0, NUMBER_BITS);
  const value = terms.ifThenElse(factor < 0 ? terms.not(isNegative) : isNegative, negate(size), size);
  return { given: cents.given, value, inCents: true, bound };
}

const product: EncodeFunction = ({ type, inputs: [amount, factor] }, { values, encodeFact, encodeByConstant }) => {
  const cents = values.toCents(encodeFact(assertDefined(amount)));
  return encodeByConstant(
    assertDefined(factor),
    (times) => multiplyCents(cents, Number(times), values),
    values.blank(type),
  );
};

/** The input that beats all the others by this comparison. A blank beats none. */
function extreme(smtOperator: string): EncodeFunction {
  return ({ inputs }, { values, encodeFact }) =>
    inputs.map(encodeFact).reduce((best, next) => {
      const nextWins = values.terms.or(values.terms.not(best.given), values.compare(smtOperator, next, best));
      return values.choose(nextWins, next, best);
    });
}

function total(smtOperator: string): EncodeFunction {
  return ({ inputs }, { values, encodeFact }) =>
    inputs.map(encodeFact).reduce((sum, next) => {
      const [left, right] = values.inSameUnit(sum, next);
      return {
        given: values.terms.and(left.given, right.given),
        value: values.terms.apply(smtOperator, left.value, right.value),
        inCents: left.inCents,
        bound: values.checkBound(boundOf(left) + boundOf(right)),
      };
    });
}

function amountInRow({ amounts, eachAdditional }: TableRow, size: Symbolic, values: SymbolicValues): Symbolic {
  const { terms } = values;
  const options = amounts.map(
    (amount, index): Option => ({
      when: values.compare("=", size, values.number(index + 1)),
      use: values.number(amount),
    }),
  );
  if (eachAdditional !== undefined) {
    const [last, each] = values.inSameUnit(values.number(assertDefined(amounts.at(-1))), values.number(eachAdditional));
    const extraPeople = terms.apply("bvsub", size.value, bits(amounts.length, NUMBER_BITS));
    const value = terms.apply("bvadd", last.value, terms.apply("bvmul", extraPeople, each.value));
    const bound = values.checkBound(boundOf(last) + boundOf(size) * boundOf(each));
    options.push({
      when: values.compare("bvsgt", size, values.number(amounts.length)),
      use: { ...last, bound, value },
    });
  }
  return values.firstThatFits(options, values.blank({ kind: "money" }));
}

const lookUp: EncodeFunction = ({ name, type, inputs, table }, { values, encodeFact }) => {
  const { terms, dates } = values;
  const [date, size] = inputs.map(encodeFact) as [Symbolic, Symbolic];
  if (size.inCents)
    throw new Unencodable(`the fact ${name} looks up a size that is not a whole number`, "Look up a count.");
  const covers = ({ from, through }: TableRow): Term =>
    terms.and(date.given, dates.isAtMost(dateTerm(from), date.value), dates.isAtMost(date.value, dateTerm(through)));
  const options = assertDefined(table).rows.map((row) => ({ when: covers(row), use: amountInRow(row, size, values) }));
  return values.firstThatFits(options, values.blank(type));
};

export const FUNCTION_ENCODINGS: Record<FunctionName, EncodeFunction> = {
  firstOf({ type, inputs }, { values, encodeFact }) {
    const options = inputs.map(encodeFact).map((input) => ({ when: input.given, use: input }));
    return values.firstThatFits(options, values.blank(type));
  },
  latestOf: extreme("bvugt"),
  earliestOf: extreme("bvult"),
  greatestOf: extreme("bvsgt"),
  leastOf: extreme("bvslt"),
  sum: total("bvadd"),
  difference: total("bvsub"),
  startOfMonth: edgeOfMonth("startOfMonth"),
  endOfMonth: edgeOfMonth("endOfMonth"),
  addDays: dateFunction((date, days, { values }) => ({
    date: values.dates.addDays(date, Number(days)),
    maxDays: Math.abs(Number(days)),
  })),
  workingDayOnOrAfter: workingDay(1),
  workingDayOnOrBefore: workingDay(-1),
  product,
  daysBetween: countBetween("dayNumber"),
  monthsBetween: countBetween("monthNumber"),
  addWorkingDays: encodeAddWorkingDays,
  firstMonthWithNotice,
  lastMailingDay: ({ inputs: [month, notice] }, context) =>
    encodeDeadline(assertDefined(month), assertDefined(notice), context),
  lookUp,
};
