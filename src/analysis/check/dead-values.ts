/** Values of a parameter that hold for no record: their `when` never fits, or a later value always wins. */

import type { Day } from "../../calendar/days";
import { dayOf, FIRST_YEAR, startOfMonth } from "../../calendar/days";
import { holds } from "../../ruleset/evaluate";
import type { ParameterValueJson } from "../../ruleset/format";
import { isNoticeParameter } from "../../ruleset/format";
import { locateEntry } from "../../ruleset/merge/definition";
import type { Condition, FactDefinition, FactValues, RuleSet, ValueOption } from "../../ruleset/model";
import { factNamed, groupOf, NO_SLOT } from "../../ruleset/model";
import { OPERATORS } from "../../ruleset/operators/all";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { fileAndLine, placeOf } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import { assertDefined } from "../../support/assert";
import { joinWords, pluralize, quote } from "../../support/text";
import type { AnalysisOptions } from "../prover/types";
import { sampleToRecord } from "../search/sample";
import { RECORDS_PER_PAUSE, searchRecords } from "../search/search";
import type { Finding } from "./finding";
import { undecidedWarning, warningAt } from "./finding";
import type { Inspector } from "./watch-list";

const RECORDS_AIMED_AT_UNSEEN = 10_000;
const MAX_WINNERS_NAMED = 3;
const FIRST_DAY = assertDefined(dayOf(FIRST_YEAR, 1, 1));

interface WatchedValue {
  parameter: string;
  /** Among the parameter's values, from 1. */
  position: number;
  json: ParameterValueJson;
  at: JsonLocation | undefined;
  /** The records that it fits. */
  fits: Condition;
  /**
   * A notice parameter is dated by the month that is cut, and a record has every month. So its value is beaten only by a
   * later one that starts no later than this month. Any other parameter's dates are part of `fits`.
   */
  firstMonth: Day;
  hasHeld: boolean;
  /** The later values that were seen to win where it fits. */
  winners: Set<WatchedValue>;
}

function isOnOrAfter(date: FactDefinition, day: Day): Condition {
  const { compare } = OPERATORS.onOrAfter;
  const right: FactDefinition = {
    name: "",
    label: "",
    type: { kind: "date" },
    origin: "literal",
    slot: NO_SLOT,
    constant: day,
    afterDecision: false,
    inputs: [],
  };
  return { form: "test", json: {}, left: date, operator: "onOrAfter", right, compare, notice: undefined, size: 1 };
}

function watchValues(ruleSet: RuleSet, parameter: string, written: ParameterValueJson[]): WatchedValue[] {
  const noticeOptions = assertDefined(ruleSet.noticeFact.noticeOptions);
  const { on, values = [] } = factNamed(ruleSet, parameter);
  const options: readonly ValueOption<unknown>[] = isNoticeParameter(parameter) ? noticeOptions[parameter] : values;
  return options.map(({ from, when }, index) => {
    const json = assertDefined(written[index]);
    const isDated = from > -Infinity;
    // A value with no start may still need a date, and every date is on or after the first day that we accept.
    const hasBegun = on && values[index]?.needsDate ? [isOnOrAfter(on, isDated ? from : FIRST_DAY)] : [];
    return {
      parameter,
      position: index + 1,
      json,
      at: placeOf([json]) ? [json] : locateEntry(ruleSet.definition, "parameters", parameter),
      fits: groupOf("all", when ? [when, ...hasBegun] : hasBegun),
      firstMonth: isNoticeParameter(parameter) && isDated ? startOfMonth(from - 1, 1) : -Infinity,
      hasHeld: false,
      winners: new Set(),
    };
  });
}

/** The last value that fits holds, so they are tried from the last. */
function observeValues(values: WatchedValue[], facts: FactValues): void {
  let earliest: WatchedValue | undefined;
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index] as WatchedValue;
    const isBeaten = earliest !== undefined && earliest.firstMonth <= value.firstMonth;
    if ((isBeaten && value.hasHeld) || !holds(value.fits, facts)) continue;
    if (earliest && isBeaten) {
      value.winners.add(earliest);
    } else {
      value.hasHeld = true;
      earliest = value;
    }
  }
}

