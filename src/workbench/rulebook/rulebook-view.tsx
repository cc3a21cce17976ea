import type { VNode } from "preact";
import type { Fixture, FixtureRun } from "../../analysis/fixtures";
import type { Rule, RuleSet } from "../../ruleset/model";
import { counted } from "../../support/text";
import { Card, Cited } from "../parts";
import { Reference } from "./reference";
import { Conditions, outcomeSentences } from "./sentences";

interface Props {
  ruleSet: RuleSet;
  runs: FixtureRun[];
  /** The rule that decided the case being tried. */
  deciding: string | undefined;
  onOpen(fixture: Fixture): void;
}

function reaches({ decided }: FixtureRun, name: string): boolean {
  const { rule, result } = decided?.trace ?? {};
  return rule?.json.name === name || (result !== undefined && "warnings" in result && result.warnings.includes(name));
}

function RuleEntry({ rule, runs, deciding, onOpen }: Props & { rule: Rule }): VNode {
  const { name, description, source, priority } = rule.json;
  const fixtures = runs.filter((run) => reaches(run, name)).map(({ fixture }) => fixture);
  const outcome = outcomeSentences(rule);
  return (
    <article
      id={`rule-${name}`}
      class={`entry rule ${source.basis}`}
      aria-current={name === deciding ? "true" : undefined}
    >
      {name === deciding && <p class="deciding">This rule decided your case</p>}
      <h3>
        {description}{" "}
        <code>
          {name}, priority {priority}
        </code>
      </h3>
      <div class="halves">
        <div>
          <h4>When</h4>
          <Conditions when={rule.when} />
        </div>
        {outcome.length > 0 && (
          <div>
            <h4>Then</h4>
            <ul>
              {outcome.map((sentence) => (
                <li key={sentence}>{sentence}</li>
              ))}
            </ul>
          </div>
        )}
      </div>
      <Cited source={source} />
      <details>
        <summary>{counted(fixtures.length, "fixture")}</summary>
        <ul>
          {fixtures.map((fixture, index) => (
            <li key={index}>
              <button type="button" class="link" onClick={() => onOpen(fixture)}>
                {fixture.title}
              </button>
            </li>
          ))}
        </ul>
      </details>
    </article>
  );
}

export function RulebookView(props: Props): VNode {
  const { ruleSet, deciding } = props;
  return (
    <div class="side">
      <Card title="Rules">
        <p>
          The first rule that fits decides. An assumption is this project's reading, where design and regulation are
          silent.
        </p>
        <div class="row">
          {deciding && (
            <a class="button" href={`#rule-${deciding}`}>
              Go to the rule that decided your case
            </a>
          )}
          <button type="button" onClick={() => window.print()}>
            Print
          </button>
        </div>
        {ruleSet.rules.map((rule) => (
          <RuleEntry key={rule.json.name} {...props} rule={rule} />
        ))}
      </Card>
      <Card title="Warnings">
        <p>Every warning that fits is listed. None changes the answer.</p>
        {ruleSet.warnings.map((rule) => (
          <RuleEntry key={rule.json.name} {...props} rule={rule} />
        ))}
      </Card>
      <Card title="Guarantees">
        {ruleSet.guarantees.map(({ json }) => (
          <article key={json.name} class="entry">
            <h3>{json.description}</h3>
            <Cited source={json.source} />
          </article>
        ))}
      </Card>
      <Reference ruleSet={ruleSet} />
    </div>
  );
}
