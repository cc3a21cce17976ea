import { RUNNER_PARAMETERS, SECTION_LABELS, SECTION_NAMES, type Section } from "../../ruleset/format";
import { isBuiltIn, locateEntry, type RuleSetDefinition } from "../../ruleset/merge/definition";
import { factNamed, type RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Finding } from "./finding";

const PROSE = ["name", "label", "description", "source", "type", "operator", "spellings", "lookalikes", "message"];

function textsIn(json: unknown): unknown[] {
  if (typeof json !== "object" || json === null) return [json];
  return Object.entries(json).flatMap(([key, value]) => {
    if (key === "params") return Object.entries(value ?? {}).flatMap(([name, each]) => [name, ...textsIn(each)]);
    return PROSE.includes(key) ? [] : textsIn(value);
  });
}

/** For each name, the entries that mention it. */
export function usersOf(definition: RuleSetDefinition): Map<unknown, [Section, string][]> {
  const users = new Map<unknown, [Section, string][]>();
  for (const section of SECTION_NAMES) {
    for (const [name, json] of definition[section]) {
      for (const text of new Set([...textsIn(json), ...(section === "results" ? [name] : [])])) {
        if (!users.get(text)?.push([section, name])) users.set(text, [[section, name]]);
      }
    }
  }
  return users;
}

/** What a variant set aside still counts as a user: the variant's author need not remove what it leaves behind. */
export function unusedFindings(ruleSet: RuleSet): Finding[] {
  const { definition, rules } = ruleSet;
  const warning = (message: string, fix: string, section: Section, name: string): Finding[] => [
    { severity: "warning", code: "unused", message, fix, place: placeOf(locateEntry(definition, section, name)) },
  ];
  const used = new Set([
    ...usersOf(definition).keys(),
    ...textsIn(definition.overridden.map(({ json }) => json)),
    ...RUNNER_PARAMETERS,
  ]);
  const unread = (["conditions", "facts", "parameters", "tables", "fields"] as const).flatMap((section) =>
    [...definition[section].keys()]
      .filter((name) => !used.has(name) && !isBuiltIn(section, name))
      .flatMap((name) =>
        warning(`Nothing uses the ${SECTION_LABELS[section]} "${name}".`, "Use it, or remove it.", section, name),
      ),
  );
  const unset = [...definition.results.keys()].flatMap((name) => {
    const setter = rules.find(({ json }) => Object.hasOwn(json.event.params ?? {}, name));
    const byRule = factNamed(ruleSet, name).origin === "outcome";
    if (isBuiltIn("results", name) || byRule === (setter !== undefined)) return [];
    return setter
      ? warning(
          `The rule "${setter.json.name}" sets "${name}" for nothing: the fact of that name wins.`,
          "Rename one.",
          "results",
          name,
        )
      : warning(
          `Nothing gives the result field "${name}" a value.`,
          "Define a fact of that name, or set it in a rule's params.",
          "results",
          name,
        );
  });
  return [...unread, ...unset];
}
