/** One record's path, from its cells to its decision. */
import type { RuleSet } from "../ruleset/model";
import { createRecordChecker } from "./check-record";
import type { Decision, Trace } from "./decision";
import type { AskEngine, EngineQuery } from "./engine";
import { runEngine } from "./engine";
import { withCache } from "./event-cache";
import { computeFacts, orderFacts } from "./facts";
import { createEventApplier } from "./outcome";
import type { InputRecord } from "./record";
import { WHOLE_RECORD } from "./record";
import { createResultBuilder } from "./result";
import type { Settings } from "./settings";
import { NO_SETTINGS } from "./settings";
import type { Result } from "./types";

/** Decides records by one rule set. The library, the command line and the workbench are all built on it. */
export interface Decider {
  ruleSet: RuleSet;
  /** Works out only the facts that the result needs. */
  decide(record: InputRecord, settings?: Settings): Promise<Decision>;
  /** Works out every fact, for an explanation or a guarantee to read. */
  trace(record: InputRecord, settings?: Settings): Promise<Trace>;
  resultOf(decision: Decision): Result;
}

const NO_RULE_FITS = "No rule fits this record. Run `apply-date check` to find the gap in the rules.";

export function createDecider(ruleSet: RuleSet, askEngine: AskEngine = withCache(runEngine)): Decider {
  const { rules, warnings, warningsFact } = ruleSet;
  const whichRuleDecides: EngineQuery = { rules, stopAtFirstEvent: true };
  const whichWarningsFit: EngineQuery = { rules: warnings, stopAtFirstEvent: false };
  const checkRecord = createRecordChecker(ruleSet);
  const { forResult, everyFact } = orderFacts(ruleSet);
  const applyEvent = createEventApplier(ruleSet, forResult);
  const resultOf = createResultBuilder(ruleSet);

  async function decide(record: InputRecord, settings = NO_SETTINGS, factOrder = forResult): Promise<Decision> {
    // 1. Check the record. Its fields become the first facts.
    const { facts, errors } = checkRecord(record, settings);
    if (errors) return { record, facts: undefined, rule: undefined, errors };

    // 2. Work out the facts that the rules read.
    computeFacts(factOrder.beforeDecision, facts);

    // 3. Ask the engine which rule decides.
    const answer = askEngine(whichRuleDecides, facts);
    // The cache answers at once, and awaiting such an answer anyway would slow a batch.
    const event = (answer instanceof Promise ? await answer : answer)[0];
    if (!event) return { record, facts, rule: undefined, errors: [{ field: WHOLE_RECORD, message: NO_RULE_FITS }] };

    // 4. Take the outcome from the event: its type is the status, and its params are the Apply Date and the rest.
    const error = applyEvent(event, facts);
    if (error) return { record, facts, rule: event.rule, errors: [error] };

    // 5. Work out the facts that rest on the outcome, such as the notice deadline.
    computeFacts(factOrder.afterDecision, facts);

    // 6. Add the warnings.
    const warningAnswer = askEngine(whichWarningsFit, facts);
    const warningEvents = warningAnswer instanceof Promise ? await warningAnswer : warningAnswer;
    if (warningEvents.length > 0) facts[warningsFact.slot] = warningEvents.map(({ rule }) => rule.json.name);
    return { record, facts, rule: event.rule, errors: undefined };
  }

  async function trace(record: InputRecord, settings?: Settings): Promise<Trace> {
    const decision = await decide(record, settings, everyFact);
    return { ...decision, result: resultOf(decision) };
  }

  return { ruleSet, decide, trace, resultOf };
}
