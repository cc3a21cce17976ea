import type { VNode } from "preact";
import type { Criterion, Explanation } from "../../runner/types";
import { joinWords } from "../../support/text";
import { Cited } from "../components";

function Criteria({ criteria }: { criteria: Criterion[] }): VNode {
  return (
    <ul class="criteria">
      {criteria.map(({ text, met, test }) => (
        <li key={text}>
          <span class={met ? "met" : "unmet"}>{met ? "Met" : "Not met"}</span>
          <span>
            {text} <span class="quiet">({test})</span>
          </span>
        </li>
      ))}
    </ul>
  );
}

export function Why({
  explanation: { rule, criteria, steps, missed, changedEntries },
}: {
  explanation: Explanation;
}): VNode {
  return (
    <>
      <p>
        {rule?.description} <code>{rule?.name}</code>
      </p>
      <Criteria criteria={criteria} />
      <ul class="steps">
        {steps.map(({ fact, text }) => (
          <li key={fact}>{text}</li>
        ))}
      </ul>
      {missed.map(({ rule: name, gives, unmet, outrankedBy }) => (
        <div key={name}>
          <h3>Why not {gives}</h3>
          <Criteria criteria={unmet} />
          {outrankedBy && (
            <p>
              The rule <code>{outrankedBy}</code> comes first.
            </p>
          )}
        </div>
      ))}
      <Cited source={rule ?? undefined} />
      {changedEntries.length > 0 && (
        <p class="quiet">
          This answer rests on your changes to {joinWords(changedEntries.map(({ entry }) => `the ${entry}`))}.
        </p>
      )}
    </>
  );
}
