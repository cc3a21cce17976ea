/** Each question asks Z3 for a record. What it finds is believed only once the real runner agrees. */
import { type Field, factNamed, type RuleSet } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { comparedFields, possibleFields, type Sides } from "../diff/moves";
import { entryFor, type Sample } from "../search/sample";
import { type Encoding, encode } from "./encoding";
import { type Solver, startSolver } from "./solver";
import { AnyRecord } from "./symbolic-record";
import { FALSE, type Term, TRUE, Unencodable } from "./terms";
import type { Answer, Claim, Prover } from "./types";
import { Values } from "./values";

function counterTo(claim: Claim, e: Encoding, { t }: Values): Term {
  if ("guarantee" in claim) {
    const { when, require } = claim.guarantee;
    return t.and(e.isDecided, when ? e.holds(when) : TRUE, t.not(e.holds(require)));
  }
  if ("neverDecides" in claim) return e.decides(claim.neverDecides);
  if ("neverFits" in claim) return e.holds(claim.neverFits.when);
  return claim.every === "decision" ? e.noRuleFits : t.or(...e.ruleSet.rules.map(e.appliesWithNoDate));
}

function warningsDiffer(old: Encoding, now: Encoding, { t }: Values): Term {
  const [a, b] = [old, now].map(
    (e) => new Map(e.ruleSet.warnings.map(({ json, when }) => [json.name, e.holds(when)])),
  ) as [Map<string, Term>, Map<string, Term>];
  const [first, second] = [[...a.keys()], [...b.keys()]];
  const unequal = [...first, ...second].map((name) => t.not(t.equal(a.get(name) ?? FALSE, b.get(name) ?? FALSE)));
  const reordered = first.flatMap((name, at) =>
    first
      .slice(at + 1)
      .filter((later) => second.indexOf(later) < second.indexOf(name))
      .map((later) => t.and(a.get(name) ?? FALSE, a.get(later) ?? FALSE)),
  );
  return t.or(...unequal, ...reordered);
}

/** As `changedFields` finds for one record. */
function moves(old: Encoding, now: Encoding, v: Values): Term {
  const { t } = v;
  const fields = comparedFields(old.ruleSet, now.ruleSet).map(([a, b]) => {
    if (a.kind === "list") return warningsDiffer(old, now, v);
    if (a.kind !== b.kind) throw new Unencodable(`the result field ${a.name} has two types`);
    return t.not(v.isSame(old.resultOf(a), now.resultOf(b)));
  });
  const bothValid = t.choose(old.isDecided, t.or(...fields), t.not(v.isSame(old.errorField, now.errorField)));
  const differs = (key: "isValid" | "isDecided"): Term => t.not(t.equal(old[key], now[key]));
  return t.or(differs("isValid"), t.and(old.isValid, t.or(differs("isDecided"), bothValid)));
}

/** Each question may take half of the time that is left, so that one hard one does not starve the rest. */
export function proverOver(solver: Solver, seconds: number): Prover {
  let left = seconds * 1000;

  async function ask(
    fields: readonly Field[],
    goalOf: (record: AnyRecord, v: Values) => Term,
    shows: (sample: Sample) => Promise<boolean>,
  ): Promise<Answer> {
    const started = performance.now();
    if (left <= 0) return { verdict: "undecided", why: "the time limit passed" };
    try {
      const v = new Values();
      const record = new AnyRecord(v, fields);
      const found = await solver.solve(v.t.script(goalOf(record, v)), left / 2);
      if (found === "none") return { verdict: "proved" };
      if ("why" in found) return { verdict: "undecided", why: found.why };
      const sample = record.sampleIn(found);
      return (await shows(sample))
        ? { verdict: "broken", sample, fields }
        : { verdict: "undecided", why: "the runner did not confirm the record that Z3 found" };
    } catch (error) {
      if (error instanceof Unencodable) return { verdict: "undecided", why: error.message };
      throw error;
    } finally {
      left -= performance.now() - started;
    }
  }

  const prove: Prover["prove"] = ({ ruleSet, trace }: Decider, claim, isBrokenBy) =>
    ask(
      ruleSet.fields,
      (record, v) => {
        const e = encode(ruleSet, record, v);
        return v.t.and(e.isValid, counterTo(claim, e, v));
      },
      async (sample) => isBrokenBy(await trace(entryFor(ruleSet.fields, sample))),
    );

  const proveNoMove: Prover["proveNoMove"] = (sides: Sides, isMove, program) => {
    const ruleSets = sides.map(({ ruleSet }) => ruleSet) as [RuleSet, RuleSet];
    const fields = possibleFields(...ruleSets);
    const goalOf = (record: AnyRecord, v: Values): Term => {
      const [old, now] = ruleSets.map((ruleSet) => encode(ruleSet, record, v)) as [Encoding, Encoding];
      const isOf = (e: Encoding): Term => v.isOneOf(e.termsOf(factNamed(e.ruleSet, "program")), [program ?? ""]);
      const inProgram = program === undefined ? TRUE : v.t.choose(now.isValid, isOf(now), isOf(old));
      // Nonsense in a column that only one side reads is no move worth the name.
      return v.t.and(...fields.map((field) => record.isWellFormed(field)), inProgram, moves(old, now, v));
    };
    return ask(fields, goalOf, (sample) => isMove(entryFor(fields, sample)));
  };

  return { prove, proveNoMove, close: solver.close };
}

/** Undefined when Z3 is not installed. */
export async function startProver(seconds: number): Promise<Prover | undefined> {
  const solver = await startSolver();
  return solver && proverOver(solver, seconds);
}
