/** A record's inputs and a result's outputs, from their declarations. */
import { joinWords, quote } from "../../support/text";
import { BUILT_IN } from "../built-in";
import type { Choices } from "../choices";
import { type FieldJson, type FieldKind, type ResultJson, SECTION_LABELS } from "../format";
import { locateEntry, type RuleSetDefinition } from "../merge/definition";
import { isSameJson } from "../merge/hash";
import type { Field } from "../model";
import type { FaultCollector } from "../parse/locations";
import { readDay } from "./types";
import { readChoices, type Vocabulary } from "./vocabulary";

const MAX_NUMBER = 1_000_000_000;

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

/** What users' programs and files rest on cannot be declared away. */
function changedKeys(json: Declaration, released: Declaration): string[] {
  const growing = Array.isArray(released.values) && released.setBy === undefined && Array.isArray(json.values);
  return [
    ...(json.type === released.type ? [] : ["type"]),
    ...(growing || isSameJson(json.values, released.values) ? [] : ["values"]),
    ...(released.required && json.required === false ? ["required"] : []),
  ];
}

/** A section's declarations, checked. A released one keeps whatever keys its new declaration leaves out. */
export function readDeclarations(section: "fields" | "results", { definition, faults }: DeclarationContext) {
  return [...definition[section]].flatMap(([name, written]: [string, Declaration]): [string, Declaration][] => {
    const released: Declaration | undefined = BUILT_IN[section].get(name);
    if (faults.invalid.has(written)) {
      faults.namesMissing = true;
      return released ? [[name, released]] : [];
    }
    const json = { ...released, ...written };
    const changed = released ? changedKeys(json, released) : [];
    for (const key of changed) {
      const message = `Every rule set has the ${SECTION_LABELS[section]} ${quote(name)}, and its "${key}" cannot change so.`;
      faults.add("released-field", [written, key], message, "Put it back, and declare one of your own.");
    }
    // Reading on with the released one keeps the slip from showing as faults in every rule that uses it.
    if (released && changed.length > 0) return [[name, released]];
    for (const [key, kinds] of Object.entries(GOES_WITH)) {
      const message = `"${key}" goes only with the type ${joinWords(kinds, "or")}.`;
      if (key in written && !kinds.includes(json.type))
        faults.add("unknown-key", [written, key, "key"], message, "Remove it.");
    }
    if (RESERVED[section].includes(name) || name in Object.prototype) {
      const at = locateEntry(definition, section, name);
      faults.add("duplicate-name", at, `${quote(name)} is a built-in name.`, "Choose another.");
    }
    if ((json.least ?? 0) > (json.most ?? MAX_NUMBER)) {
      faults.add("bad-value", [written, "least"], '"least" is above "most".', "Correct one of them.");
    }
    return [[name, json]];
  });
}

export function readFieldChoices(
  { label, values }: Declaration,
  { vocabulary, faults }: DeclarationContext,
): Choices | undefined {
  if (typeof values === "string") return vocabulary[values];
  return (
    values &&
    readChoices(
      label,
      values.map((code, index) => [code, [], [values, index]]),
      faults,
    )
  );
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
    }),
  );
  // No heading may stand for two fields.
  readChoices(
    "field",
    fields.map(({ name, spellings }) => [name, spellings, locateEntry(definition, "fields", name)]),
    faults,
  );
  return fields;
}
