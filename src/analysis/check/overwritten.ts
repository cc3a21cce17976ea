/** A variant replaces an entry whole. So it can silently undo what another of the user's variants did to that entry. */

import type { ParameterJson } from "../../ruleset/format";
import { SECTION_LABELS, SECTION_NAMES, WORDING_KEYS } from "../../ruleset/format";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { layerOf, layersOf, locateEntry } from "../../ruleset/merge/definition";
import { valuesAsList } from "../../ruleset/merge/short-forms";
import { fileAndLine, placeOf } from "../../ruleset/parse/locations";
import { assertDefined } from "../../support/assert";
import { quote } from "../../support/text";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

const FIXES: Partial<Record<EntryName["section"], string>> = {
  parameters: 'To keep it, use "addValues", and list any exception again after a general value.',
  tables: 'To keep it, use "addRows" with rows of other names.',
};

const isUsersVariant = ({ base, isShipped }: RuleSetDefinition): boolean => base !== undefined && !isShipped;

export function overwrittenFindings(definition: RuleSetDefinition): Finding[] {
  return layersOf(definition).flatMap((layer) => {
    const entries = SECTION_NAMES.flatMap((section) => [...layer[section].keys()].map((name) => ({ section, name })));
    return entries.flatMap((entry) => findingsFor(entry, layer));
  });
}

function findingsFor(entry: EntryName, layer: RuleSetDefinition): Finding[] {
  const { section, name } = entry;
  const { base } = layer;
  if (!base?.[section].has(name) || layerOf(layer, entry) !== layer) return [];
  const now = countParts(layer, entry);
  const before = countParts(base, entry);
  const losers = layersOf(base).filter((earlier) => {
    if (!isUsersVariant(earlier) || layerOf(earlier, entry) !== earlier) return false;
    const theirs = countParts(earlier, entry);
    const under = countParts(assertDefined(earlier.base), entry);
    return [...theirs.keys(), ...under.keys()].some((part) => {
      const countIn = (parts: Map<string, number>): number => parts.get(part) ?? 0;
      const theirChange = countIn(theirs) - countIn(under);
      const ourChange = countIn(now) - countIn(before);
      // The earlier variant added or removed this part, that change still stood, and this variant turns it back.
      return countIn(before) === countIn(theirs) && theirChange * ourChange < 0;
    });
  });
  const at = locateEntry(layer, section, name);
  return losers.map((earlier) => {
    const theirPlace = fileAndLine(assertDefined(locateEntry(earlier, section, name)));
    const message = `${placeOf(at)?.file ?? "A variant"} replaces the ${SECTION_LABELS[section]} ${quote(name)}, and so loses the change at ${theirPlace}.`;
    const toKeep = FIXES[section] ?? "To keep it, start from a copy of that one.";
    return warningAt(at, "overwritten", message, `${toKeep} If it should go, take it out of that file.`);
  });
}

/** How often each plain value stands in an entry, by the keys that lead to it. Wording and the order of lists do not count. */
function countParts(definition: RuleSetDefinition, { section, name }: EntryName): Map<string, number> {
  const counts = new Map<string, number>();
  function visit(json: unknown, path: string): void {
    if (Array.isArray(json)) {
      for (const item of json) visit(item, path);
    } else if (typeof json === "object" && json !== null) {
      for (const [key, value] of Object.entries(json)) if (!WORDING_KEYS.includes(key)) visit(value, `${path}.${key}`);
    } else if (json !== undefined) {
      counts.set(`${path}=${json}`, (counts.get(`${path}=${json}`) ?? 0) + 1);
    }
  }
  const json = definition[section].get(name);
  // A single value and a list of one are the same thing.
  const values = section === "parameters" && json && valuesAsList(json as ParameterJson);
  visit(values ? values.map(({ from, when, value }) => ({ from, when, value })) : json, "");
  return counts;
}
