/** The inverse of laying a variant on a base: for `diff --as-variant`, and for the page's download. */

import type { ParameterValueJson } from "../format";
import {
  FORMAT_VERSION,
  LISTED_SECTIONS,
  type ParameterJson,
  type RuleFileJson,
  type RuleJson,
  SECTION_NAMES,
  type Section,
  type TableJson,
} from "../format";
import { namesMentionedIn } from "../mentions";
import { layersOf, type RuleSetDefinition, warningsInOrder } from "./definition";
import { disabledValues, spellingsOf } from "./disabled-values";
import { isSameJson } from "./hash";
import { VARIANT_SOURCE, valuesAsList } from "./short-forms";

const without = (json: object, same: object): object =>
  Object.fromEntries(Object.entries(json).filter(([key, value]) => !isSameJson(value, Reflect.get(same, key))));

/**
 * One file lists its general values in date order, and a chain of variants need not. Any that is out of order is
 * beaten by a later one on every day, and so can be left out.
 */
function inDateOrder(values: ParameterValueJson[]): ParameterValueJson[] {
  let earliestLater: string | undefined;
  return values
    .toReversed()
    .filter(({ from, when }) => {
      if (when || from === undefined) return true;
      if (earliestLater !== undefined && earliestLater <= from) return false;
      earliestLater = from;
      return true;
    })
    .toReversed();
}

const wholeParameter = (json: ParameterJson): ParameterJson =>
  json.values ? { ...json, values: inDateOrder(json.values) } : json;

/** The values that follow all of the old ones, if that is the only way in which the lists differ. */
function addedValues(now: ParameterJson, old: ParameterJson): ParameterValueJson[] | undefined {
  const oldValues = valuesAsList(old);
  const keepsOld = isSameJson(now.values?.slice(0, oldValues.length), oldValues);
  const added = now.values?.slice(oldValues.length);
  return keepsOld && added?.length && !now.source && (now.on || !old.on) ? added : undefined;
}

function shortParameter(now: ParameterJson, old: ParameterJson): unknown {
  const { description, on } = old;
  const addValues = addedValues(now, old);
  if (addValues)
    return {
      ...without({ description: now.description, on: now.on }, { description, on }),
      addValues: inDateOrder(addValues),
    };
  // The variant would inherit the old "on", and a record with no such date would then lose the first value.
  const [first, ...later] = now.values ?? [];
  const needsMark = old.on && !now.on && first && !first.when;
  const short = without(
    wholeParameter(
      needsMark ? ({ ...now, values: [{ ...first, evenWithNoDate: true }, ...later] } as ParameterJson) : now,
    ),
    now.values ? { description, on } : { description, source: VARIANT_SOURCE },
  );
  return Object.keys(short).join() === "value" ? now.value : short;
}

function shortTable(now: TableJson, old: TableJson): object {
  const { rows, ...rest } = now;
  const names = new Set(rows.map(({ name }) => name));
  const distinct = names.size === rows.length && new Set(old.rows.map(({ name }) => name)).size === old.rows.length;
  if (!distinct || old.rows.some(({ name }) => !names.has(name)) || (old.source && !now.source)) return now;
  const addRows = rows.filter((row) => !old.rows.some((each) => isSameJson(each, row)));
  // `addRows` cannot be empty, so a change of words alone repeats one row.
  return { ...without(rest, old), addRows: addRows.length > 0 ? addRows : rows.slice(0, 1) };
}

function shortEntry(section: Section, now: object, old: object | undefined): unknown {
  if (section === "parameters") {
    return old ? shortParameter(now as ParameterJson, old as ParameterJson) : wholeParameter(now as ParameterJson);
  }
  return old && section === "tables" ? shortTable(now as TableJson, old as TableJson) : now;
}

/** Entries by name, as a file writes their section. */
export function sectionJson(section: Section, entries: [string, unknown][]): object {
  return LISTED_SECTIONS.includes(section) ? entries.map(([, entry]) => entry) : Object.fromEntries(entries);
}

/**
 * Warnings of different layers may share a priority, and those of one file may not. So where the order would be lost,
 * the earlier warning is given a higher priority.
 */
