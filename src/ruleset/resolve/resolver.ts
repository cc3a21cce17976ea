/** Resolves the names in a rule set: each fact and named condition is read once, when first used. */
import { HIGH_DATE } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { editDistance, nearest, suggestion } from "../../support/nearest";
import { isObject, normalize, quote } from "../../support/text";
import { type OperandJson, type ParameterValue, SECTION_LABELS } from "../format";
import { locateEntry, type RuleSetDefinition } from "../merge/definition";
import { type Condition, type FactDefinition, NO_SLOT, type TableRow } from "../model";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import { invalidCondition, readCondition } from "./conditions";
import { readDerivedFact } from "./derived-facts";
import { readParameter } from "./parameters";
import { readNotice } from "./runner-parameters";
import type { NewFact, Scope } from "./scope";
import { readTables } from "./tables";
import { DATE, readConstant, UNKNOWN } from "./types";

const MAX_CHAIN_LENGTH = 40;

export class Resolver implements Scope {
  readonly facts: FactDefinition[] = [];
  readonly notice: Notice;
  readonly tables: Map<string, TableRow[]>;
  readonly unknown: FactDefinition;
  private slots = 0;
  private readonly factsByName = new Map<string, FactDefinition>();
  private readonly literals = new Map<string, FactDefinition>();
  readonly conditions = new Map<string, Condition>();
  private readonly beingRead: string[] = [];

  /** `given` are the facts that a record or a rule fills in. They take the first slots, in order. */
  constructor(
    readonly definition: RuleSetDefinition,
    readonly faults: FaultCollector,
    given: NewFact[],
  ) {
    this.notice = readNotice(definition, faults);
    this.tables = readTables(definition, faults);
    for (const fact of given) this.define(fact);
    this.define({ name: "highDate", label: "high date", type: DATE, origin: "parameter", constant: HIGH_DATE });
    this.unknown = this.add({ name: "", label: "", type: UNKNOWN, origin: "literal", constant: null });
    const owners = new Map([...this.factsByName.keys()].map((name) => [name, "field"])).set("highDate", "parameter");
    for (const section of ["parameters", "facts"] as const) {
      for (const name of definition[section].keys()) {
        const message = `${quote(name)} already names a ${owners.get(name)}.`;
        if (!owners.has(name)) owners.set(name, SECTION_LABELS[section]);
        else faults.add("duplicate-name", locateEntry(definition, section, name), message, "Choose another name.");
      }
    }
  }

  /** Reads every entry, used or not. */
  resolveAll(): void {
    const { parameters, facts, conditions } = this.definition;
    for (const name of [...parameters.keys(), ...facts.keys()]) this.named(name);
    for (const name of conditions.keys()) this.condition(name);
  }

  fact(name: string, at?: JsonLocation): FactDefinition {
    const fact = this.named(name, at);
    if (fact.origin !== "parameter" || fact.constant !== null || !this.definition.parameters.get(name)?.values) {
      return fact;
    }
    const message = `${quote(name)} is dated by benefit month, so only the notice functions can read it.`;
    this.faults.add("dated-notice", at, message, 'Use "lastMailingDay" or "firstMonthWithNotice".');
    return this.unknown;
  }

  operand(json: OperandJson, at: JsonLocation): FactDefinition {
    return isObject(json) ? this.fact(json.fact, [json, "fact"]) : this.literal(json, at);
  }

  literal(json: ParameterValue, at: JsonLocation | undefined): FactDefinition {
    const label = JSON.stringify(json);
    const read = readConstant(json, at, this.faults);
    const literal = this.literals.get(label) ?? this.add({ name: label, label, origin: "literal", ...read });
    this.literals.set(label, literal);
    return literal;
  }

  condition(name: string, at?: JsonLocation): Condition {
    const known = this.conditions.get(name);
    if (known) return known;
    const json = this.definition.conditions.get(name);
    if (!json) {
      const fix = suggestion(name, this.definition.conditions.keys(), 'Define it under "conditions".');
      this.faults.addUnknownName("unknown-condition", at, `No condition is called ${quote(name)}.`, fix);
      return invalidCondition();
    }
    const read = (): Condition => {
      const condition = readCondition(json.conditions, this);
      this.conditions.set(name, condition);
      return condition;
    };
    return this.guarded(`condition ${name}`, at, read) ?? invalidCondition();
  }

  /** A fact that no name leads to. */
  add(fact: NewFact): FactDefinition {
    const { name, label, type, origin, constant, inputs = [] } = fact;
    const slot = constant === undefined ? this.slots++ : NO_SLOT;
    const afterDecision = origin === "outcome" || inputs.some((input) => input.afterDecision);
    const { compute, functionName: how, rows, dated, cases, otherwise, explain } = fact;
    // Every fact has every key, in one order: the runner reads them many times for each record.
    const added = {
      name,
      label,
      type,
      origin,
      slot,
      constant,
      afterDecision,
      inputs,
      compute,
      function: how,
      rows,
      dated,
      cases,
      otherwise,
      explain,
    };
    this.facts.push(added);
    return added;
  }

  private define(fact: NewFact): FactDefinition {
    const added = this.add(fact);
    this.factsByName.set(fact.name, added);
    return added;
  }

  private named(name: string, at?: JsonLocation): FactDefinition {
    const known = this.factsByName.get(name);
    if (known) return known;
    const [parameter, fact] = [this.definition.parameters.get(name), this.definition.facts.get(name)];
    const read = parameter
      ? () => readParameter(name, parameter, this)
      : fact && (() => readDerivedFact(name, fact, this));
    if (read)
      return this.guarded(`${parameter ? "parameter" : "fact"} ${name}`, at, () => this.define(read())) ?? this.unknown;
    this.faults.addUnknownName("unknown-fact", at, `No fact is called ${quote(name)}.`, this.fixForUnknown(name));
    return this.unknown;
  }

  private fixForUnknown(name: string): string {
    const { conditions, parameters, facts } = this.definition;
    if (conditions.has(name)) return `It is a condition: write {"condition": ${quote(name)}}.`;
    const define = 'Declare it under "fields" if records hold it, or work it out under "facts".';
    const near = nearest(name, [...this.factsByName.keys(), ...parameters.keys(), ...facts.keys()]);
    if (near === undefined) return define;
    return `Did you mean ${quote(near)}?${editDistance(normalize(name), normalize(near)) > 1 ? ` ${define}` : ""}`;
  }

  private guarded<T>(what: string, at: JsonLocation | undefined, read: () => T): T | undefined {
    const start = this.beingRead.indexOf(what);
    if (start >= 0) {
      const circle = [...this.beingRead.slice(start), what].join(", which uses ");
      this.faults.add("cycle", at, `These go round in a circle: ${circle}.`, "Remove one of the uses.");
      return undefined;
    }
    if (this.beingRead.length >= MAX_CHAIN_LENGTH) {
      this.faults.add("too-deep", at, `Over ${MAX_CHAIN_LENGTH} names each use the next.`, "Shorten the chain.");
      return undefined;
    }
    this.beingRead.push(what);
    const value = read();
    this.beingRead.pop();
    return value;
  }
}
