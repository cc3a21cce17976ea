import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Day, endOfMonth, formatDay, formatMonth, isoDay, startOfMonth, weekdayOf } from "../../calendar/days";
import { formatResultDate, statusWord } from "../../explain/explain";
import { type FactValues, factNamed, readFact } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import type { Result } from "../../runner/types";
import { useAsync } from "../use-async";

const WEEKDAYS = ["Su", "Mo", "Tu", "We", "Th", "Fr", "Sa"];
const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
const SHADES = 4;

interface Props {
  decider: Decider;
  record: InputRecord;
  facts: FactValues;
  onPick(runDate: string): void;
}

const daysFrom = (first: Day, last: Day): Day[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

function outcomeWords(result: Result): string {
  if (result.status === "error") return "Not decided";
  return [formatResultDate(result.applyDate) ?? statusWord(result), result.applyReason].filter(Boolean).join(", ");
}

/** Each day shows what a run on that day would give: by a letter, and by a shade. */
export function RunCalendar({ decider, record, facts, onPick }: Props): VNode {
  const dateNamed = (name: string): Day => readFact(facts, factNamed(decider.ruleSet, name)) as Day;
  const report = dateNamed("reportDate");
  const begin = dateNamed("beginDate");
  const run = dateNamed("runDate");
  // The outcome first turns in the month before the change begins, or in the month of the report.
  const home = Math.max(startOfMonth(report), startOfMonth(begin, -1));
  const [paged, setPaged] = useState({ home, run: Number.NaN, first: home });
  const shown = paged.home === home ? paged.first : home;
  // A new run date brings the calendar to it. Earlier and Later may then leave it.
  const isRunShown = run >= shown && run <= endOfMonth(shown, 1);
  const first = isRunShown || (paged.run === run && paged.home === home) ? shown : startOfMonth(run);
  const turnTo = (month: Day): void => setPaged({ home, run, first: month });
  const days = daysFrom(first, endOfMonth(first, 1));

  const { value: outcomes } = useAsync(async () => {
    const found = new Map<Day, string>();
    for (const runDate of days)
      found.set(runDate, outcomeWords(decider.resultOf(await decider.decide(record, { runDate, benefitMonth: null }))));
    return found;
  }, [decider, record, first]);
  const kinds = [...new Set(outcomes?.values())];
  const letter = (kind: number): string => (kind < 0 ? "" : String.fromCharCode(65 + kind));
  const tabStop = days.includes(run) ? run : first;

  function onKeyDown(event: KeyboardEvent, day: Day): void {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    document.getElementById(`day-${isoDay(day + step)}`)?.focus();
  }

  function dayButton(day: Day): VNode {
    const kind = kinds.indexOf(outcomes?.get(day) ?? "");
    const date = day - startOfMonth(day) + 1;
    return (
      <button
        key={day}
        id={`day-${isoDay(day)}`}
        type="button"
        class={`day shade-${kind % SHADES}`}
        style={date === 1 ? { gridColumnStart: weekdayOf(day) + 1 } : undefined}
        aria-label={`${date} ${letter(kind)}. Run on ${formatDay(day)}: ${outcomes?.get(day) ?? ""}`}
        aria-pressed={day === run}
        tabIndex={day === tabStop ? 0 : -1}
        onClick={() => {
          turnTo(first);
          onPick(isoDay(day));
        }}
        onKeyDown={(event) => onKeyDown(event, day)}
      >
        {date} <small>{letter(kind)}</small>
      </button>
    );
  }

  return (
    <>
      <ul class="legend">
        {kinds.map((words, kind) => (
          <li key={words}>
            <span class={`key shade-${kind % SHADES}`}>{letter(kind)}</span> {words}
          </li>
        ))}
      </ul>
      <div class="months">
        {[first, startOfMonth(first, 1)].map((month) => (
          <div key={month}>
            <h3>{formatMonth(month)}</h3>
            <div class="days">
              {WEEKDAYS.map((name) => (
                <span key={name} class="quiet" aria-hidden="true">
                  {name}
                </span>
              ))}
              {daysFrom(month, endOfMonth(month)).map(dayButton)}
            </div>
          </div>
        ))}
      </div>
      <div class="row">
        <button type="button" onClick={() => turnTo(startOfMonth(first, -1))}>
          Earlier
        </button>
        <button type="button" onClick={() => turnTo(startOfMonth(first, 1))}>
          Later
        </button>
        <span class="quiet">Choose a day to make it the run date. Arrow keys move between days.</span>
      </div>
    </>
  );
}