function withDistinctPriorities(old: RuleSetDefinition, now: RuleSetDefinition): RuleSetDefinition["warnings"] {
  const warnings = new Map(now.warnings);
  const oldOrder = warningsInOrder(old).map(({ name }) => name);
  /** Among those of one priority, the inherited ones keep their order, and the variant's own comes last. */
  const turnOf = (json: RuleJson): number =>
    isSameJson(json, old.warnings.get(json.name)) ? oldOrder.indexOf(json.name) : Infinity;
  let next: RuleJson | undefined;
  for (const json of warningsInOrder(now).toReversed()) {
    if (!next || json.priority > next.priority || (json.priority === next.priority && turnOf(json) < turnOf(next)))
      next = json;
    else next = { ...json, priority: next.priority + 1 };
    warnings.set(json.name, next);
  }
  return warnings;
}

type Entry = [section: Section, name: string, json: unknown];

/** What these entries name, and `now` no longer has: a disabled value, or a guarantee that an exemption is from. */
function goneButNamed(entries: Entry[], now: RuleSetDefinition): Entry[] {
  const mentioned = new Set(entries.flatMap(([, , json]) => namesMentionedIn(json)));
  const values = disabledValues(now).filter((value) => spellingsOf(value).some((spelling) => mentioned.has(spelling)));
  const earlierGuarantees = new Map([
    ...layersOf(now).flatMap(({ guarantees }): [string, object][] => [...guarantees]),
    ...now.overridden.flatMap(({ section, name, json }): [string, object][] =>
      section === "guarantees" ? [[name, json]] : [],
    ),
  ]);
  const guarantees = [...earlierGuarantees].filter(([name]) => mentioned.has(name) && !now.guarantees.has(name));
  return [
    ...values.map(({ section, name, json }): Entry => [section, name, json]),
    ...guarantees.map(([name, json]): Entry => ["guarantees", name, json]),
  ];
}

/** A file's sections, and its `disable`. It both defines and disables whatever is gone and still named, so that it loads. */
export function fileKeys(entries: Entry[], disable: string[], now: RuleSetDefinition): RuleFileJson {
  const gone = goneButNamed(entries, now);
  const all = [...entries, ...gone];
  const disabled = new Set([...disable, ...gone.map(([section, name]) => `${section}.${name}`)]);
  const sections = SECTION_NAMES.flatMap((section) => {
    const own = all.filter(([each]) => each === section).map(([, name, json]): [string, unknown] => [name, json]);
    return own.length > 0 ? [[section, sectionJson(section, own)]] : [];
  });
  return { ...(disabled.size > 0 && { disable: [...disabled] }), ...Object.fromEntries(sections) };
}

/** The keys of a variant that turn `old` into `now`. */
export function changesBetween(old: RuleSetDefinition, now: RuleSetDefinition): RuleFileJson {
  const disable = SECTION_NAMES.flatMap((section) =>
    [...old[section].keys()]
      // A built-in field cannot be disabled. It is gone only if it gave way, which it does by itself.
      .filter((name) => !now[section].has(name) && !(section === "fields" && old.fields.get(name)?.since))
      .map((name) => {
        const isBare = LISTED_SECTIONS.includes(section) && !LISTED_SECTIONS.some((each) => now[each].has(name));
        return isBare ? name : `${section}.${name}`;
      }),
  );
  const wanted = { ...now, warnings: withDistinctPriorities(old, now) };
  const entries = SECTION_NAMES.flatMap((section) =>
    [...wanted[section]]
      .filter(([name, entry]) => !isSameJson(entry, old[section].get(name)))
      .map(([name, entry]): Entry => [section, name, shortEntry(section, entry, old[section].get(name))]),
  );
  return fileKeys(entries, disable, now);
}

/** A whole variant file. `base` is the name of the rule set that `old` defines. */
export function shortestVariant(old: RuleSetDefinition, now: RuleSetDefinition, base: string): RuleFileJson {
  const heading = { formatVersion: FORMAT_VERSION, extends: base };
  return { ...heading, ...changesBetween(old, now) };
}
