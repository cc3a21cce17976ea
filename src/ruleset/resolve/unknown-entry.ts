import { joinSome, quote } from "../../support/text";
import type { Section } from "../format";
import { SECTION_LABELS } from "../format";
import { mentionsByName } from "../mentions";
import type { JsonLocation } from "../parse/locations";
import type { Scope } from "./scope";

const MAX_USERS_NAMED = 8;

/**
 * Reports a name that none of these sections has. The first of them gives the fault its code. If a variant disabled
 * the entry, the fault is there, and not in each entry that uses it.
 */
export function reportUnknownEntry(
  { definition, faults }: Pick<Scope, "definition" | "faults">,
  sections: [Section, ...Section[]],
  name: string,
  at: JsonLocation | undefined,
  fix: string,
): void {
  const kind = SECTION_LABELS[sections[0]];
  const disabled = definition.overridden.findLast((each) => each.name === name && sections.includes(each.section));
  if (!disabled) {
    faults.addUnknownName(`unknown-${kind}`, at, `No ${kind} is called ${quote(name)}.`, fix);
    return;
  }
  const mentions = mentionsByName(definition).get(name) ?? [];
  const names = mentions.map((user) => `the ${SECTION_LABELS[user.section]} ${user.name}`);
  const users = joinSome(names, MAX_USERS_NAMED);
  const message = `The ${SECTION_LABELS[disabled.section]} ${quote(name)} was disabled, and is still used by ${users}.`;
  faults.addUnknownName(`unknown-${kind}`, disabled.at, message, "Leave it on, or disable or replace those too.", {
    kind: "still used",
    entry: { section: disabled.section, name },
    users,
  });
}
