import { isObject } from "./text";

const WIDTH = 100;

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = membersOf(value).map(([key, each]) => key + oneLine(each));
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

function membersOf(holder: object): [key: string, value: unknown][] {
  const entries = Object.entries(holder).filter(([, value]) => value !== undefined);
  return entries.map(([key, value]) => [Array.isArray(holder) ? "" : `${JSON.stringify(key)}: `, value]);
}

/**
 * The project's one layout of JSON: inside the outermost brackets, whatever fits on a line stays on one.
 * biome.json gives the shipped files the same layout.
 */
export function formatJson(value: unknown, width = WIDTH): string {
  function format(inner: unknown, indent: string, usedWidth: number): string {
    const line = oneLine(inner);
    const canBreak = typeof inner === "object" && inner !== null && line !== "[]" && line !== "{}";
    if (!canBreak || usedWidth + line.length <= width) return line;
    const deeper = `${indent}  `;
    const lines = membersOf(inner).map(([key, each], index, all) => {
      const comma = index < all.length - 1 ? "," : "";
      return deeper + key + format(each, deeper, (deeper + key + comma).length) + comma;
    });
    return `${line[0]}\n${lines.join("\n")}\n${indent}${line.at(-1)}`;
  }
  return format(value, "", width);
}
