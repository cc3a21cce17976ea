import { RESULT_FACTS } from "../../ruleset/fields";
import { SECTION_NAMES, SECTIONS } from "../../ruleset/format";
import { entryAt } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/places";
import { RUNNER_PARAMETERS } from "../../ruleset/resolve/parameters";
import type { Finding } from "./lint";

const PROSE = ["name", "label", "description", "source"];

function textsIn(json: unknown): unknown[] {
  if (typeof json !== "object" || json === null) return [json];
  return Object.entries(json).flatMap(([key, value]) => (PROSE.includes(key) ? [] : textsIn(value)));
}

/** What a variant set aside still counts as a user: the variant's author cannot remove what it leaves behind. */
export function unusedFindings({ definition }: RuleSet): Finding[] {
  const entries = [...SECTION_NAMES.flatMap((section) => [...definition[section].values()]), ...definition.setAside];
  const used = new Set([...textsIn(entries), ...RUNNER_PARAMETERS, ...RESULT_FACTS.map(({ name }) => name)]);
  return (["conditions", "facts", "parameters", "tables"] as const).flatMap((section) =>
    [...definition[section].keys()]
      .filter((name) => !used.has(name))
      .map((name): Finding => {
        const at = entryAt(definition, section, name);
        const message = `Nothing uses the ${SECTIONS[section]} "${name}".`;
        return { severity: "warning", code: "unused", message, fix: "Use it, or remove it.", place: placeOf(at) };
      }),
  );
}
