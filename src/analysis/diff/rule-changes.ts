/** What differs between two rule sets, in words. */

import { SECTION_LABELS, SECTION_NAMES } from "../../ruleset/format";
import type { RuleSetDefinition } from "../../ruleset/merge/definition";
import { canonicalJson } from "../../ruleset/merge/hash";
import { capitalize, isObject } from "../../support/text";

const MAX_SHOWN_LENGTH = 90;
// Keys that only lead to the part that changed.
const UNSPOKEN = ["conditions", "all", "any", "event", "params", "value", "when", "rows"];

function shown(value: unknown): string {
  const name = isObject(value) ? (value.name ?? value.condition ?? value.fact) : undefined;
  const text = JSON.stringify(name ?? value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}...` : text;
}

function differences(old: unknown, now: unknown, path: string[]): string[] {
  if (canonicalJson(old) === canonicalJson(now)) return [];
  const where = path.length > 0 ? `${path.join(", ")}: ` : "";
  if (old === undefined || now === undefined)
    return [`${where}${old === undefined ? "adds" : "drops"} ${shown(old ?? now)}`];
  if (Array.isArray(old) && Array.isArray(now)) {
    if (old.length === now.length) {
      const step = (item: unknown, index: number): string[] => {
        if (isObject(item) && item.name) return [shown(item)];
        return old.length > 1 ? [`item ${index + 1}`] : [];
      };
      return old.flatMap((item, index) => differences(item, now[index], [...path, ...step(item, index)]));
    }
    const onlyIn = (list: unknown[], other: unknown[]): string[] =>
      list.filter((item) => !other.some((each) => canonicalJson(each) === canonicalJson(item))).map(shown);
    const parts = [
      ...onlyIn(old, now).map((item) => `drops ${item}`),
      ...onlyIn(now, old).map((item) => `adds ${item}`),
    ];
    return [`${where}${parts.join(", ") || "repeats an item"}`];
  }
  if (!isObject(old) || !isObject(now)) return [`${where}${shown(old)} becomes ${shown(now)}`];
  return [...new Set([...Object.keys(old), ...Object.keys(now)])].flatMap((key) => {
    if (key !== "source") return differences(old[key], now[key], UNSPOKEN.includes(key) ? path : [...path, key]);
    return canonicalJson(old.source) === canonicalJson(now.source) ? [] : [`${where}its source changes`];
  });
}

export function describeRuleChanges(old: RuleSetDefinition, now: RuleSetDefinition): string[] {
  return SECTION_NAMES.flatMap((section) =>
    [...new Set([...old[section].keys(), ...now[section].keys()])].flatMap((name) => {
      const before = old[section].get(name);
      const after = now[section].get(name);
      const subject = `${capitalize(SECTION_LABELS[section])} ${name}`;
      if (!before || !after) return [`${subject} is ${after ? "new" : "gone"}: ${(after ?? before)?.description}`];
      const found = differences(before, after, []).sort(
        (a, b) => Number(a.includes("its source")) - Number(b.includes("its source")),
      );
      return found.length === 0 ? [] : [`${subject}: ${found.join("; ")}.`];
    }),
  );
}
