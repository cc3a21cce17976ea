/**
 * A cache of the engine's events. The engine is far too slow to be run on millions of records.
 *
 * To find the key, this file evaluates a rule's tests itself, and short-circuits: `all` stops at the first that fails,
 * and `any` at the first that passes. The key is the last test evaluated, with its result. All records with one key get
 * the same answer from the engine, so the engine runs only on a miss. A rule has at most two keys for each test, so the
 * cache cannot grow with the caseload.
 */

import { passes } from "../ruleset/evaluate";
import type { Condition, FactValues, Rule, Test } from "../ruleset/model";
import { assertDefined } from "../support/assert";
import type { AskEngine, EngineQuery, RuleEvent } from "./engine";

// For the decision, the engine stops at the first rule that fits. Handing it a thousand would mostly be wasted work.
const MAX_RULES_PER_RUN = 16;

/** A rule's tests as a graph of yes-or-no branches, which end in cache entries. */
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
  const graphsByQuery = new Map<EngineQuery, Branch[]>();

  function ask(query: EngineQuery, facts: FactValues): ReturnType<AskEngine> {
    let graphs = graphsByQuery.get(query);
    if (!graphs) {
      graphs = buildGraphs(query.rules);
      graphsByQuery.set(query, graphs);
    }
    return lookUp(graphs, query, facts) ?? fillAndAskAgain(graphs, query, facts);
  }

  async function fillAndAskAgain(graphs: Branch[], query: EngineQuery, facts: FactValues) {
    const entries = graphs.map((graph) => findEntry(graph, facts));
    const missing = entries.filter(({ event }) => event === undefined).slice(0, MAX_RULES_PER_RUN);
    const events = await askEngine({ ...query, rules: missing.map(({ rule }) => rule) }, facts);
    for (const entry of missing) {
      entry.event = events.find(({ rule }) => rule === entry.rule) ?? null;
      // The engine stopped here, and has said nothing of the rules below.
      if (entry.event && query.stopAtFirstEvent) break;
    }
    return ask(query, facts);
  }

  return ask;
}

/** The events for a record, or undefined if the engine has yet to be asked about a rule that matters. */
function lookUp(graphs: Branch[], { stopAtFirstEvent }: EngineQuery, facts: FactValues): RuleEvent[] | undefined {
  const events: RuleEvent[] = [];
  let firstTest: Test | undefined;
  let firstTestPasses = false;
  for (const graph of graphs) {
    if (graph.test !== firstTest) {
      firstTest = graph.test;
      firstTestPasses = passes(firstTest, facts);
    }
    const { event } = findEntry(firstTestPasses ? graph.ifPasses : graph.ifFails, facts);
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

function buildGraphs(rules: readonly Rule[]): Branch[] {
  const graphs = rules.map((rule) => buildGraph(rule, rule.when, STOP, STOP));
  // Neighbouring rules often start with the same test. They are given one object, so that `lookUp` tries it once.
  for (const [index, graph] of graphs.entries()) {
    const previous = graphs[index - 1];
    if (previous && isSameTest(previous.test, graph.test)) graph.test = previous.test;
  }
  return graphs;
}

const isSameTest = (a: Test, b: Test): boolean => a.left === b.left && a.operator === b.operator && a.right === b.right;

/** No further test of the rule needs to be evaluated. */
const STOP = undefined;
type Next = Branch | typeof STOP;

/** `ifHolds` and `ifNot` say where to go after the condition. */
function buildGraph(rule: Rule, condition: Condition, ifHolds: Next, ifNot: Next): Branch {
  if (condition.form === "test") {
    const newEntry = (): CacheEntry => ({ test: undefined, rule, event: undefined });
    return { test: condition, ifPasses: ifHolds ?? newEntry(), ifFails: ifNot ?? newEntry() };
  }
  if (condition.form === "not") return buildGraph(rule, assertDefined(condition.parts[0]), ifNot, ifHolds);

  // Each part leads to the one after it, so they are built from the last to the first.
  const isAny = condition.form === "any";
  let next = isAny ? ifNot : ifHolds;
  for (const part of condition.parts.toReversed()) {
    next = isAny ? buildGraph(rule, part, ifHolds, next) : buildGraph(rule, part, next, ifNot);
  }
  return assertDefined(next);
}
