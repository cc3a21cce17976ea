/**
 * Asks the engine once for each pattern of leaf answers, and remembers what it said.
 *
 * The engine's choice depends only on which leaves are true, and only on those of the candidates up to the one it
 * chose. Patterns are kept as a binary tree over the leaves, in that order. Nothing here knows `all`, `any` or
 * `not`. To run without it, give `createDecider` the `plainChooser`.
 */
import { type Facts, type Leaf, leavesOf, type Test, type Value } from "../ruleset/model";
import { type ChooserFactory, plainChooser } from "./engine";

const MOST_FORKS = 100_000;

/** A further question, the engine's answer, or undefined for a pattern not yet seen. */
type Branch = Fork | number | undefined;

interface Fork {
  test: Test;
  left: number;
  right: number;
  yes: Branch;
  no: Branch;
}

export function fastChooser(mostForks = MOST_FORKS): ChooserFactory {
  return (candidates, notice) => {
    const askEngine = plainChooser(candidates, notice);
    const distinct = new Map<string, Leaf>();
    const leavesThrough = candidates.map((candidate) => {
      for (const leaf of leavesOf(candidate.when))
        distinct.set(`${leaf.left.slot} ${leaf.operator} ${leaf.right.slot}`, leaf);
      return distinct.size;
    });
    const leaves = [...distinct.values()];
    const top: Pick<Fork, "yes" | "no"> = { yes: undefined, no: undefined };
    let forks = 0;

    async function learn(facts: Facts): Promise<number> {
      const answer = await askEngine(facts);
      if (forks >= mostForks) [top.yes, forks] = [undefined, 0];
      let parent = top;
      let side: "yes" | "no" = "yes";
      for (const { test, left, right } of leaves.slice(0, leavesThrough[answer])) {
        if (parent[side] === undefined) forks++;
        parent[side] ??= { test, left: left.slot, right: right.slot, yes: undefined, no: undefined };
        parent = parent[side] as Fork;
        side = test(facts[left.slot] as Value, facts[right.slot] as Value) ? "yes" : "no";
      }
      parent[side] = answer;
      return answer;
    }

    return (facts) => {
      let branch = top.yes;
      while (typeof branch === "object") {
        branch = branch.test(facts[branch.left] as Value, facts[branch.right] as Value) ? branch.yes : branch.no;
      }
      return branch ?? learn(facts);
    };
  };
}
