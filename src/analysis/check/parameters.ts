/** Parameters that load, but leave some records without the value that they need. */

import type { Day } from "../../calendar/days";
import { isoDay } from "../../calendar/days";
import { possibleConstants } from "../../ruleset/dependencies";
import { parseHolidays } from "../../ruleset/functions/working-days";
import { locateEntry } from "../../ruleset/merge/definition";
import { canonicalJson } from "../../ruleset/merge/hash";
import type { FactDefinition, RuleSet } from "../../ruleset/model";
import { pluralize, quote } from "../../support/text";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

export function parameterFindings(ruleSet: RuleSet, runDate: Day | null): Finding[] {
  const holidayFindings = [...holidayParameters(ruleSet)].flatMap((holidays) => [
    ...splitHolidays(holidays, ruleSet),
    ...(runDate === null ? [] : spentHolidays(holidays, runDate, ruleSet)),
  ]);
  return [...lateStarts(ruleSet), ...overriddenExceptions(ruleSet), ...holidayFindings];
}

function lateStarts({ definition }: RuleSet): Finding[] {
  return [...definition.parameters].flatMap(([name, { on, values = [] }]) => {
    // The general values serve every record. If there are none, the analyst means some records to have no value.
    const general = values.filter(({ when }) => !when);
    const [first] = (general.length > 0 ? general : values).toSorted((a, b) =>
      (a.from ?? "") < (b.from ?? "") ? -1 : 1,
    );
    if (first?.from === undefined) return [];
    const message = `The parameter ${quote(name)} has no value when ${on} is before ${first.from}. It is blank then, which fails most tests.`;
    return [
      warningAt([first, "from"], "parameter-gap", message, 'Start its "values" with one that has no "from".', {
        kind: "late start",
        parameter: name,
        from: first.from,
      }),
    ];
  });
}

/** The last value that fits holds, so a general value ends every exception that is listed before it. */
function overriddenExceptions({ definition }: RuleSet): Finding[] {
  return [...definition.parameters].flatMap(([name, { values = [] }]) => {
    const whens = values.map(({ when }) => when && canonicalJson(when));
    return values.flatMap((value, index) => {
      if (value.when) return [];
      // An exception that is listed again after this value goes on holding.
      const listedAgain = new Set(whens.slice(index));
      const ended = whens.slice(0, index).filter((when) => when && !listedAgain.has(when));
      if (ended.length === 0) return [];
      const message = `From ${value.from}, this value of ${quote(name)} overrides the ${pluralize(ended.length, "exception")} before it.`;
      return [
        warningAt(
          [value, "from"],
          "exception-overridden",
          message,
          "If they should go on holding, list them after it.",
        ),
      ];
    });
  });
}

/** The only lists that functions take are lists of holidays. */
function holidayParameters({ facts }: RuleSet): Set<FactDefinition> {
  const functionInputs = facts.flatMap(({ functionName, inputs }) => (functionName ? inputs : []));
  return new Set(functionInputs.filter(({ type }) => type.kind === "list"));
}

function splitHolidays({ name, values = [] }: FactDefinition, { definition }: RuleSet): Finding[] {
  if (values.length < 2 || values.every(({ from }) => from === -Infinity)) return [];
  const message = `The holidays in ${quote(name)} are split by date. A count that crosses from one list into the next misses the next one's holidays.`;
  return [
    warningAt(locateEntry(definition, "parameters", name), "split-holidays", message, "Keep all years in one list."),
  ];
}

function spentHolidays(holidays: FactDefinition, runDate: Day, { definition }: RuleSet): Finding[] {
  const days = possibleConstants(holidays).flatMap(({ constant }) =>
    Array.isArray(constant) ? [...parseHolidays(constant)] : [],
  );
  if (days.length === 0 || days.some((day) => day >= runDate)) return [];
  const message = `The last holiday in ${quote(holidays.name)} is ${isoDay(Math.max(...days))}, before the run date.`;
  const fix = "Add the coming holidays: until then they count as working days.";
  return [warningAt(locateEntry(definition, "parameters", holidays.name), "holidays-end", message, fix)];
}
