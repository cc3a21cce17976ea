import { type FieldKind, RECORD_FIELDS } from "../fields";
import type { Schema } from "./parts";

export const MOST_DOLLARS = 1_000_000_000;
export const MOST_PEOPLE = 99;

const BY_KIND: Partial<Record<FieldKind, Schema>> = {
  id: { type: ["string", "integer", "null"], minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
  money: { type: ["number", "null"], minimum: 0, maximum: MOST_DOLLARS },
  count: { type: ["integer", "null"], minimum: 1, maximum: MOST_PEOPLE },
  boolean: { type: ["boolean", "null"] },
};

/** A record as a list in the order of `RECORD_FIELDS`: one shape, which is quicker to check than any object. */
export function recordSchema(): Schema {
  const items = RECORD_FIELDS.map(({ kind }) => BY_KIND[kind] ?? { type: ["string", "null"] });
  return { type: "array", items, minItems: items.length, additionalItems: false };
}
