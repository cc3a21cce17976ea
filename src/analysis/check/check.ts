import type { Day } from "../../calendar/days";
import type { Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { recordToObject } from "../../runner/record";
import { type AnalysisOptions, type Verdict, verdictOn } from "../prover/types";
import { type Sample, sampleToRecord } from "../search/sample";
import { searchRecords } from "../search/search";
import { BestExamples, shrink } from "../search/shrink";
import type { Finding, Question } from "./finding";
import { gapQuestions } from "./gaps";
import { guaranteeQuestions } from "./guarantees";
import { IdleRules } from "./idle-rules";
import { outcomeNameFindings } from "./outcome-names";
import { tableFindings } from "./tables";
import { unusedFindings } from "./unused";
import { weakenedFindings } from "./weakened";

interface CheckOptions extends AnalysisOptions {
  runDate?: Day | null;
  records?: number;
}

interface CheckReport {
  tried: number;
  findings: Finding[];
  /** None without a prover. */
  verdicts: Verdict[];
}

async function findingOf(question: Question, sample: Sample, decider: Decider): Promise<Finding> {
  const { rule } = await decider.trace(sampleToRecord(decider.ruleSet.fields, sample));
  const plain = await shrink(sample, decider, async (record) => {
    const trace = await decider.trace(record);
    return question.isBrokenBy(trace) && trace.rule === rule;
  });
  return question.findingFor(recordToObject(plain), await decider.trace(plain));
}

/** What the loader cannot see in one file: faults in what the rules do together. A search first, then a proof. */
export async function checkRules(decider: Decider, options: CheckOptions = {}): Promise<CheckReport> {
  const { runDate = null, records = 100_000, prover, pause } = options;
  const { ruleSet } = decider;
  const questions = [...guaranteeQuestions(ruleSet), ...gapQuestions(ruleSet)].map((question) => ({
    question,
    examples: new BestExamples<Rule | undefined>(),
  }));
  const idleRules = new IdleRules(decider);
  let tried = 0;
  for await (const found of searchRecords(decider, records)) {
    idleRules.see(found);
    for (const { question, examples } of questions) {
      // One record shows a broken guarantee; a blank date is a fault of each rule that gives one.
      if (question.isBrokenBy(found))
        examples.offer("every" in question.claim ? found.rule : undefined, found.sample, found.result);
    }
    if (++tried % 100 === 0) await pause?.("Searching");
  }

  const [findings, verdicts]: [Finding[], Verdict[]] = [[], []];
  for (const { question, examples } of questions) {
    const { text, claim, isBrokenBy, place } = question;
    const samples = [...examples.best.values()].map(({ sample }) => sample);
    await pause?.(`Proving ${text}`);
    const answer = samples.length === 0 ? await prover?.prove(decider, claim, isBrokenBy) : undefined;
    if (prover) verdicts.push(answer ? verdictOn(text, answer) : { question: text, verdict: "broken" });
    if (answer?.verdict === "broken") samples.push(answer.sample);
    if (answer?.verdict === "undecided") {
      const fix = "The search found no fault, but that is no proof. Give a longer --time-limit, or simplify the rules.";
      findings.push({
        severity: "warning",
        code: "undecided",
        message: `Undecided: ${text}: ${answer.why}.`,
        fix,
        place,
      });
    }
    for (const sample of samples) findings.push(await findingOf(question, sample, decider));
  }
  findings.push(
    ...(await idleRules.findings(tried, options)),
    ...outcomeNameFindings(ruleSet),
    ...weakenedFindings(ruleSet),
  );
  return { tried, verdicts, findings: [...findings, ...tableFindings(ruleSet, runDate), ...unusedFindings(ruleSet)] };
}
