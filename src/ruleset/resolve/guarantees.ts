/** Guarantees, and the exemptions from them. */

import { suggestion } from "../../support/nearest";
import { quote } from "../../support/text";
import type { ExemptionJson } from "../format";
import { locateEntry } from "../merge/definition";
import type { Exemption, Guarantee } from "../model";
import { readCondition, refuseOutcomeIn } from "./conditions";
import type { Scope } from "./scope";

export function readGuarantees(scope: Scope, exemptions: Exemption[]): Guarantee[] {
  return [...scope.definition.guarantees.values()].map((json) => ({
    json,
    when: json.when && readCondition(json.when, scope),
    require: readCondition(json.require, scope),
    exemptions: exemptions.filter((exemption) => namesIn(exemption.json).includes(json.name)),
  }));
}

// Anything but a list is already a fault.
const namesIn = ({ guarantees }: ExemptionJson): string[] => (Array.isArray(guarantees) ? guarantees : []);

export function readExemptions(scope: Scope): Exemption[] {
  const { definition, faults } = scope;
  return [...definition.exemptions.values()].map((json) => {
    for (const [index, name] of namesIn(json).entries()) {
      // `locateEntry` also finds a guarantee that a later variant disabled, which is no fault of the exemption's.
      if (typeof name !== "string" || locateEntry(definition, "guarantees", name)) continue;
      const fix = suggestion(name, definition.guarantees.keys(), "Give the name that check prints for it.");
      faults.addUnknownName(
        "unknown-guarantee",
        [json.guarantees, index],
        `No guarantee is called ${quote(name)}.`,
        fix,
      );
    }
    const when = readCondition(json.when, scope);
    // Otherwise "whenever the cut has no notice" would pass for an exemption.
    refuseOutcomeIn(when, "exemption", scope);
    return { json, when };
  });
}
