/** Reads a variant file into a draft. It asks first if that would lose a draft, or the user's own rules. */

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { changedEntries } from "../../analysis/diff/rule-changes";
import { decodeWhole } from "../../files/text/decode";
import type { SourceFile } from "../../ruleset/format";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import { isSameJson } from "../../ruleset/merge/hash";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { ApplyDateError, formatFault, tryOrUndefined } from "../../support/errors";
import { isObject, joinWords, pluralize, quote } from "../../support/text";
import { fixtureKey } from "../../testing/fixture-differences";
import { type FixtureSet, withVariantFixtures } from "../../testing/layers";
import { FileButton, Question } from "../components";
import { describeEntryName } from "../messages";
import type { PageSet } from "../page-data";
import { type Content, contentOf, descriptionIn, ruleSetOf } from "./change-file";
import type { Draft, Drafts } from "./use-draft";

const MAX_BYTES = 5 * 2 ** 20;
const MAX_LINES_SHOWN = 5;
const MAX_NAMED = 3;

/** What the analyst is told, and any answers that go on. */
interface Message {
  lines: string[];
  answers?: Answer[];
}

type Answer = [label: string, next: () => Message | undefined];

/** Rules, with the fixtures that a file which is laid on them inherits. */
type Base = Content & FixtureSet;

const baseOf = (set: PageSet): Base => ({ ...contentOf(set), dropped: set.dropped });

/** `shipped` is what the file says that it extends. It may replace a fixture of that, which the base lacks. */
function laidOn(base: Base, file: SourceFile, shipped?: PageSet): Content {
  const titles = new Set([...base.fixtures, ...base.dropped].map(({ title }) => title));
  const missing = shipped?.fixtures.filter(({ title }) => !titles.has(title)) ?? [];
  const ruleSet = applyVariant(base.ruleSet, file);
  const { fixtures } = withVariantFixtures({ ...base, dropped: [...base.dropped, ...missing] }, file, ruleSet);
  return { ruleSet, fixtures, description: descriptionIn(file) ?? base.description };
}

/** The user's own changes to the shipped rules that this content lacks. None if it has most, as a download from their page does. */
function ownChangesLost({ base, baseFixtures, shipped }: Draft, { ruleSet, fixtures }: Content): string[] {
  const entries = changedEntries(ruleSetOf(shipped).definition, base.definition);
  const shippedKeys = new Set(shipped.fixtures.map(fixtureKey));
  const ownFixtures = baseFixtures.filter((fixture) => !shippedKeys.has(fixtureKey(fixture)));
  const lostEntries = entries.filter(
    ({ section, name }) => !isSameJson(ruleSet.definition[section].get(name), base.definition[section].get(name)),
  );
  const keys = new Set(fixtures.map(fixtureKey));
  const lostFixtures = ownFixtures.filter((fixture) => !keys.has(fixtureKey(fixture)));
  // All their fixtures together count as one change.
  const lostCount = lostEntries.length + Math.sign(lostFixtures.length);
  if (2 * lostCount < entries.length + Math.sign(ownFixtures.length)) return [];
  return [
    ...lostEntries.map(describeEntryName),
    ...(lostFixtures.length > 0 ? [pluralize(lostFixtures.length, "fixture")] : []),
  ];
}

function open(file: SourceFile, drafts: Drafts): Message | undefined {
  const { set } = drafts.current;
  const json = parseJson(file, new FaultCollector());
  const named = isObject(json) ? json.extends : undefined;
  const shipped = drafts.sets.find(({ name, isShipped }) => isShipped && name === named);
  // Over a user's own rules it stays there, so that it is compared with those.
  const draft = shipped && set.isShipped ? drafts.of(shipped) : drafts.current;
  const notOpened = (lines: string[]): Message => ({
    lines: [`${file.name} was not opened.`, ...lines.slice(0, MAX_LINES_SHOWN)],
  });

  /** `isWhole` says that the file holds all that the draft then will. */
  function become(read: () => Content, isWhole: boolean, notes: string[] = []): Message | undefined {
    try {
      const faults = draft.change(read(), isWhole);
      if (faults.length > 0) return notOpened(faults.map(formatFault));
    } catch (error) {
      if (!(error instanceof ApplyDateError)) throw error;
      return notOpened(error.message.split("\n"));
    }
    drafts.switchTo(draft.set);
    return notes.length > 0 ? { lines: notes } : undefined;
  }

  function readAlone(): Content {
    if (named === null) return { ...contentOf(set), ruleSet: loadRuleSet({ folder: [file], variants: [] }) };
    return laidOn(baseOf(shipped ?? set), file);
  }

  if (set.rules.variants.some(({ text }) => text === file.text))
    return notOpened([`It is already part of ${set.name}.`]);
  const content = tryOrUndefined(readAlone);
  const isOwnBase =
    typeof named === "string" && `${named.replace(/[/\\]+$/, "").replace(/.*[/\\]/, "")} (yours)` === set.name;
  const hasBase = shipped !== undefined || isOwnBase || named === null || !isObject(json);
  const why = named === undefined ? "names no base" : `extends ${quote(named)}, which this page does not have`;
  if (!content && !hasBase && named !== undefined)
    return notOpened([`It ${why}, and it does not fit ${set.name}. Open it in a page that was made from those rules.`]);
  const notes = hasBase ? [] : [`${file.name} ${why}. It was laid on ${set.name}.`];

  const lost = content && shipped && !set.isShipped ? ownChangesLost(draft, content) : [];
  if (!content || (lost.length === 0 && !draft.needsDownload)) {
    const isOtherDraft = draft.isChanged && content && draft.preview(content)?.key !== draft.key;
    return become(readAlone, hasBase, [
      ...notes,
      ...(isOtherDraft ? ["It took the place of your draft. Undo brings that back."] : []),
    ]);
  }
  const some = joinWords([...lost.slice(0, MAX_NAMED), ...(lost.length > MAX_NAMED ? ["more"] : [])]);
  const add = () => become(() => laidOn({ ...draft, dropped: draft.set.dropped }, file, shipped), false);
  return {
    lines: [
      ...(lost.length > 0 ? [`${file.name} lacks what is your own in ${set.name}: ${some}.`] : []),
      ...(draft.needsDownload ? [`${file.name} would take the place of your draft, which is not downloaded.`] : []),
      "Add a recipe to your draft. Open a download from this page as it is.",
    ],
    answers: [
      ...(named === null ? [] : [["Add it to my draft", add] satisfies Answer]),
      ["Open it as it is", () => become(readAlone, hasBase, notes)],
    ],
  };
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
          others={answers.map(([label, next]) => [label, () => setMessage(next())])}
        >
          {lines.map((line) => (
            <p key={line}>{line}</p>
          ))}
        </Question>
      )}
    </>
  );
}
