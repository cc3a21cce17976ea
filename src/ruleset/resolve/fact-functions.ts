/** The few general functions from which derived facts are built. Unless one says otherwise, a blank gives a blank. */
import { type Day, endOfMonth, HIGH_DATE, startOfMonth, workingDayFrom } from "../../calendar/days";
import { toCents } from "../../support/money";
import { suggestion } from "../../support/nearest";
import { asText, quote, withCommas } from "../../support/text";
import type { FunctionArguments, FunctionName, OperandJson } from "../format";
import { constantsOf, type Fact, type Facts, type Type, type Value, valueIn } from "../model";
import type { At } from "../parse/locations";
import { valuesOf } from "./dated-values";
import type { Scope } from "./scope";
import { amountIn } from "./tables";
import { checkFits, checkSingle, commonType, DATE, MONEY, NUMBER, readDay, typed } from "./types";

type Built = Pick<Fact, "type" | "inputs" | "rows"> & { compute(facts: Facts): Value };
type FactFunctions = { [F in FunctionName]: (args: FunctionArguments[F], at: At, scope: Scope) => Built };

const LARGEST_STEP = 1200;

/** A number of days or months: a literal or a parameter. */
function step(json: OperandJson, at: At, scope: Scope): Fact {
  const fact = scope.operand(json, at);
  if (fact.type.kind === "unknown") return fact;
  const values = fact.origin === "parameter" ? valuesOf(fact.name, scope.definition, scope.faults) : [];
  const shown = fact.origin === "literal" ? fact.constant : fact.name;
  for (const { value, at: place } of values.length > 0 ? values : [{ value: shown, at }]) {
    if (Number.isInteger(value) && Math.abs(Number(value)) <= LARGEST_STEP) continue;
    const fix = `Use a whole number up to ${withCommas(LARGEST_STEP)}${place === at ? ", or a parameter that is one" : ""}.`;
    scope.faults.add("wrong-type", place, `${quote(value)} cannot count days or months.`, fix);
  }
  return fact;
}

/** A date moved, perhaps by a second fact. */
function moved<T>(date: Fact, by: Fact | undefined, move: (day: Day, by: T) => Day): Built {
  const compute = (facts: Facts): Value => {
    const day = valueIn(facts, date);
    const amount = by && valueIn(facts, by);
    return day === null || day === HIGH_DATE || amount === null ? null : move(day as Day, amount as T);
  };
  return { type: DATE, inputs: by ? [date, by] : [date], compute };
}

function edgeOfMonth(edge: typeof startOfMonth): FactFunctions["startOfMonth"] {
  return (args, _, scope) =>
    moved(typed(DATE, args.of, [args, "of"], scope), step(args.plusMonths ?? 0, [args, "plusMonths"], scope), edge);
}

function workingDay(way: 1 | -1): FactFunctions["workingDayOnOrAfter"] {
  return (args, _, scope) => {
    const { definition, faults } = scope;
    const at: At = [args, "holidays"];
    const holidays = args.holidays === undefined ? undefined : typed({ kind: "list" }, args.holidays, at, scope);
    const lists = valuesOf(args.holidays ?? "", definition, faults).flatMap(({ value }) =>
      Array.isArray(value) ? [value] : [],
    );
    for (const list of lists) for (const [index, day] of list.entries()) readDay(asText(day), [list, index], faults);
    const daysIn = (list: Value | undefined): Day[] =>
      Array.isArray(list) ? list.flatMap((day) => readDay(asText(day)) ?? []) : [];
    const movers = new Map(
      (holidays ? constantsOf(holidays) : [undefined]).map((list) => [
        list?.constant,
        workingDayFrom(way, daysIn(list?.constant)),
      ]),
    );
    const move = (day: Day, list: Value | undefined): Day => movers.get(list)?.(day) ?? day;
    return moved(typed(DATE, args.of, [args, "of"], scope), holidays, move);
  };
}

/** In a function's list, text names a fact. */
function listed(items: (string | number)[], scope: Scope): [Fact, At][] {
  return items.map((item, index) => {
    const at: At = [items, index];
    return [typeof item === "string" ? scope.fact(item, at) : scope.literal(item, at), at];
  });
}

function over(wanted: Type, combine: (inputs: Fact[]) => Built["compute"]): FactFunctions["sum"] {
  return (items, _, scope) => {
    const values = listed(items, scope);
    for (const [fact, at] of values) checkFits(wanted, fact, at, scope.faults);
    const inputs = values.map(([fact]) => fact);
    const isCount = wanted === MONEY && inputs.every(({ type }) => type.kind !== "money");
    return { type: isCount ? NUMBER : wanted, inputs, compute: combine(inputs) };
  };
}

/** Passes over blanks. */
function extreme(wanted: Type, sign: 1 | -1): FactFunctions["sum"] {
  return over(wanted, (inputs) => (facts) => {
    let best: number | null = null;
    for (const input of inputs) {
      const value = valueIn(facts, input) as number | null;
      if (value !== null && (best === null || sign * value > sign * best)) best = value;
    }
    return best;
  });
}

/** The first, with the rest added or taken away. */
function total(sign: 1 | -1): FactFunctions["sum"] {
  return over(MONEY, (inputs) => (facts) => {
    let sum: number | null = null;
    for (const input of inputs) {
      const value = valueIn(facts, input) as number | null;
      if (value === null) return null;
      sum = toCents(sum === null ? value : sum + sign * value);
    }
    return sum;
  });
}

export const FACT_FUNCTIONS: FactFunctions = {
  firstOf(items, _, scope) {
    const values = listed(items, scope);
    const inputs = values.map(([fact]) => fact);
    const compute = (facts: Facts): Value => {
      for (const input of inputs) if (valueIn(facts, input) !== null) return valueIn(facts, input);
      return null;
    };
    return { type: checkSingle(commonType(values, scope.faults), [items, 0], scope.faults), inputs, compute };
  },
  latestOf: extreme(DATE, 1),
  earliestOf: extreme(DATE, -1),
  greatestOf: extreme(MONEY, 1),
  leastOf: extreme(MONEY, -1),
  sum: total(1),
  difference: total(-1),
  startOfMonth: edgeOfMonth(startOfMonth),
  endOfMonth: edgeOfMonth(endOfMonth),
  addDays: (args, _, scope) =>
    moved<number>(
      typed(DATE, args.to, [args, "to"], scope),
      step(args.days, [args, "days"], scope),
      (day, days) => day + days,
    ),
  workingDayOnOrAfter: workingDay(1),
  workingDayOnOrBefore: workingDay(-1),
  firstMonthWithNotice: (name, at, scope) =>
    moved(typed(DATE, name, at, scope), undefined, scope.notice.firstMonthFrom),
  lastMailingDay: (name, at, scope) => moved(typed(DATE, name, at, scope), undefined, scope.notice.deadlineFor),
  lookUp(args, _, scope) {
    const rows = scope.tables.get(args.table);
    if (!rows) {
      const fix = suggestion(args.table, scope.tables.keys(), 'Define it under "tables".');
      scope.faults.addUnknown("unknown-table", [args, "table"], `No table is called ${quote(args.table)}.`, fix);
    }
    const on = typed(DATE, args.on, [args, "on"], scope);
    const size = typed(NUMBER, args.size, [args, "size"], scope);
    const compute = (facts: Facts): Value => {
      const day = valueIn(facts, on) as Day | null;
      const people = valueIn(facts, size) as number | null;
      return day === null || people === null ? null : amountIn(rows ?? [], day, people);
    };
    return { type: MONEY, inputs: [on, size], rows, compute };
  },
};
