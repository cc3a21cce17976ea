import { ApplyDateError } from "../support/errors";
import type { Choices } from "./choices";
import type { Field } from "./model";

function mergeChoices(old: Choices | undefined, now: Choices | undefined): Choices | undefined {
  if (!old || !now) return undefined;
  // A word that the sides read alike becomes its code. Any other stands for itself, and each side says what it means.
  const read = (spelling: string): [string, string] => {
    const code = now.bySpelling.get(spelling);
    return [spelling, code !== undefined && code === old.bySpelling.get(spelling) ? code : spelling];
  };
  return { ...now, bySpelling: new Map([...now.bySpelling.keys(), ...old.bySpelling.keys()].map(read)) };
}

/** A file is read once for two rule sets, so its reader must know the fields and the words of both. */
export function mergeFields(old: readonly Field[], now: readonly Field[]): Field[] {
  const names = new Set([...now, ...old].map(({ name }) => name));
  return [...names].map((name) => {
    const [a, b] = [old, now].map((fields) => fields.find((field) => field.name === name));
    if (!a || !b) return { ...((a ?? b) as Field), required: false };
    if (a.kind !== b.kind) {
      const message = `The field ${name} has the type ${a.kind} on one side and ${b.kind} on the other. Give it two names.`;
      throw new ApplyDateError("usage", message);
    }
    const spellings = [...a.spellings, ...b.spellings];
    const bounds = { least: Math.min(a.least, b.least), most: Math.max(a.most, b.most) };
    const standIns = a.standIns.filter((day) => b.standIns.includes(day));
    return {
      ...b,
      ...bounds,
      standIns,
      spellings,
      required: a.required && b.required,
      choices: mergeChoices(a.choices, b.choices),
    };
  });
}
