/** Finds out which of many situations can occur. Most turn up in the search, and the prover settles the rest. */
import type { Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import type { AnalysisOptions, Undecided } from "../prover/types";
import type { Sample } from "../search/sample";
import { sampleToRecord } from "../search/sample";
import type { SearchResult } from "../search/search";
import type { Situation } from "../situations";
import { occursIn } from "../situations";
import type { Finding } from "./finding";

export class WatchList {
  /** Those not yet seen. The ones that need a certain rule to decide are kept under that rule, since there are many. */
  private readonly unseen = new Map<Rule | undefined, Set<Situation>>();
  private readonly examples = new Map<Situation, Sample>();
  /** Why the prover could not say whether the unseen ones are impossible. */
  undecided: Undecided | undefined;

  constructor(readonly situations: Situation[]) {
    for (const situation of situations) {
      const winner = situation.kind === "beaten" ? situation.by : undefined;
      this.unseen.set(winner, (this.unseen.get(winner) ?? new Set<Situation>()).add(situation));
    }
  }

  observe(trace: Trace, sample: Sample): void {
    for (const unseen of [this.unseen.get(undefined), trace.rule && this.unseen.get(trace.rule)]) {
      for (const situation of unseen ?? []) {
        if (!occursIn(situation, trace)) continue;
        unseen?.delete(situation);
        this.examples.set(situation, sample);
      }
    }
  }

  /** Asks for a record in any unseen situation, again and again, until it is proved that there is none. */
  async complete(decider: Decider, { prover, pause }: AnalysisOptions, activity: string): Promise<void> {
    while (prover) {
      const unseen = [...this.unseen.values()].flatMap((situations) => [...situations]);
      if (unseen.length === 0) return;
      await pause?.(activity);
      const proof = await prover.proveNever(decider, unseen, { realistic: false });
      if (proof.verdict === "undecided") this.undecided = proof;
      if (proof.verdict !== "broken") return;
      this.observe(await decider.trace(sampleToRecord(proof.fields, proof.sample)), proof.sample);
    }
  }

  /** A record in this situation, if one was found. */
  exampleOf(situation: Situation): Sample | undefined {
    return this.examples.get(situation);
  }
}

/** One part of `check`. It is shown each record of the search, and is then asked for its findings. */
export interface Inspector {
  observe(found: SearchResult): void;
  findings(tried: number, options: AnalysisOptions): Promise<Finding[]>;
}
