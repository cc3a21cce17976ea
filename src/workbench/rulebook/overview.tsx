/** The whole decision as one table: a line for each rule, in the order in which they are tried. */

import type { VNode } from "preact";
import { conditionText, describeTests, requirementsOf } from "../../explain/criteria";
import { statusWord } from "../../explain/explain";
import { describeFormula } from "../../explain/formulas";
import type { Condition, Rule, RuleSet } from "../../ruleset/model";
import { memoByObject } from "../../support/memoize";
import { capitalize } from "../../support/text";
import { ChangeBadge } from "../components";
import { ruleSetOf } from "../draft/change-file";
import type { Draft } from "../draft/use-draft";
import { buttonIdOf, idOf } from "./anchors";

// One level says the date. More would not fit in a cell, and the rule's own entry has them.
const FORMULA_DEPTH = 1;

interface Props {
  draft: Draft;
  /** Those to show: all, or those that a search finds. */
  rules: Rule[];
  /** The rule that decided the case being tried. */
  deciding: string | undefined;
  onAddAbove(rule: string): void;
}

/** What a rule gives one outcome field, in a few words. Empty if it leaves the field blank. */
function describeAssignment({ assignments }: Rule, field: string): string {
  const { source, target } = assignments.find((each) => each.target.name === field) ?? {};
  return source ? capitalize(describeFormula(source, FORMULA_DEPTH, target).replace(/^the /, "")) : "";
}

function describeStatusAndReason(rule: Rule): string {
  if (rule.rejection) return "Error";
  const status = statusWord({ status: rule.json.event.type });
  return [status, describeAssignment(rule, "applyReason")].filter(Boolean).join(": ");
}

const withTests = (condition: Condition): string => `${conditionText(condition)} (${describeTests(condition)})`;

const conditionsIn = memoByObject(
  ({ rules }: RuleSet) => new Set(rules.flatMap(({ when }) => requirementsOf(when).map(withTests))),
);

/** An edit can leave a name untrue. So a name stands alone only if the shipped rules give it to the same tests. */
function describeRequirement(condition: Condition, shipped: RuleSet): string {
  return conditionsIn(shipped).has(withTests(condition)) ? conditionText(condition) : withTests(condition);
}

/** The words of a rule's row, for the search. */
export const cellsOf = (rule: Rule): string[] => [
  ...requirementsOf(rule.when).map(conditionText),
  describeStatusAndReason(rule),
  describeAssignment(rule, "applyDate"),
];

export function Overview({ draft: { base, shipped }, rules, deciding, onAddAbove }: Props): VNode {
  return (
    <table class="overview">
      <thead>
        <tr>
          <th scope="col">Priority</th>
          <th scope="col">Rule</th>
          <th scope="col">When</th>
          <th scope="col">Outcome</th>
          <th scope="col">Apply Date</th>
          <th scope="col" class="add-rule">
            Add above
          </th>
        </tr>
      </thead>
      <tbody>
        {rules.map((rule) => {
          const { name, priority, description } = rule.json;
          const old = base.definition.rules.get(name);
          return (
            <tr key={name} aria-current={name === deciding ? "true" : undefined}>
              <td>{priority}</td>
              <th scope="row">
                <a href={`#${idOf({ section: "rules", name })}`} title={description}>
                  {name}
                </a>{" "}
                <ChangeBadge old={old} now={rule.json} />{" "}
                {name === deciding && <span class="deciding whole">Your case</span>}
              </th>
              <td class="when">
                <ul>
                  {requirementsOf(rule.when).map((condition, index) => (
                    <li key={index}>{describeRequirement(condition, ruleSetOf(shipped))}</li>
                  ))}
                </ul>
              </td>
              <td class="outcome-cell">{describeStatusAndReason(rule)}</td>
              <td class="date-cell">{describeAssignment(rule, "applyDate")}</td>
              <td class="add-rule">
                <button
                  type="button"
                  id={buttonIdOf({ section: "rules", above: name })}
                  aria-label={`Add a rule above ${name}`}
                  onClick={() => onAddAbove(name)}
                >
                  +
                </button>
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
