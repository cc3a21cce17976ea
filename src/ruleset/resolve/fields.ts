/** A record's inputs and a result's outputs, from their declarations. */
import { joinWords, quote } from "../../support/text";
import { BUILT_IN, LATER_FIELDS } from "../built-in";
import type { Choices } from "../choices";
import { type FieldJson, type FieldKind, type ResultJson, SECTION_LABELS } from "../format";
import { isShadowedByUser, locateEntry, type RuleSetDefinition } from "../merge/definition";
import { isSameJson } from "../merge/hash";
import type { Field } from "../model";
import type { FaultCollector } from "../parse/locations";
import { readDay } from "./types";
import type { VocabularyTerm } from "./vocabulary";
import { readChoices, type Vocabulary } from "./vocabulary";

export const MAX_NUMBER = 1_000_000_000;

const GOES_WITH: Partial<Record<keyof FieldJson, FieldKind[]>> = {
  values: ["text"],
  least: ["money", "count"],
  most: ["money", "count"],
  standIns: ["date", "month"],
};

// Each already means something in a result, an error, an event or a fixture.
const RESERVED = {
  fields: "record highDate".split(" "),
  results: "applyReasonDescription warnings rule ruleSet line errors field message errorFields guarantee".split(" "),
};

export interface DeclarationContext {
  definition: RuleSetDefinition;
  vocabulary: Vocabulary;
  faults: FaultCollector;
}

type Declaration = FieldJson & ResultJson;

/** The keys in which a declaration changes a built-in field so that users' programs or files could break. */
function changedKeys(json: Declaration, builtIn: Declaration): string[] {
  // A record's field may be given another list of values. A result's may not.
  const mayChangeValues = Array.isArray(builtIn.values) && builtIn.setBy === undefined && Array.isArray(json.values);
  const keys: string[] = [];
  if (json.type !== builtIn.type) keys.push("type");
  if (!mayChangeValues && !isSameJson(json.values, builtIn.values)) keys.push("values");
  if (builtIn.required && json.required === false) keys.push("required");
  return keys;
}

/** A section's declarations, checked. A built-in one keeps whatever keys its new declaration leaves out. */
export function readDeclarations(section: "fields" | "results", { definition, faults }: DeclarationContext) {
  return [...definition[section]].flatMap(([name, authored]: [string, Declaration]): [string, Declaration][] => {
    const builtIn: Declaration | undefined = isShadowedByUser(definition, name)
      ? undefined
      : BUILT_IN[section].get(name);
    if (faults.invalid.has(authored)) {
      faults.namesMissing = true;
      return builtIn ? [[name, builtIn]] : [];
    }
    const json = { ...builtIn, ...authored };
    const changed = builtIn ? changedKeys(json, builtIn) : [];
    for (const key of changed) {
      const message = `Every rule set has the ${SECTION_LABELS[section]} ${quote(name)}, and its "${key}" cannot change so.`;
      faults.add("released-field", [authored, key], message, "Put it back, and declare one of your own.");
    }
    // Going on with the built-in declaration keeps this one mistake from showing as a fault in every rule that uses it.
    if (builtIn && changed.length > 0) return [[name, builtIn]];
    for (const [key, kinds] of Object.entries(GOES_WITH)) {
      const message = `"${key}" goes only with the type ${joinWords(kinds, "or")}.`;
      if (key in authored && !kinds.includes(json.type))
        faults.add("unknown-key", [authored, key, "key"], message, "Remove it.");
    }
    if (RESERVED[section].includes(name) || name in Object.prototype) {
      const at = locateEntry(definition, section, name);
      faults.add("duplicate-name", at, `${quote(name)} is a built-in name.`, "Choose another.");
    }
    if ((json.least ?? 0) > (json.most ?? MAX_NUMBER)) {
      faults.add("bad-value", [authored, "least"], '"least" is above "most".', "Correct one of them.");
    }
    return [[name, json]];
  });
}

export function readFieldChoices(
  { label, values }: Declaration,
  { vocabulary, faults }: DeclarationContext,
): Choices | undefined {
  if (typeof values === "string") return vocabulary[values];
  if (!values) return undefined;
  const terms = values.map((code, index): VocabularyTerm => ({ code, spellings: [], at: [values, index] }));
  return readChoices(label, terms, faults);
}

/** A program's entry says when its records need no Change Reason. */
function waiverOf(name: string, { programs }: RuleSetDefinition): Field["waiver"] {
  const codes = [...programs].filter(([, term]) => term.changeReasonOptional).map(([code]) => code);
  return name === "changeReason" ? { field: "program", codes } : undefined;
}

export function readFields(context: DeclarationContext): Field[] {
  const { definition, faults } = context;
  const fields = readDeclarations("fields", context).map(
    ([name, json]): Field => ({
      name,
      label: json.label,
      kind: json.type,
      choices: readFieldChoices(json, context),
      required: json.required === true,
      waiver: waiverOf(name, definition),
      least: json.least ?? 0,
      most: json.most ?? MAX_NUMBER,
      standIns: (json.standIns ?? []).flatMap((day, index, all) => readDay(day, [all, index], faults) ?? []),
      spellings: json.spellings ?? [],
      lookalikes: json.lookalikes ?? [],
      whenAbsent: json.whenAbsent,
      common: json.common === true,
      yieldsToUserField: LATER_FIELDS.includes(name) && !isShadowedByUser(definition, name),
    }),
  );
  // This reports any heading that would stand for two fields.
  const headings = fields.map(({ name, spellings }) => ({
    code: name,
    spellings,
    at: locateEntry(definition, "fields", name),
  }));
  readChoices("field", headings, faults);
  return fields;
}
