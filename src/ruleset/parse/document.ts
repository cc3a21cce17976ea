/** From a file's text to an object of a known shape, with ajv's errors put in an analyst's words. */
import type { ErrorObject } from "ajv";
import { nearest, suggestion } from "../../support/nearest";
import { asText, isObject, joinWords, pluralize, quote } from "../../support/text";
import { FORMAT_VERSION, type SourceFile } from "../format";
import type { Validator } from "../schema/validators";
import { parseJson } from "./json-text";
import { type FaultCollector, type JsonLocation, placeAtOffset } from "./locations";

const TYPE_WORDS: Record<string, string> = {
  string: "text in quotes",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a [list]",
  object: "an {object}",
};

/** Undefined when nothing in the file can be used. Parts that fail the schema are marked in `faults`. */
export function readDocument(file: SourceFile, validate: Validator, faults: FaultCollector): object | undefined {
  const json = parseJson(file, faults);
  if (json === undefined) return undefined;
  if (!isObject(json)) {
    faults.add("wrong-type", placeAtOffset(file, 0), "The file must hold one {object}.", "Start it with {.");
    return undefined;
  }
  if (typeof json.formatVersion === "number" && json.formatVersion > FORMAT_VERSION) {
    const message = `This file has format version ${json.formatVersion}, and this release reads up to ${FORMAT_VERSION}.`;
    faults.add("newer-format", [json, "formatVersion"], message, "Upgrade edbc-apply-date.");
    return undefined;
  }
  const errors = validate(json) ? [] : (validate.errors ?? []);
  for (const error of errors) report(error, json, errors, faults);
  return json;
}

/** Whether a key is missing in one object, and unknown in another just inside it. */
function isOneLevelTooDeep(missing: ErrorObject, unknown: ErrorObject): boolean {
  return (
    missing.keyword === "required" &&
    unknown.params.additionalProperty === missing.params.missingProperty &&
    unknown.instancePath.replace(/\/[^/]*$/, "") === missing.instancePath
  );
}

function report(error: ErrorObject, root: object, all: ErrorObject[], faults: FaultCollector): void {
  let at: JsonLocation = [root];
  let value: unknown = root;
  faults.invalid.add(root);
  for (const step of error.instancePath.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    at = [value as object, key];
    value = (value as Record<string, unknown>)[key];
    if (typeof value === "object" && value !== null) faults.invalid.add(value);
  }
  const subject = at[1] === undefined || Array.isArray(at[0]) ? "This" : quote(at[1]);
  const { params, parentSchema: schema } = error;
  const known = Object.keys(schema?.properties ?? {});
  const hint = String(schema?.description ?? "Correct it.");
  const object = isObject(value) ? value : {};

  switch (error.keyword) {
    // These only repeat the errors found inside them.
    case "if":
    case "propertyNames":
      return;
    case "additionalProperties":
      if (all.some((other) => isOneLevelTooDeep(other, error))) {
        const message = `${quote(params.additionalProperty)} stands inside ${subject}, so a } is missing before it.`;
        faults.add(
          "missing-key",
          [object, params.additionalProperty, "key"],
          message,
          "Move the } that comes after it to here.",
        );
        return;
      }
      reportUnknownKey(object, params.additionalProperty, known, schema?.$comment, faults);
      // A misspelt section hides the names in it.
      faults.namesMissing ||= value === root && typeof object[params.additionalProperty] === "object";
      return;
    case "required":
    case "dependencies": {
      const missing: string = params.missingProperty;
      const misspelt = Object.keys(object).some((key) => !known.includes(key) && nearest(key, known) === missing);
      const about = schema?.properties?.[missing]?.description ?? "";
      if (misspelt || all.some((other) => isOneLevelTooDeep(error, other))) return;
      faults.add("missing-key", at, `"${missing}" is missing here.`, `Add it. ${about}`.trim());
      faults.incomplete.add(object);
      return;
    }
    case "type": {
      if (value === null && at[1] === "value" && "operator" in at[0]) {
        const fix =
          'To test for a blank, write "operator": "isGiven", "value": false. For one that is not blank, true.';
        faults.add("wrong-type", at, '"value" cannot be null.', fix);
        return;
      }
      const wanted = [params.type].flat().map((type: string) => TYPE_WORDS[type] ?? type);
      faults.add("wrong-type", at, `${subject} cannot be ${quote(value)}.`, `Write ${joinWords(wanted, "or")}.`);
      return;
    }
    case "enum": {
      const fix = suggestion(asText(value), params.allowedValues.map(String));
      faults.add("unknown-value", at, `${subject} cannot be ${quote(value)}.`, fix);
      return;
    }
    case "minProperties":
    case "minItems":
    case "maxItems":
      if (Array.isArray(value) && value.length > 0) {
        faults.add("bad-value", at, `${subject} cannot have ${pluralize(value.length, "item")}.`, hint);
      } else {
        faults.add("empty-group", at, `${subject} is empty.`, "Put something in it, or remove it.");
      }
      return;
    default: {
      const name = error.propertyName;
      if (name === undefined) faults.add("bad-value", at, `${subject} cannot be ${quote(value)}.`, hint);
      else faults.add("bad-value", [object, name, "key"], `${quote(name)} cannot be a name.`, hint);
    }
  }
}

/** `advice` is the schema's own, for where the nearest key would not be enough. */
function reportUnknownKey(
  object: object,
  key: string,
  known: string[],
  advice: string | undefined,
  faults: FaultCollector,
): void {
  const at: JsonLocation = [object, key, "key"];
  if (key === "path") {
    faults.add("no-path", at, '"path" is not allowed: records are flat.', 'Remove it, and name the field in "fact".');
  } else if (key === "priority" && known.includes("all")) {
    faults.add(
      "unknown-key",
      at,
      'A condition has no "priority": only a rule does.',
      "Delete this key. It changes no result.",
    );
  } else if (key === "enabled") {
    faults.add("unknown-key", at, '"enabled" would have no effect.', 'List the name under "disable" in a variant.');
  } else {
    const fix = [suggestion(key, known, advice ? "" : "Remove it."), advice].filter(Boolean).join(" ");
    faults.add("unknown-key", at, `${quote(key)} is not a key here.`, fix);
  }
}
