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
import { type FixtureSet, withVariantFixtures } from "../../testing/layers";
import { fixtureKey } from "../../testing/variant-fixtures";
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
  answers?: [label: string, next: () => Message | undefined][];
}

/** `shipped` is what the file says that it extends. It may replace a fixture of that, which the user's own rules lack. */
function laidOn(set: PageSet, file: SourceFile, shipped?: PageSet): Content {
  const titles = new Set([...set.fixtures, ...set.dropped].map(({ title }) => title));
  const missing = shipped?.fixtures.filter(({ title }) => !titles.has(title)) ?? [];
  const inherited: FixtureSet = { fixtures: set.fixtures, dropped: [...set.dropped, ...missing] };
  const ruleSet = applyVariant(ruleSetOf(set), file);
  const { fixtures } = withVariantFixtures(inherited, file, ruleSet);
  return { ruleSet, fixtures, description: descriptionIn(file) ?? contentOf(set).description };
}

/** The user's own changes to the shipped rules that this content lacks. */
function ownChangesLost(
  { base, baseFixtures, shipped }: Draft,
  { ruleSet, fixtures }: Content,
  fileBase: PageSet,
): string[] {
  const entries = changedEntries(ruleSetOf(shipped).definition, base.definition).filter(({ section, name }) => {
    const inFile = ruleSet.definition[section].get(name);
    return (
      isSameJson(inFile, ruleSetOf(fileBase).definition[section].get(name)) &&
      !isSameJson(inFile, base.definition[section].get(name))
    );
  });
  const shippedKeys = new Set(shipped.fixtures.map(fixtureKey));
  const titles = new Set(fixtures.filter((fixture) => !shippedKeys.has(fixtureKey(fixture))).map(({ title }) => title));
  const ownFixtures = baseFixtures.filter(
    (fixture) => !shippedKeys.has(fixtureKey(fixture)) && !titles.has(fixture.title),
  );
  return [
    ...entries.map(describeEntryName),
    ...(ownFixtures.length > 0 ? [pluralize(ownFixtures.length, "fixture")] : []),
  ];
}

function open(file: SourceFile, drafts: Drafts): Message | undefined {
  const draft = drafts.current;
  const { set } = draft;
  const json = parseJson(file, new FaultCollector());
  const named = isObject(json) ? json.extends : undefined;
  const shipped = drafts.sets.find(({ name, isShipped }) => isShipped && name === named);
  const notOpened = (lines: string[]): Message => ({
    lines: [`${file.name} was not opened.`, ...lines.slice(0, MAX_LINES_SHOWN)],
  });

  /** `isWhole` says that the file holds all that the draft then will. */
  function openInto(target: Draft, read: () => Content, isWhole: boolean, note?: string): Message | undefined {
    let content: Content;
    try {
      content = read();
    } catch (error) {
      if (!(error instanceof ApplyDateError)) throw error;
      return notOpened(error.message.split("\n"));
    }
    function replaceDraft(): Message | undefined {
      const faults = target.change(content, isWhole);
      if (faults.length > 0) return notOpened(faults.map(formatFault));
      drafts.switchTo(target.set);
      return note === undefined ? undefined : { lines: [note] };
    }
    if (!target.needsDownload) return replaceDraft();
    const lines = [`${file.name} would take the place of your draft of ${target.set.name}, which is not downloaded.`];
    return { lines, answers: [["Open it anyway", replaceDraft]] };
  }

  if (named === null) {
    const read = (): Content => ({ ...contentOf(set), ruleSet: loadRuleSet({ folder: [file], variants: [] }) });
    return openInto(draft, read, true);
  }
  if (shipped) {
    // Over a user's own rules it stays there, so that it is compared with those.
    const asItIs = () => openInto(set.isShipped ? drafts.of(shipped) : draft, () => laidOn(shipped, file), true);
    const content = set.isShipped ? undefined : tryOrUndefined(() => laidOn(shipped, file));
    const lost = content ? ownChangesLost(draft, content, shipped) : [];
    if (lost.length === 0) return asItIs();
    const some = joinWords([...lost.slice(0, MAX_NAMED), ...(lost.length > MAX_NAMED ? ["more"] : [])]);
    return {
      lines: [`${file.name} extends ${shipped.name}, and lacks what is your own in ${set.name}: ${some}.`],
      answers: [
        ["Add it to my rules", () => openInto(draft, () => laidOn(set, file, shipped), false)],
        ["Open it without them", asItIs],
      ],
    };
  }
  const isOwn =
    typeof named === "string" && `${named.replace(/[/\\]+$/, "").replace(/.*[/\\]/, "")} (yours)` === set.name;
  if (isOwn || !isObject(json)) return openInto(draft, () => laidOn(set, file), true);
  const why = named === undefined ? "names no base" : `extends ${quote(named)}, which this page does not have`;
  if (named !== undefined && !tryOrUndefined(() => laidOn(set, file)))
    return notOpened([`It ${why}, and it does not fit ${set.name}. Open it in a page that was made from those rules.`]);
  return openInto(draft, () => laidOn(set, file), false, `${file.name} ${why}. It was laid on ${set.name}.`);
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
