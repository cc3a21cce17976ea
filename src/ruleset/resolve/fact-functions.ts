/** The few general functions from which derived facts are built. A blank input gives a blank. */
import { type Day, endOfMonth, HIGH_DATE, startOfMonth } from "../../calendar/days";
import { suggestion } from "../../support/nearest";
import { quote, withCommas } from "../../support/text";
import type { FunctionArguments, OperandJson } from "../format";
import { parameterAt } from "../merge/definition";
import type { Fact, Facts, Formula, Type, Value } from "../model";
import type { At } from "../parse/places";
import type { Scope } from "./scope";
import { amountIn } from "./tables";
import { checkFits, DATE, NUMBER, UNKNOWN } from "./types";
import { choicesOf } from "./vocabulary";

type Built = Pick<Formula, "compute"> & { type: Type; inputs: Fact[] };
type FactFunctions = { [F in keyof FunctionArguments]: (args: FunctionArguments[F], at: At, scope: Scope) => Built };

const LARGEST_STEP = 1200;

function typed(type: Type, name: string, at: At, scope: Scope): Fact {
  const fact = scope.fact(name, at);
  checkFits(type, fact, at, scope.faults);
  return fact;
}

/** A number of days or months: a literal or a parameter. */
function step(json: OperandJson, at: At, scope: Scope): [Fact, number] {
  const fact = scope.operand(json, at);
  const { constant } = fact;
  if (Number.isInteger(constant) && Math.abs(Number(constant)) <= LARGEST_STEP) return [fact, Number(constant)];
  if (fact.type.kind !== "unknown") {
    const parameter = fact.origin === "parameter" ? parameterAt(scope.definition, fact.name) : undefined;
    const shown = quote(parameter || fact.origin === "literal" ? constant : fact.name);
    const fix = `Use a whole number up to ${withCommas(LARGEST_STEP)}${parameter ? "" : ", or a parameter that is one"}.`;
    scope.faults.add("wrong-type", parameter ?? at, `${shown} cannot count days or months.`, fix);
  }
  return [fact, 0];
}

function fromDate(inputs: [Fact, ...Fact[]], move: (day: Day) => Day): Built {
  const { slot } = inputs[0];
  const compute = (facts: Facts): Value => {
    const day = facts[slot];
    return day === null || day === HIGH_DATE ? null : move(day as Day);
  };
  return { type: DATE, inputs, compute };
}

function edgeOfMonth(edge: typeof startOfMonth): FactFunctions["startOfMonth"] {
  return (args, _, scope) => {
    const [by, months] = step(args.plusMonths ?? 0, [args, "plusMonths"], scope);
    return fromDate([typed(DATE, args.of, [args, "of"], scope), by], (day) => edge(day, months));
  };
}

function extreme(sign: 1 | -1): FactFunctions["latestOf"] {
  return (names, _, scope) => {
    const inputs = names.map((name, index) => typed(DATE, name, [names, index], scope));
    const slots = inputs.map((input) => input.slot);
    const compute = (facts: Facts): Value => {
      let best: Day | null = null;
      for (const slot of slots) {
        const day = facts[slot] as Day | null;
        if (day !== null && (best === null || sign * day > sign * best)) best = day;
      }
      return best;
    };
    return { type: DATE, inputs, compute };
  };
}

/** The one type of several values that stand in for each other. */
export function commonType(values: [Fact, At][], { faults }: Scope): Type {
  const [lead] = values.find(([fact]) => fact.constant === undefined) ?? values[0] ?? [];
  if (!lead || values.some(([fact]) => fact.type.kind === "unknown")) return UNKNOWN;
  const { kind } = lead.type;
  const type = lead.constant === undefined ? { ...lead.type, month: false } : { kind };
  for (const [fact, at] of values) checkFits(type, fact, at, faults);
  if (kind === "list" || kind === "cutoffs") {
    faults.add("wrong-type", values[0]?.[1], "A derived fact holds one value.", "Make the list a parameter.");
  }
  if (kind !== "text" || lead.constant === undefined) return type;
  return {
    kind,
    choices: choicesOf("value of this fact", [...new Set(values.map(([fact]) => String(fact.constant)))]),
  };
}

export const FACT_FUNCTIONS: FactFunctions = {
  firstOf(items, _, scope) {
    const values = items.map((item, index): [Fact, At] => {
      const at: At = [items, index];
      return [typeof item === "string" ? scope.fact(item, at) : scope.operand(item, at), at];
    });
    const slots = values.map(([fact]) => fact.slot);
    const compute = (facts: Facts): Value => {
      for (const slot of slots) if (facts[slot] !== null) return facts[slot] as Value;
      return null;
    };
    return { type: commonType(values, scope), inputs: values.map(([fact]) => fact), compute };
  },
  latestOf: extreme(1),
  earliestOf: extreme(-1),
  startOfMonth: edgeOfMonth(startOfMonth),
  endOfMonth: edgeOfMonth(endOfMonth),
  addDays(args, _, scope) {
    const [by, days] = step(args.days, [args, "days"], scope);
    return fromDate([typed(DATE, args.to, [args, "to"], scope), by], (day) => day + days);
  },
  firstMonthWithNotice: (name, at, scope) => fromDate([typed(DATE, name, at, scope)], scope.notice.firstMonthFrom),
  lastMailingDay: (name, at, scope) => fromDate([typed(DATE, name, at, scope)], scope.notice.deadlineFor),
  lookUp(args, _, scope) {
    const rows = scope.tables.get(args.table);
    if (!rows) {
      const fix = suggestion(args.table, scope.tables.keys(), 'Define it under "tables".');
      scope.faults.addUnknown("unknown-table", [args, "table"], `No table is called ${quote(args.table)}.`, fix);
    }
    const on = typed(DATE, args.on, [args, "on"], scope);
    const size = typed(NUMBER, args.size, [args, "size"], scope);
    const compute = (facts: Facts): Value => {
      const day = facts[on.slot] as Day | null;
      const people = facts[size.slot] as number | null;
      return day === null || people === null ? null : amountIn(rows ?? [], day, people);
    };
    return { type: { kind: "money" }, inputs: [on, size], compute };
  },
};
