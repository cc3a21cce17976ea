import type { VNode } from "preact";
import { type Day, formatShortDay, HIGH_DATE, isoDay, monthsBetween, startOfMonth } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { type FactValues, factNamed, type RuleSet, readFact, readNotice } from "../../ruleset/model";
import { capitalize, pluralize } from "../../support/text";

const ROW = 33;
const TOP = 20;
const MAX_MONTH_LABELS = 4;

interface Mark {
  label: string;
  from: Day;
  /** For a span of days. */
  through?: Day;
  kind: "event" | "deadline" | "notice" | "apply";
}

function marksOf(ruleSet: RuleSet, facts: FactValues): Mark[] {
  const mark = (name: string, kind: Mark["kind"]): Mark[] => {
    const fact = factNamed(ruleSet, name);
    const day = readFact(facts, fact);
    return typeof day === "number" && day !== HIGH_DATE ? [{ label: capitalize(fact.label), from: day, kind }] : [];
  };
  const events = ["reportDate", "verifiedDate", "runDate", "beginDate"].flatMap((name) => mark(name, "event"));
  const deadline = mark("noticeDeadline", "deadline");
  const noticeDays = deadline.flatMap(({ from }) => noticeDaysAfter(from, readNotice(facts, ruleSet.noticeFact)));
  return [...events, ...deadline, ...noticeDays, ...mark("applyDate", "apply")].sort((a, b) => a.from - b.from);
}

/** The days of notice that a letter mailed on the deadline gives. */
function noticeDaysAfter(deadline: Day, notice: Notice): Mark[] {
  const { days, lead } = notice.termsFor(notice.firstMonthFrom(deadline));
  const from = deadline + lead - days;
  return days > 0 ? [{ label: pluralize(days, "notice day"), from, through: from + days - 1, kind: "notice" }] : [];
}

/** A label within `margin` percent of an edge grows inwards, so that it is not cut off. */
function anchorAt(percent: number, margin: number): "start" | "middle" | "end" {
  if (percent < margin) return "start";
  return percent > 100 - margin ? "end" : "middle";
}

/** One row for each date, so that labels never collide. Positions are percentages, so text keeps its size. */
export function Timeline({ ruleSet, facts }: { ruleSet: RuleSet; facts: FactValues }): VNode {
  const marks = marksOf(ruleSet, facts);
  const start = Math.min(...marks.map(({ from }) => from));
  const end = Math.max(start + 1, ...marks.map(({ from, through }) => through ?? from));
  const percent = (day: Day): number => 3 + (94 * (day - start)) / (end - start);
  const months = monthsBetween(start, end);
  const every = Math.ceil((months + 1) / MAX_MONTH_LABELS);
  const firsts = Array.from({ length: Math.floor(months / every) + 1 }, (_, index) =>
    startOfMonth(start, index * every),
  ).filter((day) => day >= start);
  const height = TOP + marks.length * ROW;
  const yearOf = (day: Day): string => isoDay(day).slice(0, 4);
  const format = (day: Day): string => formatShortDay(day) + (yearOf(start) === yearOf(end) ? "" : `, ${yearOf(day)}`);
  const textOf = ({ label, from, through }: Mark): string =>
    `${label}: ${format(from)}${through === undefined ? "" : ` to ${format(through)}`}`;

  return (
    <svg class="timeline" width="100%" height={height} role="img" aria-label={marks.map(textOf).join(". ")}>
      {firsts.map((day) => (
        <g key={day} class="month">
          <line x1={`${percent(day)}%`} x2={`${percent(day)}%`} y1={18} y2={height} />
          <text x={`${percent(day)}%`} y={12} text-anchor={anchorAt(percent(day), 10)}>
            {format(day)}
          </text>
        </g>
      ))}
      {marks.map((mark, row) => {
        const x = percent(mark.from);
        const xEnd = percent(mark.through ?? mark.from);
        const y = TOP + (row + 1) * ROW - 9;
        const middle = (x + xEnd) / 2;
        const anchor = anchorAt(middle, 34);
        const labelAt = { start: x - 1, middle, end: xEnd + 1 }[anchor];
        return (
          <g key={mark.label} class={mark.kind}>
            <line class="track" x1="0" x2="100%" y1={y} y2={y} />
            <line class="mark" x1={`${x}%`} x2={`${xEnd}%`} y1={y} y2={y} />
            <text x={`${labelAt}%`} y={y - 10} text-anchor={anchor}>
              {textOf(mark)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
