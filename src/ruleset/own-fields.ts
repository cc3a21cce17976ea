/** The optional fields that a user declared, and that the rules read. A file with no column for one leaves it blank. */

import { factsForResult } from "./dependencies";
import type { RuleSetDefinition } from "./merge/definition";
import { isBuiltIn, withoutOwnVariants } from "./merge/definition";
import type { Field, RuleSet } from "./model";

/** `shippedDefinitions` is called only if needed. A copy of a shipped rule set has its fields, which are not the user's. */
export function ownFieldsReadBy(ruleSets: RuleSet[], shippedDefinitions: () => RuleSetDefinition[]): string[] {
  const candidates = ruleSets.flatMap((ruleSet) => {
    const base = withoutOwnVariants(ruleSet.definition);
    const isFromShipped = (name: string): boolean =>
      isBuiltIn("fields", name) || (base.isShipped && base.fields.has(name));
    const optional = ruleSet.fields.filter(({ name, required }) => !required && !isFromShipped(name));
    const read = optional.length === 0 ? [] : [...factsForResult(ruleSet)].filter(({ origin }) => origin === "record");
    return optional.filter(({ name }) => read.some((fact) => fact.name === name));
  });
  const shipped = candidates.length === 0 ? [] : shippedDefinitions();
  const isCopied = ({ name, label }: Field): boolean => shipped.some(({ fields }) => fields.get(name)?.label === label);
  return [...new Set(candidates.filter((field) => !isCopied(field)).map(({ name }) => name))];
}
