/** Mutants: copies of a rule set, each with one small mistake that an edit could bring. Messages call them slips. */

import { isoDay, parseDay } from "../calendar/days";
import { conditionText } from "../explain/criteria";
import { STATUSES } from "../ruleset/built-in";
import { allConditions, factsForResult } from "../ruleset/dependencies";
import type { Edit } from "../ruleset/edits";
import { changeKeys, dropEachItem } from "../ruleset/edits";
import type {
  ConditionJson,
  EventJson,
  FactJson,
  OperandJson,
  ParameterValueJson,
  RuleJson,
  TableRowJson,
} from "../ruleset/format";
import { SECTION_LABELS, SECTION_NAMES } from "../ruleset/format";
import { functionOf } from "../ruleset/functions/all";
import type { RuleSetDefinition } from "../ruleset/merge/definition";
import { copyDefinition, locateParameter } from "../ruleset/merge/definition";
import type { Condition, FactDefinition, RuleSet } from "../ruleset/model";
import { factNamed } from "../ruleset/model";
import { operatorOf } from "../ruleset/operators/all";
import { placeOf } from "../ruleset/parse/locations";
import { assertDefined } from "../support/assert";
import type { Place } from "../support/errors";
import { isObject, quote } from "../support/text";
import type { CoverageFilter } from "./coverage";

export interface Mutant {
  description: string;
  place: Place | undefined;
  definition: RuleSetDefinition;
}

/** The edits to one entry of the rules. */
interface EntryEdits {
  /** For example: "rule over-the-limit". */
  entry: string;
  edits: Edit[];
  /** Where to point, if not at the JSON that an edit replaces. */
  place?: Place | undefined;
}

export function* mutantsOf(ruleSet: RuleSet, covers: CoverageFilter = () => true): Generator<Mutant> {
  for (const { entry, edits, place } of editsByEntry(ruleSet)) {
    for (const edit of edits) {
      const replaced = edit.replacements.map(([old]) => old);
      if (!replaced.some(covers)) continue;
      yield {
        description: `In the ${entry}, ${edit.description}.`,
        place: place ?? placeOf([assertDefined(replaced[0])]),
        definition: applyEdit(ruleSet.definition, edit),
      };
    }
  }
}

function* editsByEntry(ruleSet: RuleSet): Generator<EntryEdits> {
  const { definition } = ruleSet;
  for (const section of ["rules", "warnings"] as const) {
    for (const [index, { json, when }] of ruleSet[section].entries()) {
      const below = ruleSet[section][index + 1];
      const edits = [...conditionEdits(when), ...eventEdits(json.event, definition)];
      if (below) edits.push(swapPriorities(json, below.json));
      yield { entry: `${SECTION_LABELS[section]} ${json.name}`, edits };
    }
  }
  for (const name of definition.conditions.keys()) {
    yield { entry: `condition ${name}`, edits: conditionEdits(assertDefined(ruleSet.conditions.get(name))) };
  }
  // No fixture could notice a mistake in a fact that only a guarantee reads.
  const namesBehindResult = new Set([...factsForResult(ruleSet)].map(({ name }) => name));
  for (const [name, json] of definition.facts) {
    if (namesBehindResult.has(name)) yield { entry: `fact ${name}`, edits: factEdits(factNamed(ruleSet, name), json) };
  }
  for (const [name, json] of definition.tables) yield { entry: `table ${name}`, edits: json.rows.flatMap(rowEdits) };
  for (const [name, json] of definition.parameters) {
    const entry = `parameter ${name}`;
    if (json.values)
      yield { entry, edits: json.values.flatMap((value) => [...valueEdits(value), ...whenEdits(value, ruleSet)]) };
    else yield { entry, edits: valueEdits(json), place: placeOf(locateParameter(definition, name)) };
  }
}

function conditionEdits(condition: Condition): Edit[] {
  if (condition.form === "test") return operatorOf(condition).mutants(condition);
  // A named condition is mutated once, where it is defined.
  if (condition.form === "condition") return [];
  const nameOfPart = (part: ConditionJson, index: number): string => {
    const name = part.name ?? part.condition;
    return name ? quote(name) : `part ${index + 1}`;
  };
  const { all, any } = condition.json;
  return [...dropEachItem(all ?? any ?? [], nameOfPart), ...condition.parts.flatMap(conditionEdits)];
}

function whenEdits({ when }: ParameterValueJson, ruleSet: RuleSet): Edit[] {
  const condition = when && allConditions(ruleSet).find(({ json }) => json === when);
  if (!when || !condition) return [];
  const negation: Edit = {
    description: `turn round ${quote(conditionText(condition))}`,
    replacements: [[when, { not: when }]],
  };
  return [negation, ...conditionEdits(condition)];
}

