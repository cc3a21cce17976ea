/** What two rule sets pay each history's month on. */

import type { Field } from "../../ruleset/model";
import type { Decision } from "../../runner/decision";
import { createGrouper } from "../../runner/history/grouping";
import { createInputReader } from "../../runner/history/inputs";
import type { Settings } from "../../runner/settings";
import { pluralize, withCommas } from "../../support/text";

/** Each history is one source's month. One that either side gives no amount is `notCompared`. */
export interface MonthCounts {
  read: number;
  paidOnMore: number;
  paidOnLess: number;
  paidOnSame: number;
  notCompared: number;
}

type Verdict = Exclude<keyof MonthCounts, "read">;

function compareAmounts({ step: old }: Decision, { step: now }: Decision): Verdict {
  if (!old || !now || old.isOutOfScope || now.isOutOfScope) return "notCompared";
  if (now.noticed === old.noticed) return "paidOnSame";
  return now.noticed > old.noticed ? "paidOnMore" : "paidOnLess";
}

/** Give `add` each record's two decisions, in order. `fields` are those that the records were read with. */
export function createMonthCounter(fields: readonly Field[], settings: Settings) {
  const readInputs = createInputReader(fields);
  const historyOf = createGrouper<Verdict>();
  const counts: MonthCounts = { read: 0, paidOnMore: 0, paidOnLess: 0, paidOnSame: 0, notCompared: 0 };

  function add(old: Decision, now: Decision): void {
    const history = historyOf(readInputs(old.record, settings), old.record.line);
    if (!history) return;
    // A month is paid on its history's last row, so each row takes back what the one before it counted.
    if (history.state) counts[history.state]--;
    else counts.read++;
    history.state = compareAmounts(old, now);
    counts[history.state]++;
  }
  return { add, counts };
}

export function describeMonths({ read, paidOnMore, paidOnLess, paidOnSame, notCompared }: MonthCounts): string {
  const counts = `${withCommas(paidOnMore)} on more income (a lower benefit), ${withCommas(paidOnLess)} on less and ${withCommas(paidOnSame)} on the same`;
  const rest =
    notCompared > 0
      ? ` The other ${withCommas(notCompared)} had an error or no amount, and could not be compared.`
      : "";
  return `Of ${pluralize(read, "month")} of a source's history, the new rules pay ${counts}.${rest}`;
}
