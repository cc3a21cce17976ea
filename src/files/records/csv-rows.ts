/**
 * Splits lines into cells. Our own, for the recovery: after a quote that is never closed, it reports that one line
 * and reads the later ones as rows, where RFC 4180 would swallow them into one cell.
 */
import { isBlankLine, type Line, MAX_LINE_LENGTH, TOO_LONG } from "../text/lines";

export interface Row {
  line: number;
  cells: unknown[];
  /** Why the row cannot be read. */
  error?: string;
  /** The comment mark that its line starts with. */
  commentMark?: string;
}

/** What a row looks like, once the header is known. */
export interface RowShape {
  width: number;
  isRecord(cells: string[]): boolean;
}

const MAX_LINES_IN_A_ROW = 100;
const UNCLOSED = 'A quote (") opens a cell on this line and is never closed. Close it, or remove it.';
const STRAY = 'A cell has text after its closing quote. Inside quotes, write each " twice.';

// Not Excel's #N/A and the like, which are errors of their own.
const COMMENT_MARK = /^ *(#(?!N\/A|[A-Z_/0]+[!?]|#)|\/[/*]|-- )/;

const markOf = (text: Line): string | undefined => (text && text < "0" ? COMMENT_MARK.exec(text)?.[1] : undefined);

function splitCells(text: string, delimiter: string): string[] | "open" | "stray" {
  const cells: string[] = [];
  const quoted = text.includes('"');
  for (let at = 0; ; ) {
    let first = at;
    while (quoted && text[first] === " ") first++;
    let end: number;
    if (quoted && text[first] === '"') {
      let close = text.indexOf('"', first + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return "open";
      const inside = text.slice(first + 1, close);
      cells.push(inside.includes('"') ? inside.replaceAll('""', '"') : inside);
      for (end = close + 1; text[end] === " "; ) end++;
      if (end < text.length && text[end] !== delimiter) return "stray";
    } else {
      end = text.indexOf(delimiter, at);
      if (end < 0) end = text.length;
      cells.push(text.slice(at, end));
    }
    if (end >= text.length) return cells;
    at = end + 1;
  }
}

/** Call with each batch of lines, then with none. */
export function createRowSplitter(delimiter: string, shape?: RowShape): (lines?: Line[]) => Row[] {
  /** Lines that wait for a quote to close. */
  let waiting: Line[] = [];
  let linesDone = 0;
  const width = shape?.width ?? Number.POSITIVE_INFINITY;
  const isWide = (line: Line): boolean => (line ?? "").split(delimiter).length >= width;
  const isRecord = (line: Line): boolean =>
    isWide(line) && shape?.isRecord((line ?? "").replaceAll('"', "").split(delimiter)) === true;

  /** A row that runs on from `lines[start]`, with how many lines it takes. Undefined: more lines are needed. */
  function rowOverLines(lines: Line[], start: number, more: boolean): [string[], number] | "unclosed" | undefined {
    let text = lines[start] ?? "";
    for (let next = start + 1; next < start + MAX_LINES_IN_A_ROW; next++) {
      const line = lines[next];
      if (line === undefined) return more ? undefined : "unclosed";
      if (line === null || text.length > MAX_LINE_LENGTH) break;
      text += `\n${line}`;
      const cells = line.includes('"') ? splitCells(text, delimiter) : "open";
      if (cells === "open") continue;
      // Two stray quotes can pair up by chance. A whole row inside the cell gives that away.
      const [first = "", ...later] = lines.slice(start, next + 1);
      if (cells === "stray" || (cells.length === width ? isWide(first) && later.some(isRecord) : later.some(isWide)))
        break;
      return [cells, next - start + 1];
    }
    return "unclosed";
  }

  return (batch) => {
    const lines = waiting.length > 0 ? [...waiting, ...(batch ?? [])] : (batch ?? []);
    const rows: Row[] = [];
    let at = 0;
    for (; at < lines.length; at++) {
      const text = lines[at] as Line;
      const line = linesDone + at + 1;
      const cells = text === null ? "long" : splitCells(text, delimiter);
      if (typeof cells !== "string") {
        if (!cells.every(isBlankLine)) rows.push({ line, cells, commentMark: markOf(text) });
      } else if (cells !== "open") {
        rows.push({ line, cells: text?.split(delimiter) ?? [], error: cells === "long" ? TOO_LONG : STRAY });
      } else {
        const row = rowOverLines(lines, at, batch !== undefined);
        if (!row) break;
        rows.push(
          row === "unclosed"
            ? { line, cells: text?.split(delimiter) ?? [], error: UNCLOSED }
            : { line, cells: row[0], commentMark: markOf(text) },
        );
        if (row !== "unclosed") at += row[1] - 1;
      }
    }
    waiting = lines.slice(at);
    linesDone += at;
    return rows;
  };
}
