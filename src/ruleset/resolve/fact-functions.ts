/** The few general functions from which derived facts are built. Unless one says otherwise, a blank gives a blank. */
import { type Day, endOfMonth, HIGH_DATE, startOfMonth, workingDayFrom } from "../../calendar/days";
import { roundToCent } from "../../support/money";
import { suggestion } from "../../support/nearest";
import { asText, quote, withCommas } from "../../support/text";
import type { FunctionArguments, FunctionName, OperandJson } from "../format";
import {
  type FactDefinition,
  type FactValues,
  possibleConstants,
  readFact,
  type Value,
  type ValueType,
} from "../model";
import type { JsonLocation } from "../parse/locations";
import { readParameterValues } from "./dated-values";
import type { Scope } from "./scope";
import { lookUpAmount } from "./tables";
import { checkFits, checkSingle, commonType, DATE, factOfType, MONEY, NUMBER, readDay } from "./types";

type Built = Pick<FactDefinition, "type" | "inputs" | "rows"> & { compute(facts: FactValues): Value };
type FactFunctions = { [F in FunctionName]: (args: FunctionArguments[F], at: JsonLocation, scope: Scope) => Built };

const MAX_STEP = 1200;

/** A number of days or months: a literal or a parameter. */
function step(json: OperandJson, at: JsonLocation, scope: Scope): FactDefinition {
  const fact = scope.operand(json, at);
  if (fact.type.kind === "unknown") return fact;
  const values = fact.origin === "parameter" ? readParameterValues(fact.name, scope.definition, scope.faults) : [];
  const shown = fact.origin === "literal" ? fact.constant : fact.name;
  for (const { value, at: place } of values.length > 0 ? values : [{ value: shown, at }]) {
    if (Number.isInteger(value) && Math.abs(Number(value)) <= MAX_STEP) continue;
    const fix = `Use a whole number up to ${withCommas(MAX_STEP)}${place === at ? ", or a parameter that is one" : ""}.`;
    scope.faults.add("wrong-type", place, `${quote(value)} cannot count days or months.`, fix);
  }
  return fact;
}

/** A date moved, perhaps by a second fact. */
function moved<T>(date: FactDefinition, by: FactDefinition | undefined, move: (day: Day, by: T) => Day): Built {
  const compute = (facts: FactValues): Value => {
    const day = readFact(facts, date);
    const amount = by && readFact(facts, by);
    return day === null || day === HIGH_DATE || amount === null ? null : move(day as Day, amount as T);
  };
  return { type: DATE, inputs: by ? [date, by] : [date], compute };
}

function edgeOfMonth(edge: typeof startOfMonth): FactFunctions["startOfMonth"] {
  return (args, _, scope) =>
    moved(
      factOfType(DATE, args.of, [args, "of"], scope),
      step(args.plusMonths ?? 0, [args, "plusMonths"], scope),
      edge,
    );
}

function workingDay(way: 1 | -1): FactFunctions["workingDayOnOrAfter"] {
  return (args, _, scope) => {
    const { definition, faults } = scope;
    const at: JsonLocation = [args, "holidays"];
    const holidays = args.holidays === undefined ? undefined : factOfType({ kind: "list" }, args.holidays, at, scope);
    const lists = readParameterValues(args.holidays ?? "", definition, faults).flatMap(({ value }) =>
      Array.isArray(value) ? [value] : [],
    );
    for (const list of lists) for (const [index, day] of list.entries()) readDay(asText(day), [list, index], faults);
    const daysIn = (list: Value | undefined): Day[] =>
      Array.isArray(list) ? list.flatMap((day) => readDay(asText(day)) ?? []) : [];
    const movers = new Map(
      (holidays ? possibleConstants(holidays) : [undefined]).map((list) => [
        list?.constant,
        workingDayFrom(way, daysIn(list?.constant)),
      ]),
    );
    const move = (day: Day, list: Value | undefined): Day => movers.get(list)?.(day) ?? day;
    return moved(factOfType(DATE, args.of, [args, "of"], scope), holidays, move);
  };
}

/** In a function's list, text names a fact. */
function listed(items: (string | number)[], scope: Scope): [FactDefinition, JsonLocation][] {
  return items.map((item, index) => {
    const at: JsonLocation = [items, index];
    return [typeof item === "string" ? scope.fact(item, at) : scope.literal(item, at), at];
  });
}

function over(wanted: ValueType, combine: (inputs: FactDefinition[]) => Built["compute"]): FactFunctions["sum"] {
  return (items, _, scope) => {
    const values = listed(items, scope);
    for (const [fact, at] of values) checkFits(wanted, fact, at, scope.faults);
    const inputs = values.map(([fact]) => fact);
    const isCount = wanted === MONEY && inputs.every(({ type }) => type.kind !== "money");
    return { type: isCount ? NUMBER : wanted, inputs, compute: combine(inputs) };
  };
}

/** Passes over blanks. */
function extreme(wanted: ValueType, sign: 1 | -1): FactFunctions["sum"] {
  return over(wanted, (inputs) => (facts) => {
    let best: number | null = null;
    for (const input of inputs) {
      const value = readFact(facts, input) as number | null;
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
      const value = readFact(facts, input) as number | null;
      if (value === null) return null;
      sum = roundToCent(sum === null ? value : sum + sign * value);
    }
    return sum;
  });
}

export const FACT_FUNCTIONS: FactFunctions = {
  firstOf(items, _, scope) {
    const values = listed(items, scope);
    const inputs = values.map(([fact]) => fact);
    const compute = (facts: FactValues): Value => {
      for (const input of inputs) if (readFact(facts, input) !== null) return readFact(facts, input);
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
      factOfType(DATE, args.to, [args, "to"], scope),
      step(args.days, [args, "days"], scope),
      (day, days) => day + days,
    ),
  workingDayOnOrAfter: workingDay(1),
  workingDayOnOrBefore: workingDay(-1),
  firstMonthWithNotice: (name, at, scope) =>
    moved(factOfType(DATE, name, at, scope), undefined, scope.notice.firstMonthFrom),
  lastMailingDay: (name, at, scope) => moved(factOfType(DATE, name, at, scope), undefined, scope.notice.deadlineFor),
  lookUp(args, _, scope) {
    const rows = scope.tables.get(args.table);
    if (!rows) {
      const fix = suggestion(args.table, scope.tables.keys(), 'Define it under "tables".');
      scope.faults.addUnknownName("unknown-table", [args, "table"], `No table is called ${quote(args.table)}.`, fix);
    }
    const on = factOfType(DATE, args.on, [args, "on"], scope);
    const size = factOfType(NUMBER, args.size, [args, "size"], scope);
    const compute = (facts: FactValues): Value => {
      const day = readFact(facts, on) as Day | null;
      const people = readFact(facts, size) as number | null;
      return day === null || people === null ? null : lookUpAmount(rows ?? [], day, people);
    };
    return { type: MONEY, inputs: [on, size], rows, compute };
  },
};
