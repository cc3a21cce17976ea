/** Rules and facts as sentences, for no record in particular. */
import type { VNode } from "preact";
import { conditionText, describeTests, nestedGroupIn, requirementsOf } from "../../explain/criteria";
import { describeFormula, describeOperand } from "../../explain/formulas";
import type { Condition, FactDefinition } from "../../ruleset/model";
import { capitalize } from "../../support/text";

const GROUP_WORDS = {
  all: "all of these",
  condition: "all of these",
  any: "any one of these",
  not: "the following must be false",
};

/** The analyst's sentence, and beside it the test itself, which an edit cannot leave behind. */
function Sentence({ condition }: { condition: Condition }): VNode {
  const group = nestedGroupIn(condition);
  if (!group) {
    return (
      <li>
        {conditionText(condition)} <span class="quiet">({describeTests(condition)})</span>
      </li>
    );
  }
  const name = condition.json.name ?? group.json.name;
  // It is spelt out in its own entry, and would bury the rest of this one.
  if (name && condition.form === "condition") {
    return (
      <li>
        {name} <span class="quiet">(see the condition {condition.json.condition})</span>
      </li>
    );
  }
  return (
    <li>
      {name} <span class="quiet">{name ? `(${GROUP_WORDS[group.form]})` : capitalize(GROUP_WORDS[group.form])}:</span>
      <Sentences conditions={group.parts} />
    </li>
  );
}

function Sentences({ conditions }: { conditions: readonly Condition[] }): VNode {
  return (
    <ul>
      {conditions.map((condition, index) => (
        <Sentence key={index} condition={condition} />
      ))}
    </ul>
  );
}

export function Conditions({ when }: { when: Condition }): VNode {
  return <Sentences conditions={requirementsOf(when)} />;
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
