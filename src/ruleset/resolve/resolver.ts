/** Turns the names in a rule set into facts and conditions. Each is read once, when it is first used. */

import { HIGH_DATE } from "../../calendar/days";
import { editDistance, nearest, suggestion } from "../../support/nearest";
import { isObject, normalize, quote } from "../../support/text";
import type { OperandJson, ParameterValue } from "../format";
import { isNoticeParameter, SECTION_LABELS } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import { locateEntry } from "../merge/definition";
import type { Condition, FactDefinition } from "../model";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import { invalidCondition, readCondition } from "./conditions";
import { readDerivedFact } from "./derived-facts";
import type { FactRegistry } from "./fact-registry";
import { readNoticeFact } from "./notice";
import { hasDatedValue, readParameter } from "./parameters";
import type { NewFact, Scope } from "./scope";
import { DATE, readConstant, UNKNOWN } from "./types";
import { reportUnknownEntry } from "./unknown-entry";

const MAX_CHAIN_LENGTH = 40;

type SharedParts = Pick<Scope, "definition" | "faults" | "tables"> & { registry: FactRegistry };

export class Resolver implements Scope {
  readonly definition: RuleSetDefinition;
  readonly faults: FaultCollector;

  readonly tables: Scope["tables"];
  readonly unknown: FactDefinition;
  readonly factsByName: Map<string, FactDefinition>;
  readonly conditions = new Map<string, Condition>();
  private readonly registry: FactRegistry;
  private noticeFact: FactDefinition | undefined;
  /** The chain of entries that are being read, each for the one before it. */
  private readonly inProgress: string[] = [];

  /** `given` are the facts that a record or an event fills in. Of two with one name, the later wins. */
  constructor(shared: SharedParts, given: FactDefinition[]) {
    this.definition = shared.definition;
    this.faults = shared.faults;

    this.tables = shared.tables;
    this.registry = shared.registry;
    this.factsByName = new Map(given.map((fact) => [fact.name, fact]));
    this.define({ name: "highDate", label: "high date", type: DATE, origin: "parameter", constant: HIGH_DATE });
    this.unknown = this.registry.add({ name: "", label: "", type: UNKNOWN, origin: "literal", constant: null });
    this.reportDuplicateNames();

    // Entries that nothing uses are read too, for their faults.
    const { parameters, facts, conditions } = this.definition;
    this.notice();
    for (const name of [...parameters.keys(), ...facts.keys()]) this.resolveFact(name);
    for (const name of conditions.keys()) this.condition(name);
  }

  fact(name: string, at?: JsonLocation): FactDefinition {
    const fact = this.resolveFact(name, at);
    if (!isNoticeParameter(name) || !hasDatedValue(this.definition.parameters.get(name))) return fact;
    const message = `${quote(name)} is dated by benefit month, so only the notice functions can read it.`;
    this.faults.add("dated-notice", at, message, 'Use "lastMailingDay" or "firstMonthWithNotice".');
    return this.unknown;
  }

  notice(at?: JsonLocation): FactDefinition {
    this.noticeFact ??= this.unlessCircular("the notice parameters", at, () => this.registry.add(readNoticeFact(this)));
    return this.noticeFact ?? this.unknown;
  }

  operand(json: OperandJson, at: JsonLocation): FactDefinition {
    return isObject(json) ? this.fact(json.fact, [json, "fact"]) : this.literal(json, at);
  }

  literal(json: ParameterValue, at: JsonLocation | undefined): FactDefinition {
    return this.registry.addLiteral(json, readConstant(json, at, this.faults));
  }

  condition(name: string, at?: JsonLocation): Condition {
    const known = this.conditions.get(name);
    if (known) return known;
    const json = this.definition.conditions.get(name);
    if (!json) {
      const fix = suggestion(name, this.definition.conditions.keys(), 'Define it under "conditions".');
      reportUnknownEntry(this, ["conditions"], name, at, fix);
      return invalidCondition();
    }
    const condition = this.unlessCircular(`condition ${name}`, at, () => readCondition(json.conditions, this));
    if (condition) this.conditions.set(name, condition);
    return condition ?? invalidCondition();
  }

  /** Fields, parameters and facts share one set of names. */
  private reportDuplicateNames(): void {
    const owners = new Map([...this.factsByName.keys()].map((name) => [name, "field"]));
    owners.set("highDate", "parameter");
    for (const section of ["parameters", "facts"] as const) {
      for (const name of this.definition[section].keys()) {
        if (owners.has(name)) {
          const at = locateEntry(this.definition, section, name);
          const message = `${quote(name)} already names a ${owners.get(name)}.`;
          const orVary = ' To make the parameter vary by case, give it "addValues", each with a "when".';
          const isParameter = section === "facts" && this.definition.parameters.has(name);
          this.faults.add("duplicate-name", at, message, `Choose another name.${isParameter ? orVary : ""}`, {
            kind: "name taken",
            name,
            by: String(owners.get(name)),
          });
        } else {
          owners.set(name, SECTION_LABELS[section]);
        }
      }
    }
  }

  private define(fact: NewFact): FactDefinition {
    const added = this.registry.add(fact);
    this.factsByName.set(fact.name, added);
    return added;
  }

  private resolveFact(name: string, at?: JsonLocation): FactDefinition {
    const known = this.factsByName.get(name);
    if (known) return known;
    const parameter = this.definition.parameters.get(name);
    const derived = this.definition.facts.get(name);
    let fact: NewFact | undefined;
    if (parameter) fact = this.unlessCircular(`parameter ${name}`, at, () => readParameter(name, parameter, this));
    else if (derived) fact = this.unlessCircular(`fact ${name}`, at, () => readDerivedFact(name, derived, this));
    else reportUnknownEntry(this, ["facts", "parameters", "fields", "results"], name, at, this.fixForUnknown(name));
    return fact ? this.define(fact) : this.unknown;
  }

  private fixForUnknown(name: string): string {
    const { conditions, parameters, facts } = this.definition;
    if (conditions.has(name)) return `It is a condition: write {"condition": ${quote(name)}}.`;
    const howToDefine = 'Declare it under "fields" if records hold it, or work it out under "facts".';
    const near = nearest(name, [...this.factsByName.keys(), ...parameters.keys(), ...facts.keys()]);
    if (near === undefined) return howToDefine;
    const question = `Did you mean ${quote(near)}?`;
    const isSurelyTypo = editDistance(normalize(name), normalize(near)) <= 1;
    return isSurelyTypo ? question : `${question} ${howToDefine}`;
  }

  /** Reads an entry. Gives undefined, with a fault, if the entry uses itself or the chain of uses is too long. */
  private unlessCircular<T>(entry: string, at: JsonLocation | undefined, read: () => T): T | undefined {
    const start = this.inProgress.indexOf(entry);
    if (start >= 0) {
      const circle = [...this.inProgress.slice(start), entry].join(", which uses ");
      this.faults.add("cycle", at, `These go round in a circle: ${circle}.`, "Remove one of the uses.");
      return undefined;
    }
    if (this.inProgress.length >= MAX_CHAIN_LENGTH) {
      this.faults.add("too-deep", at, `Over ${MAX_CHAIN_LENGTH} names each use the next.`, "Shorten the chain.");
      return undefined;
    }
    this.inProgress.push(entry);
    const value = read();
    this.inProgress.pop();
    return value;
  }
}
