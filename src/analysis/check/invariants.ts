/** Looks for a record that breaks each invariant, and has the prover prove those that the search did not break. */

import type { Guarantee, Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { recordToObject } from "../../runner/record";
import type { AnalysisOptions, Verdict } from "../prover/types";
import { verdictOn } from "../prover/types";
import type { Sample } from "../search/sample";
import { sampleToRecord } from "../search/sample";
import type { SearchResult } from "../search/search";
import { BestExamples, shrink } from "../search/shrink";
import { occursIn } from "../situations";
import type { Finding, Invariant } from "./finding";
import { undecidedWarning } from "./finding";
import type { Inspector } from "./watch-list";

export class InvariantInspector implements Inspector {
  /** One for each invariant, once `findings` has run with a prover. */
  readonly verdicts: Verdict[] = [];
  readonly brokenGuarantees = new Set<Guarantee>();
  private readonly watched: { invariant: Invariant; examples: BestExamples<Rule | undefined> }[];

  constructor(
    private readonly decider: Decider,
    invariants: Invariant[],
  ) {
    this.watched = invariants.map((invariant) => ({ invariant, examples: new BestExamples() }));
  }

  observe(found: SearchResult): void {
    for (const { invariant, examples } of this.watched) {
      if (!occursIn(invariant.brokenWhen, found)) continue;
      // One example is enough for a guarantee. A blank Apply Date gets one for each rule that can give it.
      examples.offer(invariant.brokenWhen.kind === "breaks" ? undefined : found.rule, found.sample, found.result);
    }
  }

  async findings(_tried: number, { prover, pause }: AnalysisOptions): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const { invariant, examples } of this.watched) {
      const { text, place, brokenWhen } = invariant;
      await pause?.(`Proving ${text}`);
      const samples = [...examples.best.values()].map(({ sample }) => sample);
      if (prover && samples.length > 0) {
        this.verdicts.push({ question: text, verdict: "broken" });
      } else if (prover) {
        const proof = await prover.proveNever(this.decider, [brokenWhen]);
        this.verdicts.push(verdictOn(text, proof));
        if (proof.verdict === "broken") samples.push(proof.sample);
        if (proof.verdict === "undecided") findings.push(undecidedWarning(place, text, proof));
      }
      if (samples.length > 0 && brokenWhen.kind === "breaks") this.brokenGuarantees.add(brokenWhen.guarantee);
      for (const sample of samples) findings.push(await this.brokenFinding(invariant, sample));
    }
    return findings;
  }

  /** The example is made simple first, but stays one that the same rule decides. */
  private async brokenFinding(invariant: Invariant, sample: Sample): Promise<Finding> {
    const { decider } = this;
    const { rule } = await decider.trace(sampleToRecord(decider.ruleSet.fields, sample));
    const example = await shrink(sample, decider, async (record) => {
      const trace = await decider.trace(record);
      return occursIn(invariant.brokenWhen, trace) && trace.rule === rule;
    });
    return invariant.findingFor(recordToObject(example), await decider.trace(example));
  }
}
