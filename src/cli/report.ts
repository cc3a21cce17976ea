/** Standard output for the commands that report in sentences. */
import { writeWhole } from "../files/output/sink";
import { ApplyDateError, type Fault, formatFault, type Place, sourceExcerpt } from "../support/errors";
import { printable } from "../support/text";

export const print = (lines: string[]): Promise<void> =>
  writeWhole(undefined, lines.map((line) => `${printable(line)}\n`).join(""));

export const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

/** The first few of `total` items: "3, 8, 9 and more". */
export const listSome = (items: (string | number)[], total: number): string =>
  `${items.join(", ")}${total > items.length ? " and more" : ""}`;

export const lineOf = (place: Place | undefined): string => (place ? `${place.file}:${place.line}: ` : "");

export function faultLines(fault: Fault): string[] {
  return [formatFault(fault), ...indented(indented(fault.place ? sourceExcerpt(fault.place) : []))];
}

/** A fixture's case, one key to a line, ready to paste. */
export function caseLines(fixture: object): string[] {
  const spaced = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n\s*/g, " ");
  const entries = Object.entries(fixture).map(([key, value]) => `  "${key}": ${spaced(value)}`);
  return ["{", ...entries.join(",\n").split("\n"), "}"];
}

/** For `check` and `test`, faults in files are the answer, not a reason to give up: exit 1, with the source lines. */
export async function reportingFaults(job: () => Promise<number>): Promise<number> {
  try {
    return await job();
  } catch (error) {
    if (!(error instanceof ApplyDateError) || error.faults.length === 0) throw error;
    await print([...error.faults.flatMap(faultLines), ...error.message.split("\n").slice(-1)]);
    return 1;
  }
}