function factEdits(fact: FactDefinition, json: FactJson): Edit[] {
  const factFunction = functionOf(fact);
  if (factFunction) return factFunction.mutants(json[assertDefined(fact.functionName)]);
  const cases = assertDefined(json.cases);
  const edits = dropEachItem(cases, (_, index) => `case ${index + 1}`);
  for (const [index, each] of cases.entries()) {
    edits.push(...conditionEdits(assertDefined(fact.cases?.[index]).when));
    if (typeof each.use !== "boolean") continue;
    edits.push(changeKeys(`make case ${index + 1} give ${!each.use}`, each, { use: !each.use }));
  }
  return edits;
}

function swapPriorities(upper: RuleJson, lower: RuleJson): Edit {
  return {
    description: `swap its priority with ${lower.name}`,
    replacements: [
      [upper, { ...upper, priority: lower.priority }],
      [lower, { ...lower, priority: upper.priority }],
    ],
  };
}

/** The item after this one, going round from the last to the first. */
const nextAfter = (item: string, items: readonly string[]): string =>
  assertDefined(items[(items.indexOf(item) + 1) % items.length]);

function eventEdits(event: EventJson, definition: RuleSetDefinition): Edit[] {
  if (!STATUSES.includes(event.type)) return [];
  // The loader would refuse `applied` with no Apply Date, so the wrong status is never that one.
  const otherStatuses = STATUSES.filter((status) => status !== "applied");
  const type = nextAfter(event.type, otherStatuses);
  const params = event.params ?? {};
  const paramEdits = Object.entries(params).map(([name, value]) => {
    const wrong = wrongParam(name, value, definition);
    return changeKeys(`make ${name} ${JSON.stringify(wrong)}`, params, { [name]: wrong });
  });
  return [changeKeys(`make the status ${type}`, event, { type }), ...paramEdits];
}

function wrongParam(name: string, value: OperandJson | null, { applyReasons }: RuleSetDefinition): OperandJson | null {
  if (name === "applyDate" && isObject(value)) return { fact: value.fact === "beginDate" ? "reportDate" : "beginDate" };
  if (name === "applyReason" && typeof value === "string") return nextAfter(value, [...applyReasons.keys()]);
  if (typeof value === "boolean") return !value;
  return typeof value === "number" ? value + 1 : null;
}

const plusDays = (date: string, days: number): string => isoDay(assertDefined(parseDay(date)) + days);

function wrongValues(value: unknown): unknown[] {
  if (typeof value === "number") return [value - 1, value + 1];
  return typeof value === "boolean" ? [!value] : [];
}

function valueEdits(json: { value?: unknown; from?: string; when?: ConditionJson }): Edit[] {
  const { from, when } = json;
  let subject = "it";
  if (from) subject = `its value from ${from}`;
  else if (when) subject = `its value for ${quote(when.name ?? when.condition ?? "a case")}`;
  const edits = wrongValues(json.value).map((value) => changeKeys(`make ${subject} ${value}`, json, { value }));
  if (from) edits.push(changeKeys(`start ${subject} a day later`, json, { from: plusDays(from, 1) }));
  return edits;
}

function rowEdits(row: TableRowJson): Edit[] {
  return [
    changeKeys(`start ${row.name} a day later`, row, { from: plusDays(row.from, 1) }),
    changeKeys(`end ${row.name} a day earlier`, row, { through: plusDays(row.through, -1) }),
  ];
}

function applyEdit(original: RuleSetDefinition, { replacements, newFact }: Edit): RuleSetDefinition {
  const definition = copyDefinition(original);
  const replacementFor = new Map(replacements);
  for (const section of SECTION_NAMES) {
    const entries: Map<string, unknown> = definition[section];
    for (const [name, json] of entries) entries.set(name, withReplacements(json, replacementFor));
  }
  if (newFact) definition.facts.set(newFact.name, newFact.json);
  return definition;
}

/** Whatever holds no replacement stays the same object, and so keeps its place in its file. */
function withReplacements(json: unknown, replacementFor: Map<object, object>): unknown {
  if (typeof json !== "object" || json === null) return json;
  if (replacementFor.has(json)) return replacementFor.get(json);
  const members = Object.entries(json).map(([key, old]) => ({ key, old, now: withReplacements(old, replacementFor) }));
  if (members.every(({ old, now }) => old === now)) return json;
  if (Array.isArray(json)) return members.map(({ now }) => now);
  return Object.fromEntries(members.map(({ key, now }) => [key, now]));
}
