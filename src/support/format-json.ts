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

/** JSON as a person would lay it out: whatever fits on a line stays on one. */
export function formatJson(value: unknown, width = WIDTH, indent = "", taken = width): string {
  const line = oneLine(value);
  if (typeof value !== "object" || value === null || taken + line.length <= width || line.length <= 2) return line;
  const inner = `${indent}  `;
  const lines = membersOf(value).map(
    ([key, each]) => inner + key + formatJson(each, width, inner, (inner + key).length),
  );
  return `${line[0]}\n${lines.join(",\n")}\n${indent}${line.at(-1)}`;
}
