/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import { conditionText, describeTests, requirementsOf } from "../../explain/criteria";
import { describeFormula, describeOperand } from "../../explain/formulas";
import type { Condition, FactDefinition } from "../../ruleset/model";
import { capitalize } from "../../support/text";

/** The analyst's sentence, and beside it the test itself, which an edit cannot leave behind. */
export function Conditions({ when }: { when: Condition }): VNode {
  return (
    <ul>
      {requirementsOf(when).map((part, index) => (
        <li key={index}>
          {conditionText(part)} <span class="quiet">({describeTests(part)})</span>
        </li>
      ))}
    </ul>
  );
}

export function Derivation({ fact }: { fact: FactDefinition }): VNode {
  if (!fact.cases) return <p>It is {describeFormula(fact, 0)}.</p>;
  return (
    <ol>
      {fact.cases.map(({ when, use }, index) => (
        <li key={index}>
          <strong>{capitalize(describeOperand(use, fact))}</strong>, if:
          <Conditions when={when} />
        </li>
      ))}
      <li>
        Otherwise <strong>{fact.otherwise ? describeOperand(fact.otherwise, fact) : "blank"}</strong>.
      </li>
    </ol>
  );
}
