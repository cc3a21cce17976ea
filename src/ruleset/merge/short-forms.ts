/** A variant may give only part of a parameter or a table. This file fills in the rest from the base. */

import { parseDay } from "../../calendar/days";
import { suggestion } from "../../support/nearest";
import { isObject, quote } from "../../support/text";
import type { ParameterJson, ParameterValueJson, Section, SourceJson, TableJson, TableRowJson } from "../format";
import { SECTION_LABELS } from "../format";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import { fileAndLine } from "../parse/locations";
import type { RuleSetDefinition } from "./definition";
import { locateEntry } from "./definition";

export const VARIANT_SOURCE: SourceJson = { basis: "assumption", citation: "Set by a variant" };

interface MergeContext {
  name: string;
  at: JsonLocation;
  base: RuleSetDefinition | undefined;
  faults: FaultCollector;
}

const isInvalid = (authored: unknown, faults: FaultCollector): boolean =>
  authored === null || (typeof authored === "object" && faults.invalid.has(authored));

/** The whole entry, or undefined after a fault. */
export function completeEntry(section: Section, authored: unknown, context: MergeContext): unknown {
  if (section === "parameters") {
    if (isInvalid(authored, context.faults)) return undefined;
    const isAddition = isObject(authored) && "addValues" in authored;
    return isAddition ? addValues(authored as AddedValuesJson, context) : mergeParameter(authored, context);
  }
  explainPartialEntry(section, authored, context);
  return section === "tables" ? mergeTable(authored, context) : authored;
}

/** Analysts often give only the key that they want to change. A list of missing keys would not tell them why. */
function explainPartialEntry(section: Section, authored: unknown, { name, at, base, faults }: MergeContext): void {
  if (!base?.[section].has(name) || !isObject(authored) || !faults.incomplete.has(authored)) return;
  const original = locateEntry(base, section, name);
  const message = `A variant replaces the ${SECTION_LABELS[section]} ${quote(name)} whole, so it needs every key, not only those that change.`;
  const fix = `Copy it from ${original ? fileAndLine(original) : "the shipped rules/fields.json"}, and edit the copy.`;
  faults.add("missing-key", at, message, fix, { kind: "partial entry" });
}

/** Each list is checked as its file wrote it, since values that a variant adds may start before the base's last. */
function checkValueOrder(values: ParameterValueJson[], startsParameter: boolean, faults: FaultCollector): void {
  let latest = "";
  for (const [index, value] of values.entries()) {
    const { from, when, evenWithNoDate } = value;
    if (evenWithNoDate && (index > 0 || !startsParameter || from !== undefined || when)) {
      const message = '"evenWithNoDate" goes only on a parameter\'s first value, with no "from" and no "when".';
      faults.add("unknown-key", [value, "evenWithNoDate", "key"], message, "Remove it.");
    }
    if (when) continue;
    if (from === undefined && (index > 0 || !startsParameter)) {
      const fix = 'Add it, or a "when". Only the first value of a parameter may have neither.';
      faults.add("missing-key", [value], '"from" is missing here.', fix, { kind: "later value with no start" });
    }
    if (from === undefined || parseDay(from) === null) continue;
    if (from <= latest) {
      faults.add(
        "bad-date",
        [value, "from"],
        "This value does not start after the one before it.",
        "Put them in date order.",
      );
    }
    latest = from;
  }
}

type AddedValuesJson = Partial<Pick<ParameterJson, "description" | "on">> & { addValues: ParameterValueJson[] };

/** A parameter's values as a list, even if it has a single one. */
export function valuesAsList(json: ParameterJson): ParameterValueJson[] {
  return json.values ?? [{ value: json.value, source: json.source, evenWithNoDate: true }];
}

function addValues(
  { addValues: added, ...rest }: AddedValuesJson,
  { name, at, base, faults }: MergeContext,
): object | undefined {
  checkValueOrder(added, false, faults);
  const old = base?.parameters.get(name);
  if (!old) {
    const howToAdd = 'Only a variant adds values. A new parameter has a "description" and "values".';
    const fix = base ? suggestion(name, base.parameters.keys(), howToAdd) : howToAdd;
    faults.addUnknownName("unknown-parameter", at, `There is no parameter ${quote(name)} to add values to.`, fix);
  }
  if (!old || faults.invalid.has(old)) return undefined;
  return {
    description: old.description,
    ...(old.on && { on: old.on }),
    ...rest,
    values: [...valuesAsList(old), ...added],
  };
}

function mergeParameter(authored: unknown, { name, at, base, faults }: MergeContext): object | undefined {
  const isWhole = isObject(authored) && ("value" in authored || "values" in authored);
  const given = (isWhole ? authored : { value: authored }) as Partial<ParameterJson>;
  if (given.values) checkValueOrder(given.values, true, faults);
  const old = base?.parameters.get(name);
  if (old) {
    // Dated values keep the base's date. A single value must not keep the base's source, which was for another value.
    const inherited = given.values ? old.on && { on: old.on } : { source: VARIANT_SOURCE };
    return { description: old.description, ...inherited, ...given };
  }
  if (given.description && (given.source || given.values)) return given;
  const howToAdd = 'Write it as {"description": ..., "source": ..., "value": ...}.';
  if (base && !given.description) {
    const fix = suggestion(name, base.parameters.keys(), howToAdd);
    faults.addUnknownName("unknown-parameter", at, `There is no parameter ${quote(name)} to change.`, fix);
  } else if (given.values) {
    faults.add("missing-key", at, `The parameter ${quote(name)} needs a description.`, 'Add "description".');
  } else {
    faults.add("missing-key", at, `The parameter ${quote(name)} needs a description and a source.`, howToAdd);
  }
  return given;
}

function mergeTable(authored: unknown, { name, at, base, faults }: MergeContext): unknown {
  if (isInvalid(authored, faults)) return undefined;
  const { addRows, ...rest } = authored as Partial<TableJson> & { addRows?: TableRowJson[] };
  if (!addRows) return authored;
  const old = base?.tables.get(name);
  if (!old) {
    const howToAdd = 'Only a variant adds rows. A new table has a "description" and "rows".';
    const fix = base ? suggestion(name, base.tables.keys(), howToAdd) : howToAdd;
    faults.addUnknownName("unknown-table", at, `There is no table ${quote(name)} to add rows to.`, fix);
  }
  if (!old || faults.invalid.has(old)) return undefined;
  const added = new Map<string, TableRowJson>();
  for (const row of addRows) {
    if (added.has(row.name)) {
      faults.add(
        "duplicate-name",
        [row, "name"],
        `The row ${quote(row.name)} is added twice.`,
        "Rename or remove one.",
      );
    }
    added.set(row.name, row);
  }
  const rows = new Set([...old.rows.map((row) => added.get(row.name) ?? row), ...added.values()]);
  return { ...old, ...rest, rows: [...rows] };
}
