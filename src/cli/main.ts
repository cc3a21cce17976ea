/** The command's entry: every way in which the process can end. */
import { CommanderError } from "commander";
import { ReaderGone, removeUnfinished } from "../files/output/sink";
import { ApplyDateError } from "../support/errors";
import { createProgram } from "./program";
import { printError } from "./terminal";

const COULD_NOT = 2;

function reportBug(error: unknown): void {
  const stack = String((error as Error)?.stack ?? error).split("\n");
  const advice = "With NODE_OPTIONS=--enable-source-maps, these lines name the source files.";
  printError("apply-date has a bug. Please report it, with this:", ...stack, advice);
}

function exitCodeFor(error: unknown): number {
  if (error instanceof ReaderGone) return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : COULD_NOT;
  if (error instanceof ApplyDateError) printError(...error.message.split("\n"));
  else reportBug(error);
  return COULD_NOT;
}

process.on("exit", removeUnfinished);
// A write that matters gets its error through its own callback. Help and warnings may go unread.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

createProgram((code) => {
  process.exitCode = code;
})
  .parseAsync()
  .catch((error: unknown) => {
    const code = exitCodeFor(error);
    // An open standard input would keep the process alive, so it is ended once its messages are out.
    process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
  });
