/** Pieces that the JSON Schemas share. Descriptions show in an editor and in the loader's fixes. */
import { BASES, FORMAT_VERSION } from "../format";

export type Schema = Record<string, unknown>;

/** Names for an editor to offer, each with its description. The loader is given none: it checks names itself. */
export type Suggestions = Partial<
  Record<
    "facts" | "conditions" | "operators" | "values" | "rules" | "fields" | "results" | "params",
    [string, string][]
  >
>;

/** An object with these keys and no others. */
export function objectSchema(description: string, properties: Record<string, Schema>, required: string[] = []): Schema {
  return { type: "object", description, properties, required, additionalProperties: false };
}

export const textSchema = (description: string): Schema => ({ type: "string", pattern: "\\S", description });
export const booleanSchema = (description: string): Schema => ({ type: "boolean", description });
export const listSchema = (description: string, items: Schema): Schema => ({ type: "array", description, items });
export const nonEmptyListSchema = (description: string, items: Schema): Schema => ({
  ...listSchema(description, items),
  minItems: 1,
});
export const pairSchema = (description: string, items: Schema): Schema => ({
  ...listSchema(description, items),
  minItems: 2,
  maxItems: 2,
});
export const factNameSchema = (description: string): Schema => ref("factName", description);
/** A value written out, or `{ "fact": name }`. */
export const operandSchema = (description: string): Schema => ref("operand", description);
export const ref = (name: string, description?: string): Schema => ({ $ref: `#/definitions/${name}`, description });

/** Names for an editor to offer. The last choice accepts anything, so an analyst's own name is never marked wrong. */
export function withSuggestions(names: [string, string][] | undefined): Schema {
  return names ? { anyOf: [...names.map(([name, description]) => ({ const: name, description })), {}] } : {};
}

/** An object whose keys the rules declare: the loader checks them, and an editor offers them. */
export function openObjectSchema(
  description: string,
  names: [string, string][] = [],
  value: Schema,
  more = {},
): Schema {
  const properties = Object.fromEntries(names.map(([name, about]) => [name, { ...value, description: about }]));
  return { type: "object", description, properties: { ...properties, ...more }, additionalProperties: value };
}

/** One of two forms, by whether an object has any of these keys. */
export function schemaByKeys(keys: string[], withOne: Schema, otherwise: Schema): Schema {
  // biome-ignore lint/suspicious/noThenProperty: JSON Schema's keyword
  return { if: { type: "object", anyOf: keys.map((key) => ({ required: [key] })) }, then: withOne, else: otherwise };
}

export const DRAFT = "http://json-schema.org/draft-07/schema#";

export const FILE_HEAD: Record<string, Schema> = {
  $schema: textSchema("Where an editor finds this schema."),
  formatVersion: { type: "integer", minimum: 1, description: `The file format's version: ${FORMAT_VERSION}.` },
  description: textSchema("What this file is for."),
};

export const SOURCE: Schema = objectSchema(
  "Where this comes from: a basis and a citation.",
  {
    basis: { enum: BASES, description: "One of design, regulation or assumption." },
    citation: textSchema("The section to look up."),
  },
  ["basis", "citation"],
);
