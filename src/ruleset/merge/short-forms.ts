/** A variant may give only part of a parameter or a table. These make it whole, or give undefined after a fault. */
import { suggestion } from "../../support/nearest";
import { isObject, quote } from "../../support/text";
import type { ParameterJson, Source, TableJson, TableRowJson } from "../format";
import type { At, Faults } from "../parse/locations";
import type { Definition } from "./definition";

export const VARIANT_SOURCE: Source = { basis: "assumption", citation: "Set by a variant" };

interface Entry {
  name: string;
  at: At;
  base: Definition | undefined;
  faults: Faults;
}

const isMisshapen = (written: unknown, faults: Faults): boolean =>
  written === null || (typeof written === "object" && faults.misshapen.has(written));

export function mergedParameter(written: unknown, { name, at, base, faults }: Entry): object | undefined {
  if (isMisshapen(written, faults)) return undefined;
  const isWhole = isObject(written) && ("value" in written || "values" in written);
  const given = (isWhole ? written : { value: written }) as Partial<ParameterJson>;
  const old = base?.parameters.get(name);
  if (old) {
    const kept = given.values ? old.on && { on: old.on } : { source: VARIANT_SOURCE };
    return { description: old.description, ...kept, ...given };
  }
  if (given.description && (given.source || given.values)) return given;
  const howToAdd = 'Write it as {"description": ..., "source": ..., "value": ...}.';
  if (base && !given.description) {
    const fix = suggestion(name, base.parameters.keys(), howToAdd);
    faults.addUnknown("unknown-parameter", at, `There is no parameter ${quote(name)} to change.`, fix);
  } else if (given.values) {
    faults.add("missing-key", at, `The parameter ${quote(name)} needs a description.`, 'Add "description".');
  } else {
    faults.add("missing-key", at, `The parameter ${quote(name)} needs a description and a source.`, howToAdd);
  }
  return given;
}

export function mergedTable(written: unknown, { name, at, base, faults }: Entry): unknown {
  if (isMisshapen(written, faults)) return undefined;
  const { addRows, ...rest } = written as Partial<TableJson> & { addRows?: TableRowJson[] };
  if (!addRows) return written;
  const old = base?.tables.get(name);
  if (!old) {
    const howToAdd = 'Only a variant adds rows. A new table has a "description" and "rows".';
    const fix = base ? suggestion(name, base.tables.keys(), howToAdd) : howToAdd;
    faults.addUnknown("unknown-table", at, `There is no table ${quote(name)} to add rows to.`, fix);
  }
  if (!old || faults.misshapen.has(old)) return undefined;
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
