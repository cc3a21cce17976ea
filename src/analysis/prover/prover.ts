/** Proves a claim by asking Z3 for a record that breaks it. Such a record is believed only once the runner agrees. */
import type { Field } from "../../ruleset/model";
import type { InputRecord } from "../../runner/record";
import { possibleFields } from "../diff/possible-fields";
import type { DateRange } from "../search/generate";
import { relevantDateRange } from "../search/generate";
import { sampleToRecord } from "../search/sample";
import { occursIn } from "../situations";
import { encode } from "./encoding";
import { situationGoal } from "./goals";
import { moveGoal } from "./move-goals";
import type { Solver } from "./solver";
import { startSolver } from "./solver";
import { SymbolicRecord } from "./symbolic-record";
import type { Term } from "./terms";
import { Unencodable } from "./terms";
import type { ProofResult, Prover, Undecided } from "./types";
import { SymbolicValues } from "./values";

interface RecordSearch {
  fields: readonly Field[];
  buildGoal(record: SymbolicRecord, values: SymbolicValues): Term;
  isConfirmed(record: InputRecord): Promise<boolean>;
  /** If given, a record with dates in this range, and with everyday amounts, is preferred. */
  realisticDates: DateRange | undefined;
}

const MAX_REALISTIC_DOLLARS = 10_000;
const DAYS_IN_YEAR = 365;
/** A realistic record is only nicer to read, so little time is spent on each try at one. */
const REALISTIC_TRY_MS = 5000;

const OUT_OF_TIME: Undecided = {
  verdict: "undecided",
  why: "the time limit passed",
  fix: "Give a longer --time-limit.",
};

function outOfOurDepth(why: string): Undecided {
  return { verdict: "undecided", why, fix: "More time will not help. Pin this with fixtures, and please report it." };
}

/** Further conditions for a counter-example, from the most realistic to the least. */
function realisticLimits(record: SymbolicRecord, { earliest, latest }: DateRange, { terms }: SymbolicValues): Term[] {
  const smallAmounts = record.amountsAtMost(MAX_REALISTIC_DOLLARS);
  const recentDates = record.datesWithin({ earliest: latest - 2 * DAYS_IN_YEAR, latest });
  const nearbyDates = record.datesWithin({ earliest: earliest - 2 * DAYS_IN_YEAR, latest: latest + 10 * DAYS_IN_YEAR });
  return [terms.and(recentDates, smallAmounts), terms.and(nearbyDates, smallAmounts), recentDates, smallAmounts];
}

/** `seconds` is for all the proofs together. */
export function createProver(solver: Solver, seconds: number): Prover {
  let millisecondsLeft = seconds * 1000;

  async function findRecord({ fields, buildGoal, isConfirmed, realisticDates }: RecordSearch): Promise<ProofResult> {
    const values = new SymbolicValues();
    const { terms } = values;
    const record = new SymbolicRecord(values, fields);
    const goal = buildGoal(record, values);
    // Each proof may take half of the time that is left, so that one hard proof does not starve the rest.
    const answer = await solver.solve(terms.script(goal), millisecondsLeft / 2);
    if (answer === "none") return { verdict: "proved" };
    if (answer === "out of time") return OUT_OF_TIME;
    if ("gaveUp" in answer) return outOfOurDepth(`Z3 gave up (${answer.gaveUp})`);

    let sample = record.decode(answer);
    if (!(await isConfirmed(sampleToRecord(fields, sample)))) {
      return outOfOurDepth("the runner did not confirm the record that Z3 found");
    }
    for (const limit of realisticDates ? realisticLimits(record, realisticDates, values) : []) {
      const model = await solver.solve(terms.script(terms.and(goal, limit)), REALISTIC_TRY_MS);
      if (model instanceof Map && (await isConfirmed(sampleToRecord(fields, record.decode(model))))) {
        sample = record.decode(model);
        break;
      }
    }
    return { verdict: "broken", sample, fields };
  }

  async function findRecordInTime(search: RecordSearch): Promise<ProofResult> {
    if (millisecondsLeft <= 0) return OUT_OF_TIME;
    const started = performance.now();
    try {
      return await findRecord(search);
    } catch (error) {
      if (error instanceof Unencodable) return { verdict: "undecided", why: error.message, fix: error.fix };
      throw error;
    } finally {
      millisecondsLeft -= performance.now() - started;
    }
  }

  return {
    proveNever({ ruleSet, trace }, situations, { realistic } = { realistic: true }) {
      return findRecordInTime({
        fields: ruleSet.fields,
        buildGoal(record, values) {
          const encoding = encode(ruleSet, record, values);
          const goals = situations.map((situation) => situationGoal(situation, encoding, values));
          return values.terms.and(encoding.isValid, values.terms.or(...goals));
        },
        async isConfirmed(record) {
          const traced = await trace(record);
          return situations.some((situation) => occursIn(situation, traced));
        },
        realisticDates: realistic ? relevantDateRange(ruleSet) : undefined,
      });
    },

    proveNoMove([oldSide, newSide], isMove, question = {}) {
      const fields = possibleFields(oldSide.ruleSet, newSide.ruleSet);
      function buildGoal(record: SymbolicRecord, values: SymbolicValues): Term {
        const { terms } = values;
        const old = encode(oldSide.ruleSet, record, values);
        const now = encode(newSide.ruleSet, record, values);
        // A value of the wrong type, in a column that only one side reads, would make a move of every new field.
        const isWellFormed = terms.and(...fields.map((field) => record.isWellFormed(field)));
        return terms.and(isWellFormed, moveGoal(old, now, question, values));
      }
      return findRecordInTime({
        fields,
        buildGoal,
        isConfirmed: isMove,
        realisticDates: relevantDateRange(newSide.ruleSet),
      });
    },

    close: solver.close,
  };
}

/** Undefined when Z3 is not installed. */
export async function startProver(seconds: number): Promise<Prover | undefined> {
  try {
    const solver = await startSolver();
    return solver && createProver(solver, seconds);
  } catch (error) {
    const undecided: Undecided = {
      verdict: "undecided",
      why: `Z3 could not start (${error instanceof Error ? error.message : error})`,
      fix: "It reserves over 2 GB of address space: raise any limit on that, such as ulimit -v. Or install z3-solver again.",
    };
    return { proveNever: async () => undecided, proveNoMove: async () => undecided, close: async () => {} };
  }
}
