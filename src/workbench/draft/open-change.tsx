import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { decodeWhole } from "../../files/text/decode";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { ApplyDateError } from "../../support/errors";
import { isObject, quote } from "../../support/text";
import { type FixtureSet, withVariantFixtures } from "../../testing/layers";
import { FileButton } from "../components";
import type { PageSet } from "../page-data";
import type { Drafts } from "./use-draft";
import { ruleSetOf } from "./use-draft";

const MAX_BYTES = 5 * 2 ** 20;
const MAX_LINES_SHOWN = 5;

/** The file may replace a shipped fixture that the user's own rule set does not have. */
function inheritedBy(set: PageSet, shipped: PageSet | undefined): FixtureSet {
  const own = [...set.fixtures, ...set.dropped];
  const missing = shipped?.fixtures.filter(({ title }) => !own.some((fixture) => fixture.title === title)) ?? [];
  return { fixtures: set.fixtures, dropped: [...set.dropped, ...missing] };
}

/** Gives what the analyst should be told, if anything. */
async function open(chosen: File, drafts: Drafts): Promise<string[]> {
  const draft = drafts.current;
  if (chosen.size > MAX_BYTES) return [`${chosen.name} was not opened: it is too large to be a change.`];
  const file = { name: chosen.name, text: decodeWhole(new Uint8Array(await chosen.arrayBuffer())) };
  const json = parseJson(file, new FaultCollector());
  const named = isObject(json) ? json.extends : undefined;
  const shipped = drafts.sets.find(({ name, isShipped }) => isShipped && name === named);
  try {
    const ruleSet =
      named === null
        ? loadRuleSet({ folder: [file], variants: [] })
        : applyVariant(ruleSetOf(shipped ?? draft.set), file);
    // Over a user's own rules it stays there, so that it is compared with those.
    const target = draft.set.isShipped && shipped ? drafts.of(shipped) : draft;
    const inherited = inheritedBy(target.set, shipped);
    const version = { ruleSet, fixtures: withVariantFixtures(inherited, file, ruleSet).fixtures };
    target.change(version);
    target.markSaved(version);
    drafts.switchTo(target.set);
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return [`${chosen.name} was not opened.`, ...error.message.split("\n").slice(0, MAX_LINES_SHOWN)];
  }
  if (shipped || named === null) return [];
  const why = named === undefined ? "names no base" : `extends ${quote(named)}, which this page cannot read`;
  return [`${chosen.name} ${why}. It was laid on ${draft.set.name}.`];
}

export function OpenChange({ drafts }: { drafts: Drafts }): VNode {
  const [told, setTold] = useState<string[]>([]);
  return (
    <>
      <FileButton label="Open a change" accept=".json" onChoose={async (file) => setTold(await open(file, drafts))} />
      {told.length > 0 && (
        <div class="note told" role="alert">
          {told.map((line) => (
            <p key={line}>{line}</p>
          ))}
          <button type="button" onClick={() => setTold([])}>
            Close
          </button>
        </div>
      )}
    </>
  );
}
