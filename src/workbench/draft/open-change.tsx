/** Opens a variant file. It asks first, unless the page holds only a shipped rule set and the file extends that one. */

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { decodeWhole } from "../../files/text/decode";
import type { SourceFile } from "../../ruleset/format";
import { ApplyDateError } from "../../support/errors";
import { quote } from "../../support/text";
import { FileButton, FirstFew, Question } from "../components";
import type { PageSet } from "../page-data";
import { type Content, toVersion, type Version } from "./change-file";
import { addedTo, baseNamedIn, differencesFrom, isFixtureFile, openedAsItIs } from "./opening";
import type { Draft, Drafts } from "./use-draft";

const MAX_BYTES = 5 * 2 ** 20;
const MAX_LINES_SHOWN = 5;
const MAX_LISTED = 8;

/** What the analyst is told, and any answers that go on. */
interface Message {
  lines: string[];
  answers?: [label: string, next: () => Message | undefined, consequence: VNode][];
}

/** What one way of opening the file would make of one draft. */
interface Opened {
  draft: Draft;
  version: Version;
}

function tryOpening(draft: Draft, read: () => Content): Opened | { refusal: string[] } {
  try {
    return { draft, version: toVersion(read(), draft.shipped, draft.fixtures) };
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return { refusal: error.message.split("\n").slice(0, MAX_LINES_SHOWN) };
  }
}

function Differences({ lead, from, to }: { lead: string; from: Draft; to: Version }): VNode {
  const differences = differencesFrom(from, to);
  return (
    <>
      <p>
        {lead} {differences.length > 0 ? "This would differ:" : "No entry or fixture would differ."}
      </p>
      <FirstFew items={differences} count={MAX_LISTED}>
        {(text) => <span class="lines">{text}</span>}
      </FirstFew>
    </>
  );
}

/** `base` is the shipped rule set that the file extends, if it extends one. */
function describeAdding({ draft, version }: Opened, base: PageSet | undefined): VNode {
  const lacksBase = base !== undefined && base !== draft.shipped && base.rules.variants.length > 0;
  const rests = lacksBase ? ` It rests on ${base.name}, whose own changes would not be added.` : "";
  return <Differences lead={`You stay on ${draft.set.name}.${rests}`} from={draft} to={version} />;
}

function describeOpening({ draft, version }: Opened, current: Draft): VNode {
  if (draft === current) return <Differences lead="It takes the place of what you have." from={draft} to={version} />;
  const kept = current.isChanged ? ` Your draft of ${current.set.name} is kept.` : "";
  return (
    <>
      {draft.isChanged && (
        <Differences lead={`It replaces your draft of ${draft.set.name}.`} from={draft} to={version} />
      )}
      <Differences lead={`The page switches to ${draft.set.name}.${kept}`} from={current} to={version} />
    </>
  );
}

function open(file: SourceFile, drafts: Drafts): Message | undefined {
  const refused = (...why: string[]): Message => ({ lines: [`${file.name} was not opened.`, ...why] });
  if (isFixtureFile(file)) {
    return refused("It holds fixtures, and is no change. To use them here, make the page with --fixtures.");
  }
  const { current, sets } = drafts;
  const named = baseNamedIn(file);
  const shipped = sets.find(({ name, isShipped }) => isShipped && name === named);
  // A download from a page of the user's own rules extends what they do, and so stays on them.
  const home = shipped && shipped !== current.shipped ? drafts.of(shipped) : current;
  const asItIs = tryOpening(home, () => openedAsItIs(shipped ?? current.set, file));
  const added =
    named === null ? { refusal: ["It is a whole rule set."] } : tryOpening(current, () => addedTo(current, file, sets));

  const hasBase = shipped !== undefined || named === null;
  const why = named === undefined ? "names no base" : `extends ${quote(named)}, which the page cannot read`;
  const notes = hasBase ? [] : [`${file.name} ${why}. ${current.set.name} stands in for that.`];

  function openAs({ draft, version }: Opened, isWhole: boolean): Message | undefined {
    draft.change(version, isWhole);
    drafts.switchTo(draft.set);
    const lines = version.key === draft.key && draft === current ? [`${file.name} changes nothing here.`] : notes;
    return lines.length > 0 ? { lines } : undefined;
  }

  if ("refusal" in asItIs && "refusal" in added) {
    // Without its base, the faults would be about names that the base may well have.
    if (typeof named !== "string" || shipped) return refused(...asItIs.refusal);
    return refused(`It ${why}, and it does not fit ${current.set.name}. Open that one first, or make a page from it.`);
  }
  const hasNothingToLose = !current.isChanged && current.set.isShipped && home === current;
  if (hasNothingToLose && "version" in asItIs) return openAs(asItIs, hasBase);

  const message: Required<Message> = { lines: [`How should ${file.name} be opened?`, ...notes], answers: [] };
  if ("refusal" in added) {
    message.lines.push(`It cannot be added to your draft. ${added.refusal[0]}`);
  } else {
    message.answers.push(["Add it to my draft", () => openAs(added, false), describeAdding(added, shipped)]);
  }
  if ("refusal" in asItIs) {
    message.lines.push("It cannot be opened as it is. It needs something that your rules or your draft have.");
  } else {
    message.answers.push(["Open it as it is", () => openAs(asItIs, hasBase), describeOpening(asItIs, current)]);
  }
  return message;
}

export function OpenChange({ drafts }: { drafts: Drafts }): VNode {
  const [message, setMessage] = useState<Message>();
  async function choose(chosen: File): Promise<void> {
    if (chosen.size > MAX_BYTES)
      return setMessage({ lines: [`${chosen.name} was not opened: it is too large to be a change.`] });
    setMessage(open({ name: chosen.name, text: decodeWhole(new Uint8Array(await chosen.arrayBuffer())) }, drafts));
  }
  // An answer was worked out for the draft as it was, so a question does not outlive that.
  const { key, set } = drafts.current;
  useEffect(() => setMessage((shown) => (shown?.answers ? undefined : shown)), [key, set]);
  const { lines = [], answers = [] } = message ?? {};
  return (
    <>
      <FileButton label="Open a change" accept=".json" onChoose={choose} />
      {message && (
        <Question
          key={lines[0]}
          keep={[answers.length > 0 ? "Do not open it" : "Close", () => setMessage(undefined)]}
          others={answers.map(([label, next, consequence]) => [label, () => setMessage(next()), consequence])}
        >
          {lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </Question>
      )}
    </>
  );
}
