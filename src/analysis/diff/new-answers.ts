/** What becomes of the records that the old rules refused, or left out of scope. */

import type { RuleSet } from "../../ruleset/model";
import { joinWords } from "../../support/text";
import type { StatusChange } from "./effect-tally";
import { programNamesIn } from "./effect-words";
import type { Direction } from "./effects";

const DIRECTION_WORDS: Record<Direction, string> = {
  rises: "a rise in income",
  falls: "a drop in income",
  stays: "an unchanged income",
};

const statusInWords = (status: string): string => (status === "no-change" ? "no change" : status);

/** For each program: what each direction of income now gets. Programs that fare alike share a sentence. */
export function describeNewAnswers(changes: StatusChange[], old: RuleSet, now: RuleSet): string[] {
  const outcomesOf = (program: string): string => {
    const parts = Object.entries(DIRECTION_WORDS).flatMap(([direction, words]) => {
      const alike = changes.filter((each) => each.program === program && each.direction === direction);
      const statuses = [...new Set(alike.map((each) => statusInWords(each.now)))].sort();
      return statuses.length > 0 ? [`${words} is ${joinWords(statuses, "or")}`] : [];
    });
    return parts.join("; ");
  };
  return [...new Set(changes.map(({ program }) => outcomesOf(program)))].map((outcomes) => {
    const names = programNamesIn(
      changes.filter(({ program }) => outcomesOf(program) === outcomes),
      old,
      now,
    );
    return `In ${joinWords(names)}, some changes that were refused or out of scope now get an answer: ${outcomes}.`;
  });
}

export function describeWaitingDrops(changes: StatusChange[], old: RuleSet, now: RuleSet): string[] {
  const drops = changes.filter((each) => each.direction === "falls" && each.now !== "applied");
  if (drops.length === 0) return [];
  const statuses = joinWords([...new Set(drops.map((each) => statusInWords(each.now)))].sort(), "or");
  const programs = joinWords(programNamesIn(drops, old, now));
  return [
    `In ${programs}, a drop in income that had no answer can now be ${statuses}. The benefit then stays as it is.`,
  ];
}
