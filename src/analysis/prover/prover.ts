/** Proves a claim by asking Z3 for a record that breaks it. Such a record is believed only once the runner agrees. */

import type { Field } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import type { InputRecord } from "../../runner/record";
import { possibleFields } from "../diff/moves";
import { sampleToRecord } from "../search/sample";
import type { Encoding } from "./encoding";
import { encode } from "./encoding";
import { counterExampleGoal, moveGoal } from "./goals";
import type { Solver } from "./solver";
import { startSolver } from "./solver";
import { SymbolicRecord } from "./symbolic-record";
import type { Term } from "./terms";
import { TRUE, Unencodable } from "./terms";
import type { ProofResult, Prover } from "./types";
import { SymbolicValues } from "./values";

type GoalBuilder = (record: SymbolicRecord, values: SymbolicValues) => Term;

/** `seconds` is for all the proofs together. */
export function createProver(solver: Solver, seconds: number): Prover {
  let millisecondsLeft = seconds * 1000;

  async function findRecord(
    fields: readonly Field[],
    buildGoal: GoalBuilder,
    isConfirmed: (record: InputRecord) => Promise<boolean>,
  ): Promise<ProofResult> {
    if (millisecondsLeft <= 0) return { verdict: "undecided", why: "the time limit passed" };
    const started = performance.now();
    try {
      const values = new SymbolicValues();
      const record = new SymbolicRecord(values, fields);
      // Each proof may take half of the time that is left, so that one hard proof does not starve the rest.
      const answer = await solver.solve(values.terms.script(buildGoal(record, values)), millisecondsLeft / 2);
      if (answer === "none") return { verdict: "proved" };
      if ("why" in answer) return { verdict: "undecided", why: answer.why };
      const sample = record.decode(answer);
      if (await isConfirmed(sampleToRecord(fields, sample))) return { verdict: "broken", sample, fields };
      return { verdict: "undecided", why: "the runner did not confirm the record that Z3 found" };
    } catch (error) {
      if (error instanceof Unencodable) return { verdict: "undecided", why: error.message };
      throw error;
    } finally {
      millisecondsLeft -= performance.now() - started;
    }
  }

  return {
    prove({ ruleSet, trace }, claim, isBrokenBy) {
      const buildGoal: GoalBuilder = (record, values) => {
        const encoding = encode(ruleSet, record, values);
        return values.terms.and(encoding.isValid, counterExampleGoal(claim, encoding, values));
      };
      return findRecord(ruleSet.fields, buildGoal, async (record) => isBrokenBy(await trace(record)));
    },

    proveNoMove([oldSide, newSide], isMove, program) {
      const fields = possibleFields(oldSide.ruleSet, newSide.ruleSet);
      const buildGoal: GoalBuilder = (record, values) => {
        const { terms } = values;
        const old = encode(oldSide.ruleSet, record, values);
        const now = encode(newSide.ruleSet, record, values);
        const isInProgram = ({ encodeFact, ruleSet }: Encoding): Term =>
          program === undefined ? TRUE : values.isOneOf(encodeFact(factNamed(ruleSet, "program")), [program]);
        // Nonsense in a column that only one side reads would count as a move, so it is ruled out.
        const isWellFormed = terms.and(...fields.map((field) => record.isWellFormed(field)));
        const inProgram = terms.ifThenElse(now.isValid, isInProgram(now), isInProgram(old));
        return terms.and(isWellFormed, inProgram, moveGoal(old, now, values));
      };
      return findRecord(fields, buildGoal, isMove);
    },

    close: solver.close,
  };
}

/** Undefined when Z3 is not installed. */
export async function startProver(seconds: number): Promise<Prover | undefined> {
  const solver = await startSolver();
  return solver && createProver(solver, seconds);
}
