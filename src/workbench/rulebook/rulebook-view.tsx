import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Finding } from "../../analysis/check/finding";
import type { Section } from "../../ruleset/format";
import { SECTION_LABELS } from "../../ruleset/format";
import type { FixtureRun } from "../../testing/fixtures";
import type { TrialCase } from "../case";
import { Card } from "../components";
import type { Draft } from "../draft/use-draft";
import type { Target } from "../edit/attempt";
import { EntryEditor } from "../edit/entry-editor";
import { rememberPlace, useHistorySteps } from "../use-view";
import { buttonIdOf, idOf } from "./anchors";
import type { Chapter } from "./chapters";
import { chaptersOf } from "./chapters";
import { EntryCard } from "./entry-card";
import { Overview } from "./overview";
import { matchesSearch } from "./search";

const OVERVIEW = "The decision";

interface Props {
  draft: Draft;
  /** For a rule set that is not the chosen one, only its open editors are kept. */
  isCurrent: boolean;
  runs: FixtureRun[];
  /** What the check found in the draft. */
  findings: Finding[];
  /** The rule that decided the case being tried. */
  deciding: string | undefined;
  onOpen(next: TrialCase): void;
}

/** An editor stays in the chapter where it was opened, even if Undo moves its entry or takes it away. */
interface OpenEditor extends Target {
  chapter: string;
}

interface ContentsProps {
  titles: string[];
  search: string;
  found: number | undefined;
  onSearch(text: string): void;
}

function Contents({ titles, search, found, onSearch }: ContentsProps): VNode {
  return (
    <div class="contents">
      <div class="row">
        <input
          id="search"
          type="search"
          aria-label="Search the rulebook"
          placeholder="Search the rulebook"
          value={search}
          onInput={(event) => onSearch(event.currentTarget.value)}
        />
        <span role="status" class="quiet">
          {found !== undefined && `${found} found.`}
        </span>
        <button type="button" class="wide-only" onClick={() => window.print()}>
          Print
        </button>
      </div>
      <nav aria-label="Chapters">
        {titles.map((title) => (
          <a key={title} href={`#${encodeURIComponent(title)}`}>
            {title}
          </a>
        ))}
      </nav>
    </div>
  );
}

export function RulebookView({ isCurrent, ...props }: Props): VNode {
  const { draft, deciding } = props;
  const [search, setSearch] = useState("");
  // Several can be open, so that opening one never throws another's typing away.
  const [editors, setEditors] = useState<OpenEditor[]>([]);
  const [closed, setClosed] = useState<Target>();
  useEffect(() => {
    if (closed) (document.getElementById(buttonIdOf(closed)) ?? document.getElementById("search"))?.focus();
  }, [closed]);

  const editorFor = (target: Target): OpenEditor | undefined => editors.find((each) => idOf(each) === idOf(target));
  function open(editor: OpenEditor): void {
    if (editorFor(editor)) document.getElementById(idOf(editor))?.scrollIntoView();
    else setEditors([...editors, editor]);
  }
  function renderEditor(editor: OpenEditor): VNode {
    function close(name: string | undefined): void {
      setEditors((all) => all.filter((each) => each !== editor));
      setClosed({ ...editor, name: editor.above === undefined ? name : undefined });
    }
    return (
      <EntryEditor
        key={idOf(editor)}
        id={isCurrent ? idOf(editor) : undefined}
        draft={draft}
        target={editor}
        onClose={close}
      />
    );
  }

  const isSearching = search.trim() !== "";
  const isFound = (section: Section, name: string): boolean =>
    isCurrent && matchesSearch(draft.ruleSet, { section, name }, search);
  function onSearch(text: string): void {
    setSearch(text);
    window.scrollTo(0, 0);
  }
  // A link may lead to an entry that the search hides, so following one ends the search.
  const [linkedTo, setLinkedTo] = useState<{ id: string }>();
  useEffect(() => document.getElementById(linkedTo?.id ?? "")?.scrollIntoView(), [linkedTo]);
  function onLink(event: MouseEvent): void {
    const link = (event.target as Element).closest("a");
    if (link) rememberPlace(search);
    if (!link?.closest(".links") || !isSearching) return;
    setSearch("");
    setLinkedTo({ id: link.getAttribute("href")?.slice(1) ?? "" });
  }
  useHistorySteps((place) => {
    if (place?.search) setSearch(place.search);
  });
  const editorsIn = (title: string): OpenEditor[] => editors.filter(({ chapter }) => chapter === title);

  /** The chapter's entries that are found, and any that are being edited in it. */
  function namesShownIn({ title, section, names }: Chapter): string[] {
    const edited = editorsIn(title).flatMap(({ name }) => name ?? []);
    const shown = names.filter((name) =>
      editorFor({ section, name }) ? edited.includes(name) : isFound(section, name),
    );
    return [...new Set([...shown, ...edited])];
  }
  const showsAll = isCurrent && !isSearching;
  const chapters = chaptersOf(draft.ruleSet)
    .map((chapter): Chapter => ({ ...chapter, names: namesShownIn(chapter) }))
    .filter(({ title, names }) => showsAll || names.length > 0 || editorsIn(title).length > 0);
  const foundRules = draft.ruleSet.rules.filter(({ json }) => isFound("rules", json.name));
  const hasOverview = foundRules.length > 0 || editorsIn(OVERVIEW).length > 0;

  function renderChapter({ title, section, about, names }: Chapter): VNode {
    const newEntry = editorFor({ section });
    return (
      <Card key={title} id={isCurrent ? title : undefined} title={title}>
        {about && <p class="quiet">{about}</p>}
        {names.map((name) => {
          const editor = editorFor({ section, name });
          const onEdit = (): void => open({ chapter: title, section, name });
          return editor ? (
            renderEditor(editor)
          ) : (
            <EntryCard key={name} {...props} section={section} name={name} onEdit={onEdit} />
          );
        })}
        {newEntry && renderEditor(newEntry)}
        {/* A new rule needs its place in the order, so it is added from the overview. */}
        {!newEntry && isCurrent && section !== "rules" && (
          <button
            type="button"
            id={buttonIdOf({ section })}
            class="add"
            onClick={() => open({ chapter: title, section })}
          >
            New {SECTION_LABELS[section]}
          </button>
        )}
      </Card>
    );
  }

  return (
    <>
      {isCurrent && (
        <Contents
          titles={[...(hasOverview ? [OVERVIEW] : []), ...chapters.map(({ title }) => title)]}
          search={search}
          found={isSearching ? chapters.flatMap(({ names }) => names).length : undefined}
          onSearch={onSearch}
        />
      )}
      <div class="side" onClickCapture={onLink}>
        {hasOverview && (
          <Card id={isCurrent ? OVERVIEW : undefined} title={OVERVIEW}>
            {showsAll && <p class="quiet">The rules are tried from the top. The first that fits decides.</p>}
            {foundRules.length > 0 && (
              <Overview
                rules={foundRules}
                draft={draft}
                deciding={deciding}
                onAddAbove={(above) => open({ chapter: OVERVIEW, section: "rules", above })}
              />
            )}
            {editorsIn(OVERVIEW).map(renderEditor)}
          </Card>
        )}
        {chapters.map(renderChapter)}
      </div>
    </>
  );
}
