import { suggestion } from "../../support/nearest";
import { isObject, joinWords, quote, withCommas } from "../../support/text";
import type { ConditionJson, OperandJson } from "../format";
import { type Condition, type FactDefinition, type Group, possibleConstants } from "../model";
import { OPERATOR_NAMES, OPERATORS, testOf } from "../operators";
import type { JsonLocation } from "../parse/locations";
import type { Scope } from "./scope";
import { checkFits, KIND_WORDS, readConstant } from "./types";

const FORMS = ["all", "any", "not", "condition", "fact"] as const;
// Named conditions that use each other twice double at each step.
const MAX_PARTS = 1000;

export function invalidCondition(): Condition {
  return { form: "all", json: {}, parts: [], size: 1 };
}

export function readCondition(written: unknown, scope: Scope): Condition {
  if (!isObject(written)) return invalidCondition();
  const json: ConditionJson = written;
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

function partsOf(json: ConditionJson, form: Group["form"], scope: Scope): Condition[] {
  if (form === "not") return [readCondition(json.not, scope)];
  if (form === "condition") {
    return typeof json.condition === "string" ? [scope.condition(json.condition, [json, "condition"])] : [];
  }
  const parts = json[form];
  return Array.isArray(parts) ? parts.map((part) => readCondition(part, scope)) : [];
}

function readTest(json: ConditionJson, scope: Scope): Condition {
  const { faults } = scope;
  const { fact, operator: written, value } = json;
  const left = typeof fact === "string" ? scope.fact(fact, [json, "fact"]) : scope.unknown;
  if (typeof written !== "string") return invalidCondition();

  const { kind } = left.type;
  const names = OPERATOR_NAMES.filter((each) => kind === "unknown" || (OPERATORS[each].takes?.includes(kind) ?? true));
  const name = OPERATOR_NAMES.find((each) => each === written);
  if (!name) {
    const message = `No operator is called ${quote(written)}.`;
    faults.add("unknown-operator", [json, "operator"], message, suggestion(written, names));
    return invalidCondition();
  }
  if (!names.includes(name)) {
    const message = `${quote(name)} cannot test ${quote(left.name)}, which is ${KIND_WORDS[kind]}.`;
    faults.add("wrong-type", [json, "operator"], message, `Use ${joinWords(names.map(quote), "or")}.`);
    return invalidCondition();
  }
  if (!isOperand(value, scope)) return invalidCondition();

  const at: JsonLocation = [json, "value"];
  const right = scope.operand(value, at);
  const { value: wanted } = OPERATORS[name];
  checkFits(wanted ? { kind: wanted } : left.type, right, at, faults, "compare");
  const lists = Array.isArray(value) ? [value] : possibleConstants(right).map(({ constant }) => constant);
  if (wanted === "list") for (const list of lists) checkItems(left, list, scope);
  return { form: "leaf", json, left, operator: name, compare: testOf(name, left, right, scope.notice), right, size: 1 };
}

/** False for a value that the schema has already refused. */
export function isOperand(value: OperandJson | null | undefined, { faults }: Scope): value is OperandJson {
  return value !== undefined && value !== null && !(typeof value === "object" && faults.invalid.has(value));
}

function checkItems(left: FactDefinition, list: unknown, { faults, unknown }: Scope): void {
  if (!Array.isArray(list)) return;
  list.forEach((item: string | number, index) => {
    const read = readConstant(item, [list, index], faults);
    checkFits(left.type, { ...unknown, label: quote(item), ...read }, [list, index], faults);
  });
}
