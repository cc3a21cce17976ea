/** Messages in the page's terms. It has no files and no lines, and its form shows labels in place of names. */

import type { Section } from "../ruleset/format";
import { SECTION_LABELS } from "../ruleset/format";
import type { EntryName, RuleSetDefinition } from "../ruleset/merge/definition";
import type { Field, RuleSet } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/locations";
import { OPTION_ADVICE } from "../runner/check-record";
import type { Place } from "../support/errors";
import { memoByObject } from "../support/memo";
import { capitalize } from "../support/text";

/** Where each entry starts, the last line first. */
const startsOf = memoByObject(({ locations }: RuleSetDefinition) =>
  [...locations]
    .flatMap(([key, at]) => {
      const [section, ...words] = key.split(" ");
      const place = placeOf(at);
      return place ? [{ place, entry: { section: section as Section, name: words.join(" ") } }] : [];
    })
    .sort((a, b) => b.place.line - a.place.line),
);

/** The entry in which a line of a rule file lies. */
export function entryAt(
  place: Pick<Place, "file" | "line"> | undefined,
  { definition }: RuleSet,
): EntryName | undefined {
  return startsOf(definition).find((start) => start.place.file === place?.file && start.place.line <= place.line)
    ?.entry;
}

export const describeEntryName = ({ section, name }: EntryName): string => `the ${SECTION_LABELS[section]} ${name}`;

/** For a message about the rules. Each place, such as "at decision.json:12", becomes the entry that is there. */
export function inPageWords(message: string, ruleSet: RuleSet): string {
  return message.replace(
    /(?:(at|from) )?(\S+\.json|your edit):(\d+)/g,
    (_, word: string | undefined, file: string, line: string) => {
      const entry = entryAt({ file, line: Number(line) }, ruleSet);
      return `${word === "from" ? "from" : "in"} ${entry ? describeEntryName(entry) : "this entry"}`;
    },
  );
}

/** For a message about a record. What stands in quotes is the user's own text, and stays. */
export function withLabels(message: string, fields: readonly Field[]): string {
  const labels = new Map(
    fields.filter(({ name, label }) => name !== label).map(({ name, label }) => [name, `"${capitalize(label)}"`]),
  );
  return message.replace(/"[^"]*"|\w+/g, (word) => labels.get(word) ?? word).replace(OPTION_ADVICE, "");
}