function holdsFor(value: WatchedValue, values: WatchedValue[]): Condition {
  const rivals = values.slice(values.indexOf(value) + 1).filter(({ firstMonth }) => firstMonth <= value.firstMonth);
  const noRivalFits = groupOf("not", [
    groupOf(
      "any",
      rivals.map(({ fits }) => fits),
    ),
  ]);
  return groupOf("all", [value.fits, noRivalFits]);
}

function deadValueFinding({ parameter, position, json, at, winners }: WatchedValue, evidence: string): Finding {
  const positions = [...winners].map((each) => each.position);
  const parts = { kind: "dead value", parameter, position, winners: positions, evidence } as const;
  const shown = typeof json.value === "object" ? "This value" : `The value ${quote(json.value)}`;
  const start = `${shown} of ${quote(parameter)} ${evidence}`;
  if (winners.size === 0) {
    const fix = "Look for tests that contradict each other, such as an end before the start.";
    return warningAt(at, "dead-value", `${start}: its "when" never fits.`, fix, parts);
  }
  const places = [...winners].map((winner) => fileAndLine(assertDefined(winner.at))).sort();
  const named = [...places.slice(0, MAX_WINNERS_NAMED), ...(places.length > MAX_WINNERS_NAMED ? ["others"] : [])];
  const message = `${start}. Wherever it fits, a later value wins: the one at ${joinWords(named, "or")}.`;
  const fix = "The last value that fits holds, so put this one after that, or remove it.";
  return warningAt(at, "dead-value", message, fix, parts);
}

export function deadValueInspector(decider: Decider): Inspector {
  const { ruleSet } = decider;
  const parameters = [...ruleSet.definition.parameters].flatMap(([name, { values }]) =>
    values ? [watchValues(ruleSet, name, values)] : [],
  );
  let open = parameters;
  const unseen = (): WatchedValue[] => open.flat().filter(({ hasHeld }) => !hasHeld);

  function observe({ facts }: { facts: FactValues | undefined }): void {
    if (!facts || open.length === 0) return;
    for (const values of open) observeValues(values, facts);
    open = open.filter((values) => values.some(({ hasHeld }) => !hasHeld));
  }

  /** A value may be for few records, so the search is pointed at those that it has not met. */
  async function searchForUnseen({ pause }: AnalysisOptions): Promise<void> {
    if (open.length === 0) return;
    let tried = 0;
    for await (const found of searchRecords(
      decider,
      RECORDS_AIMED_AT_UNSEEN,
      unseen().map(({ fits }) => fits),
    )) {
      observe(found);
      if (open.length === 0) return;
      if (++tried % RECORDS_PER_PAUSE === 0) await pause?.("Looking for a record for each value");
    }
  }

  async function findingsFor(
    value: WatchedValue,
    tried: number,
    { prover, pause }: AnalysisOptions,
  ): Promise<Finding[]> {
    if (value.hasHeld) return [];
    if (!prover) return [deadValueFinding(value, `held for none of the ${pluralize(tried, "record")} tried`)];
    await pause?.(`Looking for a record for each value of ${value.parameter}`);
    const siblings = assertDefined(parameters.find((values) => values.includes(value)));
    // If it never holds, the second question finds out why.
    for (const condition of [holdsFor(value, siblings), value.fits]) {
      const proof = await prover.proveNever(decider, [{ kind: "meets", condition }], { realistic: false });
      if (proof.verdict === "undecided") {
        return [
          undecidedWarning(placeOf(value.at), `whether this value of ${quote(value.parameter)} ever holds`, proof),
        ];
      }
      if (proof.verdict === "broken") observe(await decider.trace(sampleToRecord(proof.fields, proof.sample)));
      if (value.hasHeld) return [];
      if (value.winners.size > 0) break;
    }
    return [deadValueFinding(value, "holds for no record")];
  }

  return {
    observe,
    async findings(tried, options) {
      await searchForUnseen(options);
      const findings: Finding[] = [];
      for (const value of unseen()) findings.push(...(await findingsFor(value, tried, options)));
      return findings;
    },
  };
}
