import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { decodeWhole } from "../../files/text/decode";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { ApplyDateError } from "../../support/errors";
import { isObject, quote } from "../../support/text";
import { FileButton } from "../components";
import { type Draft, ruleSetOf } from "./use-draft";

const MAX_BYTES = 5 * 2 ** 20;
const MAX_LINES_SHOWN = 5;

/** Gives what the analyst should be told, if anything. */
async function open(chosen: File, draft: Draft): Promise<string[]> {
  if (chosen.size > MAX_BYTES) return [`${chosen.name} was not opened: it is too large to be a change.`];
  const file = { name: chosen.name, text: decodeWhole(new Uint8Array(await chosen.arrayBuffer())) };
  const json = parseJson(file, new FaultCollector());
  const named = isObject(json) ? json.extends : undefined;
  const shipped = draft.sets.find(({ name, isShipped }) => isShipped && name === named);
  try {
    const ruleSet =
      named === null
        ? loadRuleSet({ folder: [file], variants: [] })
        : applyVariant(ruleSetOf(shipped ?? draft.set), file);
    draft.change(ruleSet, draft.set.isShipped ? shipped : undefined);
    draft.markSaved(ruleSet);
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return [`${chosen.name} was not opened.`, ...error.message.split("\n").slice(0, MAX_LINES_SHOWN)];
  }
  if (shipped || named === null) return [];
  const why = named === undefined ? "names no base" : `extends ${quote(named)}, which this page cannot read`;
  return [`${chosen.name} ${why}. It was laid on ${draft.set.name}.`];
}

export function OpenChange({ draft }: { draft: Draft }): VNode {
  const [told, setTold] = useState<string[]>([]);
  return (
    <>
      <FileButton label="Open a change" accept=".json" onChoose={async (file) => setTold(await open(file, draft))} />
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
