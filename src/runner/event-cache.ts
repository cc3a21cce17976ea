/**
 * Remembers what the engine said of each candidate, so that it is not asked the same thing twice.
 *
 * A candidate's tests are tried only until the rest cannot matter. Where they stop is an ending, and every record that
 * reaches one ending gets the same verdict from the engine. An ending starts unknown. Once the engine has spoken, it
 * holds the candidate's position, or leads on to the next candidate. There are at most two endings for each test, so
 * time and memory grow only as the conditions do. To run without this, give `createDecider` the `plainChooser`.
 */
import { type Compare, type Condition, type FactDefinition, type FactValues, readFact } from "../ruleset/model";
import { type Candidate, type ChooserFactory, NONE, plainChooser } from "./engine";

// Candidates below the one that fits are handed to the engine for nothing.
const MAX_ASKED_AT_ONCE = 16;

/** A further test, the position that the engine chose, or undefined for an ending that it has not yet seen. */
type Branch = Fork | number | undefined;

interface Fork {
  candidate: number;
  test: Compare;
  left: FactDefinition;
  right: FactDefinition;
  yes: Branch;
  no: Branch;
}

function forkOf(condition: Condition, candidate: number, yes: Branch, no: Branch): Branch {
  if (condition.form === "leaf") {
    return { candidate, test: condition.compare, left: condition.left, right: condition.right, yes, no };
  }
  const { form, parts } = condition;
  if (form === "any") return parts.reduceRight((next, part) => forkOf(part, candidate, yes, next), no);
  const [met, unmet] = form === "not" ? [no, yes] : [yes, no];
  return parts.reduceRight((next, part) => forkOf(part, candidate, next, unmet), met);
}

const passes = (fork: Fork, facts: FactValues): boolean =>
  fork.test(readFact(facts, fork.left), readFact(facts, fork.right));

export const fastChooser: ChooserFactory = (candidates, notice) => {
  const starts = candidates.map(({ when }, position) => forkOf(when, position, undefined, undefined));
  const after = ({ candidate }: Fork): Branch => starts[candidate + 1] ?? NONE;

  /** The engine picks among the candidates that it has not already turned down. */
  async function learn(from: Fork, facts: FactValues): Promise<number> {
    const unseen: { fork: Fork; side: "yes" | "no" }[] = [];
    let branch: Branch = from;
    while (typeof branch === "object" && unseen.length < MAX_ASKED_AT_ONCE) {
      const side: "yes" | "no" = passes(branch, facts) ? "yes" : "no";
      if (branch[side] === undefined) unseen.push({ fork: branch, side });
      branch = branch[side] ?? after(branch);
    }
    const open = unseen.map(({ fork }) => candidates[fork.candidate] as Candidate);
    const chosen = await plainChooser(open, notice)(facts);
    const judged = chosen === NONE ? unseen : unseen.slice(0, chosen + 1);
    for (const { fork, side } of judged.toReversed()) {
      const next = after(fork);
      // Many rules start with the same test, which need not be tried again.
      const isRepeat =
        typeof next === "object" && next.test === fork.test && next.left === fork.left && next.right === fork.right;
      fork[side] = fork === unseen[chosen]?.fork ? fork.candidate : ((isRepeat ? next[side] : undefined) ?? next);
    }
    return follow(from, facts);
  }

  function follow(from: Branch, facts: FactValues): number | Promise<number> {
    let branch = from;
    while (typeof branch === "object") {
      const next: Branch = passes(branch, facts) ? branch.yes : branch.no;
      if (next === undefined) return learn(branch, facts);
      branch = next;
    }
    return branch ?? NONE;
  }

  return (facts) => follow(starts[0], facts);
};
