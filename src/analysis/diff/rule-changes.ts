/** What differs between two rule sets, in words. */

import { SECTION_NAMES, SECTIONS } from "../../ruleset/format";
import type { Definition } from "../../ruleset/merge/definition";
import { canonical } from "../../ruleset/merge/hash";
import { capitalized, isObject } from "../../support/text";

const LONGEST_SHOWN = 90;
// Keys that only lead to the part that changed.
const UNSPOKEN = ["conditions", "all", "any", "event", "params", "value", "when", "rows"];

function shown(value: unknown): string {
  const name = isObject(value) ? (value.name ?? value.condition ?? value.fact) : undefined;
  const text = JSON.stringify(name ?? value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}

function differences(old: unknown, now: unknown, path: string[]): string[] {
  if (canonical(old) === canonical(now)) return [];
  const where = path.length > 0 ? `${path.join(", ")}: ` : "";
  if (old === undefined || now === undefined)
    return [`${where}${old === undefined ? "adds" : "drops"} ${shown(old ?? now)}`];
  if (Array.isArray(old) && Array.isArray(now)) {
    if (old.length === now.length) {
      const step = (item: unknown, index: number): string[] =>
        isObject(item) && item.name ? [shown(item)] : old.length > 1 ? [`item ${index + 1}`] : [];
      return old.flatMap((item, index) => differences(item, now[index], [...path, ...step(item, index)]));
    }
    const onlyIn = (list: unknown[], other: unknown[]): string[] =>
      list.filter((item) => !other.some((each) => canonical(each) === canonical(item))).map(shown);
    const parts = [
      ...onlyIn(old, now).map((item) => `drops ${item}`),
      ...onlyIn(now, old).map((item) => `adds ${item}`),
    ];
    return [`${where}${parts.join(", ") || "repeats an item"}`];
  }
  if (!isObject(old) || !isObject(now)) return [`${where}${shown(old)} becomes ${shown(now)}`];
  return [...new Set([...Object.keys(old), ...Object.keys(now)])].flatMap((key) => {
    if (key !== "source") return differences(old[key], now[key], UNSPOKEN.includes(key) ? path : [...path, key]);
    return canonical(old.source) === canonical(now.source) ? [] : [`${where}its source changes`];
  });
}

export function ruleChanges(old: Definition, now: Definition): string[] {
  return SECTION_NAMES.flatMap((section) =>
    [...new Set([...old[section].keys(), ...now[section].keys()])].flatMap((name) => {
      const [before, after] = [old[section].get(name), now[section].get(name)];
      const subject = `${capitalized(SECTIONS[section])} ${name}`;
      if (!before || !after) return [`${subject} is ${after ? "new" : "gone"}: ${(after ?? before)?.description}`];
      const found = differences(before, after, []).sort(
        (a, b) => Number(a.includes("its source")) - Number(b.includes("its source")),
      );
      return found.length === 0 ? [] : [`${subject}: ${found.join("; ")}.`];
    }),
  );
}
