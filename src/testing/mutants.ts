/** The small mistakes that an edit can bring, one at a time. */

import { isoDay, parseDay } from "../calendar/days";
import { STATUSES } from "../ruleset/built-in";
import {
  type ConditionJson,
  type FactJson,
  type RuleJson,
  SECTION_LABELS,
  SECTION_NAMES,
  type TableJson,
} from "../ruleset/format";
import { copyDefinition, locateParameter, type RuleSetDefinition } from "../ruleset/merge/definition";
import { factsForResult, type RuleSet } from "../ruleset/model";
import { OPERATOR_NAMES, OPERATORS } from "../ruleset/operators";
import { placeOf } from "../ruleset/parse/locations";
import type { Place } from "../support/errors";
import { isObject, quote } from "../support/text";
import type { CoverageFilter } from "./coverage";

export interface Mutant {
  description: string;
  place: Place | undefined;
  definition: RuleSetDefinition;
}

/** Objects of the rules, each with what stands in for it; and a fact that the stand-ins need. */
interface Edit {
  what: string;
  swaps: [object, object][];
  fact?: [string, FactJson];
}

const edit = <T extends object>(what: string, old: T, changes: Partial<T>): Edit => ({
  what,
  swaps: [[old, { ...old, ...changes }]],
});
const nextOf = <T>(items: readonly T[], item: T): T => items[(items.indexOf(item) + 1) % items.length] as T;

function* drops<T>(list: unknown, nameOf: (item: T, index: number) => string): Generator<Edit> {
  if (!Array.isArray(list) || list.length < 2) return;
  for (const [index, item] of list.entries())
    yield { what: `drop ${nameOf(item, index)}`, swaps: [[list, list.toSpliced(index, 1)]] };
}

function* conditionEdits(json: ConditionJson, ruleSet: RuleSet): Generator<Edit> {
  const parts = json.all ?? json.any ?? (json.not ? [json.not] : []);
  yield* drops<ConditionJson>(parts, ({ name, condition }, index) =>
    name || condition ? quote(name ?? condition) : `part ${index + 1}`,
  );
  for (const part of parts) yield* conditionEdits(part, ruleSet);
  if (!json.fact) return;
  const name = quote(json.name);
  yield* drops(json.value, (item) => `${quote(item)} from ${name}`);
  const [twin] = OPERATOR_NAMES.filter((each) => each === json.operator).map((each) => OPERATORS[each].twin);
  if (twin) yield edit(`make ${name} ${twin}`, json, { operator: twin });
  if (ruleSet.facts.find((fact) => fact.name === json.fact)?.type.kind !== "date" || json.operator === "isGiven")
    return;
  for (const days of [-1, 1]) {
    const fact: Edit["fact"] = [`${json.fact} moved`, { label: "", description: "", addDays: { to: json.fact, days } }];
    yield {
      ...edit(`move the boundary of ${name} a day ${days > 0 ? "earlier" : "later"}`, json, { fact: fact[0] }),
      fact,
    };
  }
}

function* factEdits(json: FactJson, ruleSet: RuleSet): Generator<Edit> {
  yield* drops(json.latestOf ?? json.earliestOf ?? json.firstOf ?? json.leastOf ?? json.greatestOf ?? json.sum, quote);
  yield* drops(json.cases, (_, index) => `case ${index + 1}`);
  for (const [index, each] of (json.cases ?? []).entries()) {
    yield* conditionEdits(each.when, ruleSet);
    if (typeof each.use === "boolean") yield edit(`make case ${index + 1} give ${!each.use}`, each, { use: !each.use });
  }
  if (json.difference) yield edit("turn the difference round", json, { difference: json.difference.toReversed() });
  const working = json.workingDayOnOrAfter ?? json.workingDayOnOrBefore;
  if (working?.holidays) yield edit("drop the holidays", working, { holidays: undefined });
  const month = json.startOfMonth ?? json.endOfMonth;
  const [months, days] = [month?.plusMonths ?? 0, json.addDays?.days];
  for (const by of [-1, 1]) {
    const way = by > 0 ? "later" : "earlier";
    if (month && typeof months === "number") yield edit(`make it a month ${way}`, month, { plusMonths: months + by });
    if (json.addDays && typeof days === "number") yield edit(`make it a day ${way}`, json.addDays, { days: days + by });
  }
}

