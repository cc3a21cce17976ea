import type { Field } from "./model";

/** A column to read beside a record's own fields. It takes any value of its kind. */
export function extraField(name: string, kind: Field["kind"]): Field {
  return {
    name,
    label: name,
    kind,
    choices: undefined,
    required: false,
    waiver: undefined,
    least: -Number.MAX_SAFE_INTEGER,
    most: Number.MAX_SAFE_INTEGER,
    standIns: [],
    spellings: [],
    lookalikes: [],
    whenAbsent: undefined,
    common: false,
    yieldsToUserField: false,
  };
}
