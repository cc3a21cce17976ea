/** A record and its results, as the page and the memo show them. */

import type { VNode } from "preact";
import { describeIncome, sideText } from "../analysis/diff/move-layout";
import { changedFields, fieldsBesideHeadline, type Move } from "../analysis/diff/moves";
import { programName } from "../explain/entries";
import { formatResultDate, statusWord } from "../explain/explain";
import { formatValue } from "../ruleset/format-value";
import { isBuiltIn } from "../ruleset/merge/definition";
import { mergeFields } from "../ruleset/merge-fields";
import type { Field, ResultField, RuleSet, Value } from "../ruleset/model";
import { isBlank } from "../runner/record";
import { readResultField } from "../runner/result";
import type { Result } from "../runner/types";
import { capitalize } from "../support/text";
import type { FixtureRun } from "../testing/fixtures";
import { withLabels } from "./messages";

/** A result, with each field in which it differs from another. */
export function describeBriefly(result: Result, other: Result, ruleSet: RuleSet): string {
  if (result.status === "error") return withLabels(sideText(result, []), ruleSet.fields);
  const changed = fieldsBesideHeadline(changedFields(result, other));
  const moved = ruleSet.results.filter(({ name }) => changed.includes(name));
  const parts = moved.map(({ name }) => describeField(name, readResultField(result, name), ruleSet));
  return [sideText(result, []), ...parts].join(" ");
}

/** A warning that these rules lack has only its code. */
export const describeWarning = (code: string, { definition }: RuleSet): string =>
  definition.warnings.get(code)?.description ?? code;

/** Null for a blank. */
function valueInWords(
  { name, kind }: Pick<ResultField, "name" | "kind">,
  value: unknown,
  ruleSet: RuleSet,
): string | null {
  if (value === null || value === undefined) return null;
  if (name === "rule") return ruleSet.definition.rules.get(String(value))?.description ?? String(value);
  if (kind === "date") return formatResultDate(value as string);
  if (kind === "list" && Array.isArray(value)) return value.map((code) => describeWarning(code, ruleSet)).join(" ");
  const labels = new Map(Object.entries(ruleSet.definition.results.get(name)?.labels ?? {}));
  return (
    labels.get(String(value)) ??
    formatValue({ kind: kind === "money" || kind === "boolean" ? kind : "text" }, value as Value)
  );
}

function describeField(name: string, value: unknown, ruleSet: RuleSet): string {
  const field = ruleSet.results.find((each) => each.name === name);
  const label = field?.label ?? (name === "errorFields" ? "fields in error" : name);
  return `${capitalize(label)}: ${valueInWords(field ?? { name, kind: "text" }, value, ruleSet)?.replace(/\.$/, "") || "none"}.`;
}

/** Some of a fixture's answers, by the names of their fields. */
export function describeAnswers(answers: [field: string, value: unknown][], ruleSet: RuleSet): string {
  // An Apply Reason's long description and its rule's name change with it, and would bury the rest.
  const hasReason = answers.some(([field]) => field === "applyReason");
  return answers
    .filter(([field]) => !(hasReason && (field === "applyReasonDescription" || field === "rule")))
    .map(([field, value]) => describeField(field, value, ruleSet))
    .join(" ");
}

/** The fields that differ, as a failing fixture expects them or as they are. */
export function describeMismatches({ mismatches }: FixtureRun, side: "expected" | "actual", ruleSet: RuleSet): string {
  return describeAnswers(
    mismatches.map((mismatch) => [mismatch.field, mismatch[side]]),
    ruleSet,
  );
}

export function BothResults({ old, now, ruleSet }: { old: Result; now: Result; ruleSet: RuleSet }): VNode {
  return (
    <dl class="sides">
      <dt>Before</dt>
      <dd>{describeBriefly(old, now, ruleSet)}</dd>
      <dt>After</dt>
      <dd>{changedFields(old, now).length === 0 ? "The same." : describeBriefly(now, old, ruleSet)}</dd>
    </dl>
  );
}

/** The fields that the record fills in. The user's own come first, since one of those is often what sets it apart. */
export function Inputs({ record, old, now }: { record: Move["record"]; old: RuleSet; now: RuleSet }): VNode {
  const fields = mergeFields(old.fields, now.fields);
  const filled = fields.filter(
    ({ name, kind }) => !isBlank(record[name]) && !(kind === "id" && isBuiltIn("fields", name)),
  );
  const describe = ({ name, label, kind }: Field): string => {
    const value = name === "program" ? programName(String(record[name]), now, old) : (record[name] as Value);
    return `${capitalize(label)}: ${kind === "money" || kind === "boolean" ? formatValue({ kind }, value) : value}`;
  };
  const own = filled.filter(({ name }) => !isBuiltIn("fields", name));
  const income = describeIncome(record);
  return (
    <ul class="inputs quiet">
      {income && (
        <li>
          <strong>{capitalize(income)}</strong>
        </li>
      )}
      {[...own, ...filled.filter((field) => !own.includes(field))].map((field) => (
        <li key={field.name}>{own.includes(field) ? <strong>{describe(field)}</strong> : describe(field)}</li>
      ))}
    </ul>
  );
}

export function Outcome({ result, ruleSet }: { result: Result; ruleSet: RuleSet }): VNode {
  if (result.status === "error") {
    return (
      <div class="problem">
        <strong>Not decided.</strong>
        <ul>
          {result.errors.map(({ message }) => (
            <li key={message}>{withLabels(message, ruleSet.fields)}</li>
          ))}
        </ul>
      </div>
    );
  }
  const own = ruleSet.results.filter(
    ({ name, kind, common }) => common && !isBuiltIn("results", name) && kind !== "list",
  );
  const parts = [
    ["Apply Date", formatResultDate(result.applyDate) ?? "None"],
    ["Apply Reason", result.applyReason ?? "None"],
    ["Status", statusWord(result)],
    ...own.flatMap((field) => {
      const words = valueInWords(field, readResultField(result, field.name), ruleSet);
      return words === null ? [] : [[capitalize(field.label), words]];
    }),
  ];
  return (
    <dl class="outcome">
      {parts.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
