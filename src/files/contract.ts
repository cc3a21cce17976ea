/** JSON Schemas of what goes in and what comes out, for a host that cannot use the TypeScript types. */

import { HIGH_DATE, isoDay } from "../calendar/days";
import type { Field, ResultField, RuleSet } from "../ruleset/model";
import type { Schema } from "../ruleset/schema/parts";
import { DRAFT } from "../ruleset/schema/parts";
import { HISTORY_DESCRIPTIONS } from "../runner/history/columns";
import { NO_SETTINGS } from "../runner/settings";

export const SCHEMA_KINDS = ["record", "result", "summary"] as const;

const MONTH = String.raw`\d{4}-(0[1-9]|1[0-2])`;
const DAY = String.raw`-(0[1-9]|[12]\d|3[01])`;
const textMatching = (pattern: string): Schema => ({ type: "string", pattern: `^${pattern}$` });
const DATE_TEXT = textMatching(MONTH + DAY);
const MONTH_TEXT = textMatching(MONTH);
const HASH = textMatching("r[0-9a-f]{11}");
const TEXT: Schema = { type: "string" };
const COUNT: Schema = { type: "integer", minimum: 0 };
// Generators of classes mangle `anyOf` and `oneOf`, and pass over `if`. So every choice here is written with `if`.
const ID: Schema = { if: { type: "integer" }, else: TEXT };

function orNull(schema: Schema): Schema {
  if (schema === ID) return { ...ID, else: orNull(TEXT) };
  return {
    ...schema,
    type: [schema.type, "null"],
    ...(Array.isArray(schema.enum) && { enum: [...schema.enum, null] }),
  };
}

/** An enum may not be empty, so text with no listed values has none. */
const oneOf = (texts: Iterable<string>, all = [...texts]): Schema => ({
  ...TEXT,
  ...(all.length > 0 && { enum: all }),
});

/** Other keys are allowed: a record may have the user's own, `--keep` copies them, and a later release may add some. */
function objectWith(properties: Record<string, Schema>, required = Object.keys(properties)): Schema {
  return { type: "object", properties, required };
}

function cellSchema({ kind, choices, least, most, standIns, required }: Field): Schema {
  if (kind === "money" || kind === "count")
    return { type: kind === "money" ? "number" : "integer", minimum: least, maximum: most };
  if (kind === "boolean") return { type: "boolean" };
  if (kind === "id") return ID;
  if (kind === "text") return oneOf(choices?.bySpelling.keys() ?? []);
  const refused = [...standIns, ...(required ? [HIGH_DATE] : [])].map(isoDay);
  const text = kind === "date" ? DATE_TEXT : textMatching(`${MONTH}(${DAY})?`);
  return { ...text, ...(refused.length > 0 && { not: { enum: refused } }) };
}

function recordSchema({ fields, definition }: RuleSet): Schema {
  // An option may give the run date or the benefit month in the record's place.
  const required = fields.filter(({ name, required, waiver }) => required && !waiver && !(name in NO_SETTINGS));
  const properties = fields.map((field) => {
    const about = {
      title: field.label,
      description: definition.fields.get(field.name)?.description ?? HISTORY_DESCRIPTIONS[field.name],
    };
    return [field.name, { ...about, ...(required.includes(field) ? cellSchema(field) : orNull(cellSchema(field))) }];
  });
  const waivers = fields.flatMap(({ name, waiver }) => {
    if (!waiver) return [];
    const spellings = [...(fields.find((other) => other.name === waiver.field)?.choices?.bySpelling ?? [])]
      .filter(([, code]) => waiver.codes.includes(code))
      .map(([spelling]) => spelling);
    const isWaived = spellings.length > 0 && objectWith({ [waiver.field]: oneOf(spellings) });
    return [{ if: isWaived, else: objectWith({ [name]: TEXT }) }];
  });
  return {
    description: "One record, as strict input takes it. Give runDate in the record, or as an option.",
    ...objectWith(
      Object.fromEntries(properties),
      required.map(({ name }) => name),
    ),
    ...(waivers.length > 1 ? { allOf: waivers } : waivers[0]),
  };
}

function resultValueSchema({ name, kind, choices }: ResultField): Schema {
  if (name === "ruleSet") return HASH;
  // A release may add a rule or a warning, and classes that were generated before it must still read the name.
  if (name === "rule") return TEXT;
  if (kind === "list") return { type: "array", items: TEXT };
  if (name === "status") return oneOf([...(choices?.codes ?? []), "error"]);
  const byKind: Record<typeof kind, Schema> = {
    date: DATE_TEXT,
    month: MONTH_TEXT,
    money: { type: "number" },
    count: { type: "integer" },
    boolean: { type: "boolean" },
    id: TEXT,
    text: oneOf(choices?.codes ?? []),
  };
  return orNull(byKind[kind]);
}

function resultSchema(ruleSet: RuleSet): Schema {
  const decided = ruleSet.results.map((result) => {
    const about = {
      title: result.label,
      description: ruleSet.definition.results.get(result.name)?.description ?? HISTORY_DESCRIPTIONS[result.name],
    };
    return [result.name, { ...about, ...resultValueSchema(result) }];
  });
  const ofError = {
    line: COUNT,
    errors: { type: "array", minItems: 1, items: objectWith({ field: TEXT, message: TEXT }) },
  };
  const requiring = (names: string[]): Schema => objectWith(Object.fromEntries(names.map((name) => [name, {}])));
  return {
    description: "One line of results: a decided record, or an error.",
    ...objectWith({ ...Object.fromEntries(decided), ...ofError }, ["id", "caseId", "status"]),
    if: objectWith({ status: oneOf(["error"]) }),
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    then: requiring(Object.keys(ofError)),
    else: requiring(ruleSet.results.map(({ name }) => name)),
  };
}

function summarySchema(): Schema {
  const tally = { type: "object", additionalProperties: COUNT };
  return {
    description: "What --summary writes for run. A sweep adds keys of its own.",
    ...objectWith({
      read: COUNT,
      decided: COUNT,
      errors: COUNT,
      notSelected: COUNT,
      byApplyReason: tally,
      byWarning: tally,
      byErrorField: tally,
      byStatus: tally,
      ruleSet: HASH,
      version: TEXT,
      runDate: orNull(DATE_TEXT),
      benefitMonth: orNull(MONTH_TEXT),
    }),
  };
}

export function contractSchema(kind: (typeof SCHEMA_KINDS)[number], ruleSet: RuleSet): Schema {
  const make = { record: recordSchema, result: resultSchema, summary: summarySchema }[kind];
  return { $schema: DRAFT, title: `edbc-apply-date ${kind}`, ...make(ruleSet) };
}
