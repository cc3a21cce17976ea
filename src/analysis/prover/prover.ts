/** Each question asks Z3 for a record. What it finds is believed only once the real runner agrees. */
import { type Field, factNamed, type RuleSet } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { comparedFields, possibleFields, type Sides } from "../diff/moves";
import { type Sample, sampleToRecord } from "../search/sample";
import { type Encoding, encode } from "./encoding";
import { type Solver, startSolver } from "./solver";
import { SymbolicRecord } from "./symbolic-record";
import { FALSE, type Term, TRUE, Unencodable } from "./terms";
import type { Claim, ProofResult, Prover } from "./types";
import { SymbolicValues } from "./values";

function counterTo(claim: Claim, encoding: Encoding, { terms }: SymbolicValues): Term {
  if ("guarantee" in claim) {
    const { when, require } = claim.guarantee;
    return terms.and(encoding.isDecided, when ? encoding.holds(when) : TRUE, terms.not(encoding.holds(require)));
  }
  if ("neverDecides" in claim) return encoding.decides(claim.neverDecides);
  if ("neverFits" in claim) return encoding.holds(claim.neverFits.when);
  return claim.every === "decision"
    ? encoding.noRuleFits
    : terms.or(...encoding.ruleSet.rules.map(encoding.appliesWithNoDate));
}

function warningsDiffer(old: Encoding, now: Encoding, { terms }: SymbolicValues): Term {
  const [a, b] = [old, now].map(
    (encoding) => new Map(encoding.ruleSet.warnings.map(({ json, when }) => [json.name, encoding.holds(when)])),
  ) as [Map<string, Term>, Map<string, Term>];
  const [first, second] = [[...a.keys()], [...b.keys()]];
  const unequal = [...first, ...second].map((name) =>
    terms.not(terms.equal(a.get(name) ?? FALSE, b.get(name) ?? FALSE)),
  );
  const reordered = first.flatMap((name, at) =>
    first
      .slice(at + 1)
      .filter((later) => second.indexOf(later) < second.indexOf(name))
      .map((later) => terms.and(a.get(name) ?? FALSE, a.get(later) ?? FALSE)),
  );
  return terms.or(...unequal, ...reordered);
}

/** As `changedFields` finds for one record. */
function moves(old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms } = values;
  const fields = comparedFields(old.ruleSet, now.ruleSet).map(([a, b]) => {
    if (a.kind === "list") return warningsDiffer(old, now, values);
    if (a.kind !== b.kind) throw new Unencodable(`the result field ${a.name} has two types`);
    return terms.not(values.isSame(old.resultOf(a), now.resultOf(b)));
  });
  const bothValid = terms.ifThenElse(
    old.isDecided,
    terms.or(...fields),
    terms.not(values.isSame(old.errorField, now.errorField)),
  );
  const differs = (key: "isValid" | "isDecided"): Term => terms.not(terms.equal(old[key], now[key]));
  return terms.or(differs("isValid"), terms.and(old.isValid, terms.or(differs("isDecided"), bothValid)));
}

/** Each question may take half of the time that is left, so that one hard one does not starve the rest. */
export function proverOver(solver: Solver, seconds: number): Prover {
  let left = seconds * 1000;

  async function ask(
    fields: readonly Field[],
    goalOf: (record: SymbolicRecord, values: SymbolicValues) => Term,
    shows: (sample: Sample) => Promise<boolean>,
  ): Promise<ProofResult> {
    const started = performance.now();
    if (left <= 0) return { verdict: "undecided", why: "the time limit passed" };
    try {
      const values = new SymbolicValues();
      const record = new SymbolicRecord(values, fields);
      const found = await solver.solve(values.terms.script(goalOf(record, values)), left / 2);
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
      (record, values) => {
        const encoding = encode(ruleSet, record, values);
        return values.terms.and(encoding.isValid, counterTo(claim, encoding, values));
      },
      async (sample) => isBrokenBy(await trace(sampleToRecord(ruleSet.fields, sample))),
    );

  const proveNoMove: Prover["proveNoMove"] = (sides: Sides, isMove, program) => {
    const ruleSets = sides.map(({ ruleSet }) => ruleSet) as [RuleSet, RuleSet];
    const fields = possibleFields(...ruleSets);
    const goalOf = (record: SymbolicRecord, values: SymbolicValues): Term => {
      const [old, now] = ruleSets.map((ruleSet) => encode(ruleSet, record, values)) as [Encoding, Encoding];
      const isOf = (encoding: Encoding): Term =>
        values.isOneOf(encoding.termsOf(factNamed(encoding.ruleSet, "program")), [program ?? ""]);
      const inProgram = program === undefined ? TRUE : values.terms.ifThenElse(now.isValid, isOf(now), isOf(old));
      // Nonsense in a column that only one side reads is no move worth the name.
      return values.terms.and(...fields.map((field) => record.isWellFormed(field)), inProgram, moves(old, now, values));
    };
    return ask(fields, goalOf, (sample) => isMove(sampleToRecord(fields, sample)));
  };

  return { prove, proveNoMove, close: solver.close };
}

/** Undefined when Z3 is not installed. */
export async function startProver(seconds: number): Promise<Prover | undefined> {
  const solver = await startSolver();
  return solver && proverOver(solver, seconds);
}
