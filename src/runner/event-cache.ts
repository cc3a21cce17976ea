/**
 * A cache of the engine's events. The engine is far too slow to be run on millions of records.
 *
 * The key is where a rule's tests stop. They are tried in order until the rest cannot matter: `all` stops at the first
 * that fails, and `any` at the first that passes. All records that stop at the same test with the same result get the
 * same answer from the engine, so it is asked about the first of them only. A rule has at most two entries for each
 * test, so the cache cannot grow with the caseload.
 */

import { passes } from "../ruleset/evaluate";
import type { Condition, FactValues, Rule, Test } from "../ruleset/model";
import { assertDefined } from "../support/assert";
import type { AskEngine, Question, RuleEvent } from "./engine";

// The engine stops at the first rule that fits, so handing it a thousand rules would mostly be wasted work.
const MAX_RULES_PER_RUN = 16;

/** A rule's tests as a flow chart, which ends in cache entries. */
type Node = Branch | CacheEntry;

interface Branch {
  test: Test;
  ifPasses: Node;
  ifFails: Node;
}

interface CacheEntry {
  test: undefined;
  rule: Rule;
  /** The event that the engine emitted, or null if it emitted none. Undefined until the engine has been asked. */
  event: RuleEvent | null | undefined;
}

/** Gives the same events as `askEngine`. They come at once, with no promise, when the cache has them. */
export function withCache(askEngine: AskEngine): AskEngine {
  const chartsByQuestion = new Map<Question, Branch[]>();

  function ask(question: Question, facts: FactValues): ReturnType<AskEngine> {
    let charts = chartsByQuestion.get(question);
    if (!charts) {
      charts = buildCharts(question.rules);
      chartsByQuestion.set(question, charts);
    }
    return lookUp(charts, question, facts) ?? fillAndAskAgain(charts, question, facts);
  }

  async function fillAndAskAgain(charts: Branch[], question: Question, facts: FactValues) {
    const entries = charts.map((chart) => findEntry(chart, facts));
    const missing = entries.filter(({ event }) => event === undefined).slice(0, MAX_RULES_PER_RUN);
    const events = await askEngine({ ...question, rules: missing.map(({ rule }) => rule) }, facts);
    for (const entry of missing) {
      entry.event = events.find(({ rule }) => rule === entry.rule) ?? null;
      // The engine stopped here, and has said nothing of the rules below.
      if (entry.event && question.stopAtFirstEvent) break;
    }
    return ask(question, facts);
  }

  return ask;
}

/** The events for a record, or undefined if the engine has yet to be asked about a rule that matters. */
function lookUp(charts: Branch[], { stopAtFirstEvent }: Question, facts: FactValues): RuleEvent[] | undefined {
  const events: RuleEvent[] = [];
  let firstTest: Test | undefined;
  let firstTestPasses = false;
  for (const chart of charts) {
    if (chart.test !== firstTest) {
      firstTest = chart.test;
      firstTestPasses = passes(firstTest, facts);
    }
    const { event } = findEntry(firstTestPasses ? chart.ifPasses : chart.ifFails, facts);
    if (event === undefined) return undefined;
    if (event === null) continue;
    events.push(event);
    if (stopAtFirstEvent) break;
  }
  return events;
}

function findEntry(start: Node, facts: FactValues): CacheEntry {
  let node = start;
  while (node.test !== undefined) node = passes(node.test, facts) ? node.ifPasses : node.ifFails;
  return node;
}

function buildCharts(rules: readonly Rule[]): Branch[] {
  const charts = rules.map((rule) => buildChart(rule, rule.when, undefined, undefined));
  // Neighbouring rules often start with the same test. They are given one object, so that `lookUp` tries it once.
  for (const [index, chart] of charts.entries()) {
    const previous = charts[index - 1];
    if (previous && isSameTest(previous.test, chart.test)) chart.test = previous.test;
  }
  return charts;
}

const isSameTest = (a: Test, b: Test): boolean => a.left === b.left && a.operator === b.operator && a.right === b.right;

/** `ifHolds` and `ifNot` say where to go after the condition. Undefined means that the rule's tests stop there. */
function buildChart(rule: Rule, condition: Condition, ifHolds: Branch | undefined, ifNot: Branch | undefined): Branch {
  if (condition.form === "test") {
    const newEntry = (): CacheEntry => ({ test: undefined, rule, event: undefined });
    return { test: condition, ifPasses: ifHolds ?? newEntry(), ifFails: ifNot ?? newEntry() };
  }
  if (condition.form === "not") return buildChart(rule, assertDefined(condition.parts[0]), ifNot, ifHolds);

  // Each part leads to the one after it, so they are built from the last to the first.
  const isAny = condition.form === "any";
  let next = isAny ? ifNot : ifHolds;
  for (const part of condition.parts.toReversed()) {
    next = isAny ? buildChart(rule, part, ifHolds, next) : buildChart(rule, part, next, ifNot);
  }
  return assertDefined(next);
}