function* outcomeEdits({ event }: RuleJson, { definition }: RuleSet): Generator<Edit> {
  const status = STATUSES.find((each) => each === event.type);
  if (!status) return;
  yield edit(`make the status ${nextOf(STATUSES.slice(1), status)}`, event, {
    type: nextOf(STATUSES.slice(1), status),
  });
  for (const [name, value] of Object.entries(event.params ?? {})) {
    let other = typeof value === "boolean" ? !value : typeof value === "number" ? value + 1 : (null as typeof value);
    if (name === "applyDate" && isObject(value))
      other = { fact: value.fact === "beginDate" ? "reportDate" : "beginDate" };
    if (name === "applyReason" && typeof value === "string") other = nextOf([...definition.applyReasons.keys()], value);
    yield edit(`make ${name} ${JSON.stringify(other)}`, event.params ?? {}, { [name]: other });
  }
}

const moved = (date: string, by: number): string => isoDay((parseDay(date) ?? 0) + by);

function* valueEdits(json: { value?: unknown; from?: string }): Generator<Edit> {
  const { value, from } = json;
  const others = typeof value === "number" ? [value - 1, value + 1] : typeof value === "boolean" ? [!value] : [];
  for (const other of others)
    yield edit(`make ${from ? `its value from ${from}` : "it"} ${other}`, json, { value: other });
  if (from) yield edit(`start its value from ${from} a day later`, json, { from: moved(from, 1) });
}

function* tableEdits({ rows }: TableJson): Generator<Edit> {
  for (const row of rows) {
    yield edit(`start ${row.name} a day later`, row, { from: moved(row.from, 1) });
    yield edit(`end ${row.name} a day earlier`, row, { through: moved(row.through, -1) });
  }
}

function* editsOf(ruleSet: RuleSet): Generator<[owner: string, Iterable<Edit>, Place?]> {
  const { definition } = ruleSet;
  for (const section of ["rules", "warnings"] as const) {
    for (const [index, { json }] of ruleSet[section].entries()) {
      const owner = `${SECTION_LABELS[section]} ${json.name}`;
      yield [owner, [...conditionEdits(json.conditions, ruleSet), ...outcomeEdits(json, ruleSet)]];
      const below = ruleSet[section][index + 1]?.json;
      if (!below) continue;
      const swaps = [edit("", json, { priority: below.priority }), edit("", below, { priority: json.priority })];
      yield [owner, [{ what: `swap its priority with ${below.name}`, swaps: swaps.flatMap((each) => each.swaps) }]];
    }
  }
  for (const [name, json] of definition.conditions)
    yield [`condition ${name}`, conditionEdits(json.conditions, ruleSet)];
  const deciding = new Set([...factsForResult(ruleSet)].map(({ name }) => name));
  for (const [name, json] of definition.facts) if (deciding.has(name)) yield [`fact ${name}`, factEdits(json, ruleSet)];
  for (const [name, json] of definition.tables) yield [`table ${name}`, tableEdits(json)];
  for (const [name, json] of definition.parameters) {
    const place = json.values ? undefined : placeOf(locateParameter(definition, name));
    for (const each of json.values ?? [json]) yield [`parameter ${name}`, valueEdits(each), place];
  }
}

/** A copy with the swaps made. What they do not touch stays the same object. */
function swapped(json: unknown, swaps: Map<unknown, object>): unknown {
  if (typeof json !== "object" || json === null || swaps.has(json)) return swaps.get(json) ?? json;
  const entries = Object.entries(json).map(([key, value]) => [key, swapped(value, swaps), value]);
  if (entries.every(([, now, before]) => now === before)) return json;
  return Array.isArray(json) ? entries.map(([, now]) => now) : Object.fromEntries(entries);
}

export function* mutantsOf(ruleSet: RuleSet, covers: CoverageFilter = () => true): Generator<Mutant> {
  for (const [owner, edits, place] of editsOf(ruleSet)) {
    for (const { what, swaps, fact } of edits) {
      if (!swaps.some(([json]) => covers(json))) continue;
      const standIns = new Map(swaps);
      const definition = copyDefinition(ruleSet.definition);
      for (const section of SECTION_NAMES) {
        const entries: Map<string, unknown> = definition[section];
        for (const [name, json] of entries) entries.set(name, swapped(json, standIns));
      }
      if (fact) definition.facts.set(...fact);
      yield { description: `In the ${owner}, ${what}.`, place: place ?? placeOf([swaps[0]?.[0] ?? {}]), definition };
    }
  }
}
