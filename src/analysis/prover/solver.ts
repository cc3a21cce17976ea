/** The only importer of Z3, which is an optional dependency. */
import type { Model } from "./symbolic-record";

const INTERRUPT_EVERY_MS = 100;
const THREAD_POLL_MS = 5;
const MAX_THREAD_WAIT_MS = 10_000;
const ASSIGNMENT = /^(v\d+) -> (true|false|#[xb][0-9a-f]+)$/gm;

export interface Solver {
  /** Gives values that make the script true, or "none" when there can be none. Ask one thing at a time. */
  solve(script: string, milliseconds: number): Promise<Model | "none" | "out of time" | { gaveUp: string }>;
  /** Z3's threads keep the process alive until this is called. */
  close(): Promise<void>;
}

function modelIn(text: string): Model {
  // Z3 writes a bit vector as #x1f or #b101, which JavaScript reads as 0x1f and 0b101.
  const numberOf = (value: string): number =>
    value.startsWith("#") ? Number(value.replace("#", "0")) : Number(value === "true");
  return new Map([...text.matchAll(ASSIGNMENT)].map(([, name = "", value = ""]) => [name, numberOf(value)]));
}

/** Undefined when Z3 is not installed. */
export async function startSolver(): Promise<Solver | undefined> {
  const z3 = await import("z3-solver").catch((error) => {
    if (/MODULE_NOT_FOUND$/.test(error?.code)) return undefined;
    throw error;
  });
  if (!z3) return undefined;
  // Z3's own messages, such as about its threads, mean nothing to a user. Its errors reach us as exceptions.
  const { Z3, em } = await z3.init({ printErr: () => {} });

  async function solve(script: string, milliseconds: number): ReturnType<Solver["solve"]> {
    const config = Z3.mk_config();
    const context = Z3.mk_context_rc(config);
    Z3.del_config(config);
    const solver = Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, "QF_BV"));
    Z3.solver_inc_ref(context, solver);
    const deadline = performance.now() + milliseconds;
    // The interrupt is repeated, because one that comes before Z3 has started its search is lost.
    const timer = setInterval(() => performance.now() > deadline && Z3.interrupt(context), INTERRUPT_EVERY_MS);
    try {
      Z3.solver_from_string(context, solver, script);
      // Z3 would go on without an assertion that it could not read.
      const error = Z3.get_error_code(context);
      if (error !== z3?.Z3_error_code.Z3_OK)
        throw new Error(`Z3 refused a question: ${Z3.get_error_msg(context, error)}`);
      const answer = await Z3.solver_check(context, solver);
      if (answer === z3.Z3_lbool.Z3_L_FALSE) return "none";
      if (answer === z3.Z3_lbool.Z3_L_TRUE)
        return modelIn(Z3.model_to_string(context, Z3.solver_get_model(context, solver)));
      if (performance.now() > deadline) return "out of time";
      return { gaveUp: Z3.solver_get_reason_unknown(context, solver) };
    } finally {
      clearInterval(timer);
      Z3.solver_dec_ref(context, solver);
      Z3.del_context(context);
    }
  }

  // A thread gives its answer a moment before it ends. If it is killed in between, it leaves a ten-minute timer
  // behind, and the process cannot exit.
  const close = async (): Promise<void> => {
    const deadline = performance.now() + MAX_THREAD_WAIT_MS;
    while (em.PThread.runningWorkers.length > 0 && performance.now() < deadline) {
      await new Promise((resume) => setTimeout(resume, THREAD_POLL_MS));
    }
    await z3.killThreads(em);
  };

  return { solve, close };
}
