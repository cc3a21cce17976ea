import { assertDefined } from "../support/assert";
import { ApplyDateError } from "../support/errors";
import type { Choices } from "./choices";
import { type Field, isSameField } from "./model";

function mergeChoices(old: Choices | undefined, now: Choices | undefined): Choices | undefined {
  if (!old || !now) return undefined;
  // A spelling that means the same code on both sides is read as that code. Any other is left for each side to read.
  const read = (spelling: string): [string, string] => {
    const code = now.bySpelling.get(spelling);
    return [spelling, code !== undefined && code === old.bySpelling.get(spelling) ? code : spelling];
  };
  const spellings = [...now.bySpelling.keys(), ...old.bySpelling.keys()];
  return { ...now, codes: [...new Set([...now.codes, ...old.codes])], bySpelling: new Map(spellings.map(read)) };
}

/** A file is read once for two rule sets, so its reader must know the fields and the words of both. */
export function mergeFields(old: readonly Field[], now: readonly Field[]): Field[] {
  const names = new Set([...now, ...old].map(({ name }) => name));
  return [...names].map((name) => {
    const oldField = old.find((field) => field.name === name);
    const newField = now.find((field) => field.name === name);
    if (!oldField || !newField) return { ...assertDefined(oldField ?? newField), required: false };
    // The column is the user's own field. The side with the built-in one reads a blank.
    if (!isSameField(oldField, newField))
      return { ...(oldField.yieldsToUserField ? newField : oldField), required: false };
    if (oldField.kind !== newField.kind) {
      const message = `The field ${name} has the type ${oldField.kind} on one side and ${newField.kind} on the other. Give it two names.`;
      throw new ApplyDateError("usage", message);
    }
    // The merged field accepts whatever either side accepts.
    return {
      ...newField,
      least: Math.min(oldField.least, newField.least),
      most: Math.max(oldField.most, newField.most),
      standIns: oldField.standIns.filter((day) => newField.standIns.includes(day)),
      spellings: [...oldField.spellings, ...newField.spellings],
      required: oldField.required && newField.required,
      choices: mergeChoices(oldField.choices, newField.choices),
    };
  });
}
