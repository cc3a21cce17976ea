import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { SECTION_LABELS, type Section } from "../../ruleset/format";
import { isSameJson } from "../../ruleset/merge/hash";
import { pluralize } from "../../support/text";
import type { FixtureRun } from "../../testing/fixtures";
import { caseOfFixture, type TrialCase } from "../case";
import { Card } from "../components";
import type { Draft } from "../draft/use-draft";
import type { Target } from "../edit/attempt";
import { EntryEditor } from "../edit/entry-editor";
import { type Chapter, chaptersOf } from "./chapters";
import { EntryBody } from "./entry-body";

interface Props {
  draft: Draft;
  runs: FixtureRun[];
  /** The rule that decided the case being tried. */
  deciding: string | undefined;
  onOpen(next: TrialCase): void;
}

const idOf = ({ section, name }: Target): string =>
  `${section}-${name === undefined ? "new" : encodeURIComponent(name)}`;

function reaches({ decided }: FixtureRun, name: string): boolean {
  const { rule, result } = decided?.trace ?? {};
  return rule?.json.name === name || (result !== undefined && "warnings" in result && result.warnings.includes(name));
}

function EntryCard({
  draft,
  runs,
  deciding,
  onOpen,
  section,
  name,
  onEdit,
}: Props & { section: Section; name: string; onEdit(): void }): VNode {
  const { base, ruleSet } = draft;
  const json = ruleSet.definition[section].get(name);
  const old = base.definition[section].get(name);
  const isRule = section === "rules" || section === "warnings";
  const decides = section === "rules" && name === deciding;
  const fixtures = isRule ? runs.filter((run) => reaches(run, name)).map(({ fixture }) => fixture) : [];
  const body = useMemo(() => <EntryBody ruleSet={ruleSet} section={section} name={name} />, [ruleSet]);
  const id = idOf({ section, name });
  return (
    <article
      id={id}
      class={`entry ${isRule ? `rule ${json?.source?.basis}` : ""}`}
      aria-current={decides ? "true" : undefined}
    >
      <div class="row tools">
        {!isSameJson(json, old) && <span class="badge changed">{old ? "Changed" : "New"}</span>}
        <button
          type="button"
          id={`edit-${id}`}
          aria-label={`Edit the ${SECTION_LABELS[section]} ${name}`}
          onClick={onEdit}
        >
          Edit
        </button>
      </div>
      {decides && <p class="deciding">This rule decided your case</p>}
      {body}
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

export function RulebookView(props: Props): VNode {
  const { draft, deciding } = props;
  const { definition } = draft.ruleSet;
  const [search, setSearch] = useState("");
  // Several can be open, so that opening one never throws another's typing away.
  const [editing, setEditing] = useState<string[]>([]);
  const [closed, setClosed] = useState<Target>();
  useEffect(() => {
    if (closed) (document.getElementById(`edit-${idOf(closed)}`) ?? document.getElementById("search"))?.focus();
  }, [closed]);

  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  function isFound(section: Section, name: string): boolean {
    const text = words.length === 0 ? "" : `${name} ${JSON.stringify(definition[section].get(name))}`.toLowerCase();
    return words.every((word) => text.includes(word)) || editing.includes(idOf({ section, name }));
  }
  const edit = (target: Target) => (): void => setEditing([...editing, idOf(target)]);
  function editorOf(target: Target): VNode | undefined {
    const close = (name?: string): void => {
      setEditing(editing.filter((id) => id !== idOf(target)));
      setClosed({ section: target.section, name });
    };
    return editing.includes(idOf(target)) ? (
      <EntryEditor key={idOf(target)} draft={draft} target={target} onClose={close} />
    ) : undefined;
  }
  const chapters = chaptersOf(draft.ruleSet)
    .map((chapter): Chapter => ({ ...chapter, names: chapter.names.filter((name) => isFound(chapter.section, name)) }))
    .filter(
      ({ section, names, adds }) =>
        words.length === 0 || names.length > 0 || (adds && editing.includes(idOf({ section }))),
    );

  return (
    <div class="side">
      <div class="contents">
        <div class="row">
          <input
            id="search"
            type="search"
            aria-label="Search the rulebook"
            placeholder="Search the rulebook"
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          {deciding && words.length === 0 && (
            <a href={`#${idOf({ section: "rules", name: deciding })}`}>The rule that decided your case</a>
          )}
          <button type="button" onClick={() => window.print()}>
            Print
          </button>
        </div>
        <nav aria-label="Chapters">
          {chapters.map(({ title }) => (
            <a key={title} href={`#${encodeURIComponent(title)}`}>
              {title}
            </a>
          ))}
        </nav>
        <p role="status" class="quiet">
          {words.length > 0 && `${chapters.flatMap(({ names }) => names).length} found.`}
        </p>
      </div>
      {chapters.map(({ title, section, about, names, adds }) => (
        <Card key={title} id={title} title={title}>
          {about && <p class="quiet">{about}</p>}
          {names.map(
            (name) =>
              editorOf({ section, name }) ?? (
                <EntryCard key={name} {...props} section={section} name={name} onEdit={edit({ section, name })} />
              ),
          )}
          {adds &&
            (editorOf({ section }) ?? (
              <button type="button" id={`edit-${idOf({ section })}`} class="add" onClick={edit({ section })}>
                New {SECTION_LABELS[section]}
              </button>
            ))}
        </Card>
      ))}
    </div>
  );
}
