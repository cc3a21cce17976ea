/** Opens a variant file. It asks first if that would change the chosen rule set, or lose anything of the user's. */

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { decodeWhole } from "../../files/text/decode";
import type { SourceFile } from "../../ruleset/format";
import { ApplyDateError } from "../../support/errors";
import { joinSome, pluralize, quote } from "../../support/text";
import { fixtureDifferences } from "../../testing/fixture-differences";
import { FileButton, Question } from "../components";
import type { PageSet } from "../page-data";
import { type Content, toVersion, type Version } from "./change-file";
import { addedTo, baseNamedIn, lossesFrom, openedAsItIs } from "./opening";
import type { Draft, Drafts } from "./use-draft";

const MAX_BYTES = 5 * 2 ** 20;
const MAX_LINES_SHOWN = 5;
const MAX_NAMED = 12;

/** What the analyst is told, and any answers that go on. */
interface Message {
  lines: string[];
  answers?: [label: string, next: () => Message | undefined, consequence: string][];
}

/** What one way of opening the file would make of one draft. */
interface Opened {
  draft: Draft;
  version: Version;
  losses: string[];
}

function tryOpening(draft: Draft, read: () => Content): Opened | { refusal: string[] } {
  try {
    const version = toVersion(read(), draft.shipped);
    return { draft, version, losses: lossesFrom(draft, version) };
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return { refusal: error.message.split("\n").slice(0, MAX_LINES_SHOWN) };
  }
}

const describeLosses = (verb: string, losses: string[]): string =>
  `It would ${verb} ${joinSome(losses, MAX_NAMED) || "nothing of yours"}.`;

/** `base` is the shipped rule set that the file extends, if it extends one. */
function describeAdding({ draft, version, losses }: Opened, base: PageSet | undefined): string {
  const { dropped } = fixtureDifferences(draft.fixtures, version.fixtures);
  const lacksBase = base !== undefined && base !== draft.shipped && base.rules.variants.length > 0;
  return [
    `You stay on ${draft.set.name}.`,
    version.key === draft.key ? "Your draft already has it all." : describeLosses("replace", losses),
    ...(dropped.length > 0 ? [`It would stop ${pluralize(dropped.length, "fixture")} from being run.`] : []),
    ...(lacksBase ? [`It rests on ${base.name}, whose own changes would not be added.`] : []),
  ].join(" ");
}

function open(file: SourceFile, drafts: Drafts): Message | undefined {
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

  function become({ draft, version }: Opened, isWhole: boolean): Message | undefined {
    draft.change(version, isWhole);
    drafts.switchTo(draft.set);
    const lines = version.key === draft.key && draft === current ? [`${file.name} changes nothing here.`] : notes;
    return lines.length > 0 ? { lines } : undefined;
  }

  if ("refusal" in asItIs && "refusal" in added) {
    // Without its base, the faults would be about names that the base may well have.
    const lacksBase = typeof named === "string" && !shipped;
    const advice = `It ${why}, and it does not fit ${current.set.name}. Open that one first, or make a page from it.`;
    return { lines: [`${file.name} was not opened.`, ...(lacksBase ? [advice] : asItIs.refusal)] };
  }
  if ("losses" in asItIs && home === current && asItIs.losses.length === 0) return become(asItIs, hasBase);

  const message: Required<Message> = { lines: [`How should ${file.name} be opened?`, ...notes], answers: [] };
  if ("refusal" in added) {
    message.lines.push(`It cannot be added to your draft. ${added.refusal[0]}`);
  } else {
    message.answers.push(["Add it to my draft", () => become(added, false), describeAdding(added, shipped)]);
  }
  if ("refusal" in asItIs) {
    message.lines.push("It cannot be opened as it is. It needs something that your rules or your draft have.");
  } else {
    const switching = `The page switches to ${home.set.name}. A download then lacks whatever else ${current.set.name} and its draft have.`;
    const parts = [
      ...(home === current ? [] : [switching]),
      ...(asItIs.losses.length > 0 ? [describeLosses("lose", asItIs.losses)] : []),
    ];
    message.answers.push(["Open it as it is", () => become(asItIs, hasBase), parts.join(" ")]);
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
