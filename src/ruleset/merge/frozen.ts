/** A whole rule set as one file, which rests on no other. `layers.ts` reads it back. */

import type { RuleFileJson, Section } from "../format";
import { FORMAT_VERSION, SECTION_NAMES } from "../format";
import type { RuleSet } from "../model";
import { locateEntry, warningsInOrder } from "./definition";
import { fileKeys } from "./shortest-variant";

export function frozenJson({ definition, hash }: RuleSet): RuleFileJson {
  const inOrder = { ...definition, warnings: new Map(warningsInOrder(definition).map((json) => [json.name, json])) };
  const entries = SECTION_NAMES.flatMap((section) =>
    [...inOrder[section]]
      // A built-in field that no file declares is left out, as it is of the hash.
      .filter(([name]) => locateEntry(definition, section, name))
      .map(([name, json]): [Section, string, unknown] => [section, name, json]),
  );
  const heading = {
    formatVersion: FORMAT_VERSION,
    description: "A whole rule set, written by apply-date freeze. Keep it as it is. To change it, write a variant.",
    frozen: hash,
    extends: null,
  };
  // These two give the columns of a record and of a result.
  const order = { fields: [...definition.fields.keys()], results: [...definition.results.keys()] };
  return { ...heading, ...fileKeys(entries, [], definition), order };
}
