import { suggestion } from "../../support/nearest";
import { isObject, joinWords, quote, withCommas } from "../../support/text";
import { possibleConstants, testsIn } from "../dependencies";
import type { ConditionJson, OperandJson, OperatorName } from "../format";
import { SECTION_LABELS, VOCABULARY_SECTIONS } from "../format";
import { mayNameDisabled } from "../merge/disabled-values";
import type { Condition, FactDefinition, Group, ValueType } from "../model";
import { OPERATOR_NAMES, OPERATORS } from "../operators/all";
import type { Operator } from "../operators/operator";
import { createCompare } from "../operators/operator";
import type { JsonLocation } from "../parse/locations";
import type { Scope } from "./scope";
import { checkFits, KIND_WORDS, readConstant } from "./types";

const FORMS = ["all", "any", "not", "condition", "fact"] as const;
// When each named condition uses the next one twice, the size doubles at each step. This bounds it.
const MAX_PARTS = 1000;

/** Stands in for a condition with a fault, so that the loader can go on to find other faults. */
export function invalidCondition(): Condition {
  return { form: "all", json: {}, parts: [], size: 1 };
}

export function readCondition(unchecked: unknown, scope: Scope): Condition {
  if (!isObject(unchecked)) return invalidCondition();
  const json: ConditionJson = unchecked;
  const forms = FORMS.filter((form) => form in json);
  const [form, second] = forms;
  if (second) {
    const message = `This condition has ${joinWords(forms.map(quote))}, and only one would count.`;
    scope.faults.add("mixed-condition", [json, second, "key"], message, 'Make each an item of one "all" or "any".');
  } else if (!form && !scope.faults.invalid.has(json)) {
    scope.faults.add(
      "empty-group",
      [json],
      "This condition tests nothing.",
      `Add ${joinWords(FORMS.map(quote), "or")}.`,
    );
  }
  if (!form) return invalidCondition();
  if (form === "fact") return readTest(json, scope);

  const parts = partsOf(json, form, scope);
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  if (size <= MAX_PARTS) return { form, json, parts, size };
  const message = `Written out, this condition has over ${withCommas(MAX_PARTS)} parts.`;
  scope.faults.add("too-large", [json], message, "Make part of it a fact with cases, which is worked out once.");
  return invalidCondition();
}

/** `user` completes "so no ... can use it". */
export function refuseOutcomeIn(condition: Condition, user: string, { faults }: Scope): void {
  for (const test of testsIn(condition)) {
    const outcome = [test.left, test.right].find(({ afterDecision }) => afterDecision);
    if (!outcome) continue;
    const message = `${quote(outcome.name)} is known only after a rule has decided, so no ${user} can use it.`;
    faults.add("outcome-in-rule", [condition.json], message, "Use the record's fields, or facts worked out from them.");
  }
}

function partsOf(json: ConditionJson, form: Group["form"], scope: Scope): Condition[] {
  if (form === "not") return [readCondition(json.not, scope)];
  if (form === "condition") {
    return typeof json.condition === "string" ? [scope.condition(json.condition, [json, "condition"])] : [];
  }
  const parts = json[form];
  return Array.isArray(parts) ? parts.map((part) => readCondition(part, scope)) : [];
}

const canTest = ({ factKinds }: Operator, { kind }: ValueType): boolean =>
  factKinds === "any" || kind === "unknown" || factKinds.includes(kind);

/** The opposite operator is no true equivalent of `not:`, because a blank fails both. */
function fixForDecorator(decorator: string, operator: string | undefined): string {
  if (decorator === "not") return `Write {"not": {...}} around this test, with the operator ${quote(operator)}.`;
  if (decorator === "swap") return "Let the fact and the value change places, or use the mirror operator.";
  return 'A fact holds one value. Use "in", or put several tests under "all" or "any".';
}

/** Undefined, with a fault, if there is no such operator or it cannot test this fact. */
function readOperatorName(json: ConditionJson, left: FactDefinition, { faults }: Scope): OperatorName | undefined {
  const fitting = OPERATOR_NAMES.filter((each) => canTest(OPERATORS[each], left.type));
  const name = OPERATOR_NAMES.find((each) => each === json.operator);
  if (name && fitting.includes(name)) return name;
  if (name) {
    const message = `${quote(name)} cannot test ${quote(left.name)}, which is ${KIND_WORDS[left.type.kind]}.`;
    faults.add("wrong-type", [json, "operator"], message, `Use ${joinWords(fitting.map(quote), "or")}.`);
  } else if (typeof json.operator === "string") {
    const [, decorator, plain] = /^(\w+):(.*)/s.exec(json.operator) ?? [];
    if (decorator !== undefined) {
      const message = `${quote(json.operator)} has a decorator, and those are not supported.`;
      faults.add("unknown-operator", [json, "operator"], message, fixForDecorator(decorator, plain));
      return undefined;
    }
    const message = `No operator is called ${quote(json.operator)}.`;
    faults.add("unknown-operator", [json, "operator"], message, suggestion(json.operator, fitting));
  }
  return undefined;
}

function readTest(json: ConditionJson, scope: Scope): Condition {
  const { fact, value } = json;
  const left = typeof fact === "string" ? scope.fact(fact, [json, "fact"]) : scope.unknown;
  const operator = readOperatorName(json, left, scope);
  if (!operator || !isOperand(value, scope)) return invalidCondition();

  const at: JsonLocation = [json, "value"];
  const right = scope.operand(value, at);
  const { valueKind, countsNotice }: Operator = OPERATORS[operator];
  if (valueKind !== "sameAsFact") checkFits({ kind: valueKind }, right, at, scope.faults, "compare");
  else if (!isDisabledValue(left, right.constant, json, scope))
    checkFits(left.type, right, at, scope.faults, "compare");
  if (valueKind === "list") {
    const lists = Array.isArray(value) ? [value] : possibleConstants(right).map(({ constant }) => constant);
    for (const list of lists) checkItems(left, list, scope);
  }
  const compare = createCompare(OPERATORS[operator], left.type, right.type);
  const notice = countsNotice ? scope.notice([json, "operator"]) : undefined;
  return { form: "test", json, left, operator, right, compare, notice, size: 1 };
}

/** False for a value that the schema has already refused. */
export function isOperand(value: OperandJson | null | undefined, { faults }: Scope): value is OperandJson {
  return value !== undefined && value !== null && !(typeof value === "object" && faults.invalid.has(value));
}

function isDisabledValue({ type }: FactDefinition, value: unknown, holder: object, { definition }: Scope): boolean {
  if (typeof value !== "string" || type.choices?.bySpelling.has(value)) return false;
  const section = VOCABULARY_SECTIONS.find((each) => SECTION_LABELS[each] === type.choices?.label);
  return section !== undefined && mayNameDisabled(definition, section, value, holder);
}

function checkItems(left: FactDefinition, list: unknown, scope: Scope): void {
  if (!Array.isArray(list)) return;
  const { faults, unknown } = scope;
  list.forEach((item: string | number, index) => {
    if (isDisabledValue(left, item, list, scope)) return;
    const read = readConstant(item, [list, index], faults);
    checkFits(left.type, { ...unknown, label: quote(item), ...read }, [list, index], faults);
  });
}
