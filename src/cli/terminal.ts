/** Standard error: warnings, the summary, and on a terminal the progress bar. */
import { printable, withCommas } from "../support/text";

const REDRAW_MS = 200;
const BAR_WIDTH = 24;
let barShown = false;

export function clearProgress(): void {
  if (barShown) process.stderr.write("\r\x1b[K");
  barShown = false;
}

function draw(line: string): void {
  barShown = true;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 100) - 1)}\x1b[K`);
}

export function printError(...lines: string[]): void {
  clearProgress();
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export const warn = (message: string): void => printError(`Warning: ${message}`);

export function progressLine(records: number, seconds: number, fraction: number | undefined): string {
  const rate = `${withCommas(records)} records, ${withCommas(Math.round(records / seconds))} a second`;
  if (!fraction) return rate;
  const done = Math.min(fraction, 1);
  const bar = "#".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${Math.floor(done * 100)}%  ${rate}, ${Math.ceil((seconds * (1 - done)) / done)} s left`;
}

/** Gives a function to call as the job goes. It draws only on a terminal. */
export function startProgress(fractionRead: () => number | undefined): (records: number) => void {
  const started = performance.now();
  let drawn = started;
  return (records) => {
    const now = performance.now();
    if (!process.stderr.isTTY || now - drawn < REDRAW_MS) return;
    drawn = now;
    draw(progressLine(records, (now - started) / 1000, fractionRead()));
  };
}

/** For work whose end is not known: what is being done, and for how long. It draws only on a terminal. */
export function startStatus(): { show(doing: string): void; stop(): void } {
  const started = performance.now();
  let shown = "Starting";
  const redraw = (): void => draw(`${printable(shown)}... ${Math.round((performance.now() - started) / 1000)} s`);
  const timer = process.stderr.isTTY ? setInterval(redraw, REDRAW_MS) : undefined;
  return {
    show(doing) {
      shown = doing;
    },
    stop: () => clearInterval(timer),
  };
}

/** A heading, and counts under it from the largest. Nothing when there are none. */
export function countLines(heading: string, counts: Record<string, number>): string[] {
  const rows = Object.entries(counts).sort(([, a], [, b]) => b - a);
  if (rows.length === 0) return [];
  const width = Math.max(...rows.map(([, count]) => withCommas(count).length));
  return [heading, ...rows.map(([name, count]) => `  ${withCommas(count).padStart(width)}  ${name}`)];
}
