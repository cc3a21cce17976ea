import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Finding } from "../../analysis/check/finding";
import type { Section } from "../../ruleset/format";
import { SECTION_LABELS } from "../../ruleset/format";
import { isBuiltIn } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { pluralize } from "../../support/text";
import type { FixtureRun } from "../../testing/fixtures";
import type { TrialCase } from "../case";
import { caseOfFixture } from "../case";
import { ChangeBadge, FindingNote } from "../components";
import type { Draft } from "../draft/use-draft";
import { entryAt } from "../messages";
import { buttonIdOf, idOf } from "./anchors";
import { EntryBody } from "./entry-body";
import { Links } from "./links";

interface Props {
  draft: Draft;
  section: Section;
  name: string;
  runs: FixtureRun[];
  findings: Finding[];
  /** The rule that decided the case being tried. */
  deciding: string | undefined;
  onOpen(next: TrialCase): void;
  onEdit(): void;
}

function reaches({ decided }: FixtureRun, name: string): boolean {
  const { rule, result } = decided?.trace ?? {};
  return rule?.json.name === name || (result !== undefined && "warnings" in result && result.warnings.includes(name));
}

/** The built-in ids and result fields hold no policy, and other systems rest on them. */
function isEditable({ definition }: RuleSet, section: Section, name: string): boolean {
  return !isBuiltIn(section, name) || (section === "fields" && definition.fields.get(name)?.type !== "id");
}

export function EntryCard({ draft, section, name, runs, findings, deciding, onOpen, onEdit }: Props): VNode {
  const { base, ruleSet } = draft;
  const json = ruleSet.definition[section].get(name);
  const old = base.definition[section].get(name);
  const isRule = section === "rules" || section === "warnings";
  const decides = section === "rules" && name === deciding;
  const fixtures = isRule ? runs.filter((run) => reaches(run, name)).map(({ fixture }) => fixture) : [];
  const body = useMemo(
    () => (
      <>
        <EntryBody ruleSet={ruleSet} section={section} name={name} />
        <Links definition={ruleSet.definition} entry={{ section, name }} />
      </>
    ),
    [ruleSet],
  );
  const own = findings.filter(({ place, severity }) => {
    const entry = entryAt(place, ruleSet);
    return severity !== "note" && entry?.section === section && entry.name === name;
  });
  return (
    <article
      id={idOf({ section, name })}
      class={`entry ${isRule ? `rule ${json?.source?.basis}` : ""}`}
      aria-current={decides ? "true" : undefined}
    >
      <div class="row tools">
        <ChangeBadge old={old} now={json} />
        {isEditable(ruleSet, section, name) && (
          <button
            type="button"
            id={buttonIdOf({ section, name })}
            aria-label={`Edit the ${SECTION_LABELS[section]} ${name}`}
            onClick={onEdit}
          >
            Edit
          </button>
        )}
      </div>
      {decides && <p class="deciding">This rule decided your case</p>}
      {body}
      {own.map((finding) => (
        <FindingNote key={finding.message} finding={finding} />
      ))}
      {isRule && (
        <details>
          <summary>{pluralize(fixtures.length, "fixture")}</summary>
          <ul>
            {fixtures.map((fixture, index) => (
              <li key={index}>
                <button type="button" class="link" onClick={() => onOpen(caseOfFixture(fixture))}>
                  {fixture.title}
                </button>
              </li>
            ))}
          </ul>
        </details>
      )}
    </article>
  );
}
