/** Messages in the page's terms. It has no files and no lines, and its form shows labels in place of names. */

import type { Section } from "../ruleset/format";
import { SECTION_LABELS } from "../ruleset/format";
import type { EntryName, RuleSetDefinition } from "../ruleset/merge/definition";
import type { Field, RuleSet } from "../ruleset/model";
import type { FaultParts, FaultWithParts } from "../ruleset/parse/fault-parts";
import { placeOf } from "../ruleset/parse/locations";
import { OPTION_ADVICE } from "../runner/check-record";
import type { Fault, Place } from "../support/errors";
import { memoByObject } from "../support/memoize";
import { capitalize, joinWords, quote } from "../support/text";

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

type Words = Pick<Fault, "message" | "fix">;

function describeDeadValue({
  parameter,
  position,
  winners,
  evidence,
}: Extract<FaultParts, { kind: "dead value" }>): Words {
  const start = `Value ${position} of ${quote(parameter)} ${evidence}`;
  if (winners.length === 0) {
    return { message: `${start}: its "Only when" never fits.`, fix: "Look for tests that contradict each other." };
  }
  return {
    message: `${start}. Wherever it fits, value ${joinWords(winners.map(String), "or")} wins.`,
    fix: "The last value that fits holds, so remove this one, or add it again at the end.",
  };
}

/** A fault or a finding, as a form must put it. */
export function inPageWords({ message, fix, parts }: FaultWithParts): Words {
  if (!parts) return { message, fix };
  switch (parts.kind) {
    case "same priority":
      return { message: `Priority ${parts.priority} also belongs to ${quote(parts.owner)}.`, fix };
    case "still used":
      return {
        message: `${capitalize(describeEntryName(parts.entry))} cannot be disabled or renamed while it is used by ${parts.users}.`,
        fix: "Change those first.",
      };
    case "always needed":
      return {
        message: `Every result needs ${describeEntryName(parts.entry)}, so it cannot be disabled or renamed.`,
        fix: "Change its value instead.",
      };
    case "two meanings":
      return { message, fix: "Choose another name or spelling, or edit the one that has it." };
    case "partial entry":
      return { message: "A key that it needs is missing.", fix: "Put it back, or choose Cancel." };
    case "name taken":
      return { message: `${quote(parts.name)} already names a ${parts.by}.`, fix: "Choose another name." };
    case "later value with no start":
      return { message: "A later value has no start.", fix: "Give its date under From." };
    case "no general value":
      return {
        message: `${quote(parts.parameter)} needs a value for every month and every record.`,
        fix: "The first value must be no exception, with nothing under From.",
      };
    case "late start":
      return {
        message: `The parameter ${quote(parts.parameter)} has no value before ${parts.from}. It is blank then, which fails most tests.`,
        fix: "Give the first value nothing under From.",
      };
    case "dead value":
      return describeDeadValue(parts);
    case "no increment":
      return { message: `The row ${parts.row} has nothing under Each more, and its neighbours have.`, fix };
  }
}

export function describeFault(fault: FaultWithParts): string {
  const { message, fix } = inPageWords(fault);
  return `${message} ${fix}`;
}

/** For a message about a record. What stands in quotes is the user's own text, and stays. */
export function withLabels(message: string, fields: readonly Field[]): string {
  const labels = new Map(
    fields.filter(({ name, label }) => name !== label).map(({ name, label }) => [name, `"${capitalize(label)}"`]),
  );
  return message.replace(/"[^"]*"|\w+/g, (word) => labels.get(word) ?? word).replace(OPTION_ADVICE, "");
}
