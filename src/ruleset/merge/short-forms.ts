/** A variant may give only part of a parameter or a table. This file fills in the rest from the base. */
import { suggestion } from "../../support/nearest";
import { isObject, quote } from "../../support/text";
import type { ParameterJson, Section, SourceJson, TableJson, TableRowJson } from "../format";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import type { RuleSetDefinition } from "./definition";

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
  if (section === "parameters") return mergeParameter(authored, context);
  return section === "tables" ? mergeTable(authored, context) : authored;
}

function mergeParameter(authored: unknown, { name, at, base, faults }: MergeContext): object | undefined {
  if (isInvalid(authored, faults)) return undefined;
  const isWhole = isObject(authored) && ("value" in authored || "values" in authored);
  const given = (isWhole ? authored : { value: authored }) as Partial<ParameterJson>;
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
