import type { VNode } from "preact";
import { programName } from "../../explain/entries";
import { factsReadBy, withInputs } from "../../ruleset/dependencies";
import { isBuiltIn } from "../../ruleset/merge/definition";
import { type Field, factNamed, type RuleSet } from "../../ruleset/model";
import type { FieldError } from "../../runner/types";
import { capitalize } from "../../support/text";
import { type TrialCase, withTyped } from "../case";
import { withLabels } from "../messages";

const HINTS: Partial<Record<Field["kind"], string>> = {
  date: "YYYY-MM-DD",
  month: "YYYY-MM",
  money: "$",
};

/** Fields are grouped by kind, so that two amounts stand side by side. */
const KIND_ORDER: Field["kind"][] = ["text", "date", "money", "count", "month", "boolean", "id"];
const MAX_HALF_WIDTH_LENGTH = 16;

interface Props {
  tried: TrialCase;
  ruleSet: RuleSet;
  errors: FieldError[];
  /** The codes of the result's warnings. */
  warnings: readonly string[];
  onChange(next: TrialCase): void;
}

const textOf = ({ typed, record }: TrialCase, name: string): string => typed[name] ?? String(record[name] ?? "");

/** On a phone the outcome is out of sight, so a warning is also shown under each typed field that it tests. */
function warningsAbout(name: string, { ruleSet, warnings }: Pick<Props, "ruleSet" | "warnings">): string[] {
  return ruleSet.warnings
    .filter(
      ({ json, when }) => warnings.includes(json.name) && withInputs(factsReadBy(when)).has(factNamed(ruleSet, name)),
    )
    .map(({ json }) => json.description);
}

function Input({ field, ruleSet, tried, errors, warnings, onChange }: Props & { field: Field }): VNode {
  const { name, kind, label } = field;
  const value = textOf(tried, name);
  const error = errors.find((each) => each.field === name);
  const shared = {
    id: `field-${name}`,
    value,
    "aria-invalid": error !== undefined,
    "aria-describedby": error && `${name}-error`,
    onInput: (event: Event) => onChange(withTyped(tried, name, (event.target as HTMLInputElement).value)),
  };
  const codes = kind === "boolean" ? ["true", "false"] : field.choices?.codes;
  function shown(code: string): string {
    if (code === "") return "Not given";
    if (kind !== "boolean") return name === "program" ? programName(code, ruleSet) : code;
    return code === "true" ? "Yes" : "No";
  }
  return (
    <div class={codes?.some((code) => shown(code).length > MAX_HALF_WIDTH_LENGTH) ? "field across" : "field"}>
      <label for={shared.id}>{capitalize(label)}</label>
      {codes ? (
        <select {...shared}>
          {[...new Set(["", ...codes, value])].map((code) => (
            <option key={code} value={code}>
              {shown(code)}
            </option>
          ))}
        </select>
      ) : (
        // Not a date input: that one reads a half-typed date as blank, which here would mean "not verified".
        <input {...shared} type="text" autocomplete="off" placeholder={HINTS[kind]} />
      )}
      {error && (
        <p id={`${name}-error`} class="error">
          {withLabels(error.message, ruleSet.fields)}
        </p>
      )}
      {name in tried.typed &&
        warningsAbout(name, { ruleSet, warnings }).map((text) => (
          <p key={text} class="note narrow-only">
            {text}
          </p>
        ))}
    </div>
  );
}

export function CaseForm(props: Props): VNode {
  const fields = props.ruleSet.fields.filter(({ name, kind }) => kind !== "id" || !isBuiltIn("fields", name));
  const common = fields.filter((field) => field.required || field.common || !isBuiltIn("fields", field.name));
  const rare = fields.filter((field) => !common.includes(field));
  const used = rare.some(
    ({ name }) =>
      name in props.tried.typed || textOf(props.tried, name) || props.errors.some(({ field }) => field === name),
  );
  const inputs = (some: Field[]): VNode => (
    <div class="fields">
      {some
        .toSorted((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind))
        .map((field) => (
          <Input key={field.name} field={field} {...props} />
        ))}
    </div>
  );
  return (
    <>
      {inputs(common)}
      <details open={used}>
        <summary>More fields</summary>
        {inputs(rare)}
      </details>
    </>
  );
}
