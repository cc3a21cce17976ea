/** Resolves the names in a rule set: each fact and named condition is read once, when first used. */
import { HIGH_DATE } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { suggestion } from "../../support/nearest";
import { isObject, quote } from "../../support/text";
import { OUTCOME_FIELDS, RECORD_FIELDS } from "../fields";
import type { OperandJson } from "../format";
import { type Definition, entryAt, parameterAt } from "../merge/definition";
import type { Condition, Fact, TableRow, Vocabulary } from "../model";
import type { At, Faults } from "../parse/places";
import { readCondition, unreadable } from "./conditions";
import { readDerivedFact } from "./derived-facts";
import { readNotice } from "./parameters";
import { readTables } from "./tables";
import { DATE, readConstant, typeOfField, UNKNOWN } from "./types";
import { readVocabulary } from "./vocabulary";

const LONGEST_CHAIN = 40;

type NewFact = Pick<Fact, "name" | "label" | "type" | "origin"> & Partial<Fact>;

export class Scope {
  readonly facts: Fact[] = [];
  readonly vocabulary: Vocabulary;
  readonly notice: Notice;
  readonly tables: Map<string, TableRow[]>;
  /** Stands in for whatever a fault left without a meaning. */
  readonly unknown: Fact;
  private readonly factsByName = new Map<string, Fact>();
  private readonly literals = new Map<string, Fact>();
  private readonly conditions = new Map<string, Condition>();
  private readonly beingRead: string[] = [];

  constructor(
    readonly definition: Definition,
    readonly faults: Faults,
  ) {
    this.vocabulary = readVocabulary(definition, faults);
    this.notice = readNotice(definition, faults);
    this.tables = readTables(definition, faults);
    for (const field of [...RECORD_FIELDS, ...OUTCOME_FIELDS]) {
      const afterDecision = OUTCOME_FIELDS.includes(field);
      const [origin, type] = [afterDecision ? "outcome" : "record", typeOfField(field.kind, this.vocabulary)] as const;
      this.define({ name: field.name, label: field.label, type, origin, afterDecision });
    }
    this.define({ name: "highDate", label: "high date", type: DATE, origin: "parameter", constant: HIGH_DATE });
    this.unknown = this.add({ name: "", label: "", type: UNKNOWN, origin: "literal", constant: null });
    for (const [name, parameter] of definition.parameters) {
      if (this.isTaken("parameters", name)) continue;
      const [type, constant] = faults.misshapen.has(parameter)
        ? [UNKNOWN, null]
        : readConstant(parameter.value, parameterAt(definition, name), faults);
      this.define({ name, label: name, type, origin: "parameter", constant });
    }
    for (const name of definition.facts.keys()) this.isTaken("facts", name);
  }

  fact(name: string, at?: At): Fact {
    const known = this.factsByName.get(name);
    if (known) return known;
    const json = this.definition.facts.get(name);
    if (!json) {
      const names = [...this.factsByName.keys(), ...this.definition.facts.keys()];
      const fix = this.definition.conditions.has(name)
        ? `It is a condition: write {"condition": ${quote(name)}}.`
        : suggestion(name, names, 'Define it under "facts".');
      this.faults.addUnknown("unknown-fact", at, `No fact is called ${quote(name)}.`, fix);
      return this.unknown;
    }
    const read = (): Fact => this.define({ name, origin: "derived", ...readDerivedFact(json, this) });
    return this.guarded(`fact ${name}`, at, read) ?? this.unknown;
  }

  /** A literal becomes a constant fact, so that every operand is a slot. */
  operand(json: OperandJson, at: At): Fact {
    if (isObject(json)) return this.fact(json.fact, [json, "fact"]);
    const label = JSON.stringify(json);
    const [type, constant] = readConstant(json, at, this.faults);
    const literal = this.literals.get(label) ?? this.add({ name: label, label, type, origin: "literal", constant });
    this.literals.set(label, literal);
    return literal;
  }

  condition(name: string, at?: At): Condition {
    const known = this.conditions.get(name);
    if (known) return known;
    const json = this.definition.conditions.get(name);
    if (!json) {
      const fix = suggestion(name, this.definition.conditions.keys(), 'Define it under "conditions".');
      this.faults.addUnknown("unknown-condition", at, `No condition is called ${quote(name)}.`, fix);
      return unreadable();
    }
    const read = (): Condition => {
      const condition = readCondition(json.conditions, this);
      this.conditions.set(name, condition);
      return condition;
    };
    return this.guarded(`condition ${name}`, at, read) ?? unreadable();
  }

  private guarded<T>(what: string, at: At | undefined, read: () => T): T | undefined {
    const start = this.beingRead.indexOf(what);
    if (start >= 0) {
      const circle = [...this.beingRead.slice(start), what].join(", which uses ");
      this.faults.add("cycle", at, `These go round in a circle: ${circle}.`, "Remove one of the uses.");
      return undefined;
    }
    if (this.beingRead.length >= LONGEST_CHAIN) {
      this.faults.add("too-deep", at, `Over ${LONGEST_CHAIN} names each use the next.`, "Shorten the chain.");
      return undefined;
    }
    this.beingRead.push(what);
    const value = read();
    this.beingRead.pop();
    return value;
  }

  private isTaken(section: "parameters" | "facts", name: string): boolean {
    const owner = this.factsByName.get(name);
    if (owner) {
      const message = `${quote(name)} already names a ${owner.origin === "parameter" ? "parameter" : "field"}.`;
      this.faults.add("duplicate-name", entryAt(this.definition, section, name), message, "Choose another name.");
    }
    return owner !== undefined;
  }

  private add(fact: NewFact): Fact {
    const afterDecision = fact.inputs?.some((input) => input.afterDecision) ?? false;
    const added = { inputs: [], afterDecision, ...fact, slot: this.facts.length };
    this.facts.push(added);
    return added;
  }

  private define(fact: NewFact): Fact {
    const added = this.add(fact);
    this.factsByName.set(fact.name, added);
    return added;
  }
}
