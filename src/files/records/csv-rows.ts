/**
 * Splits CSV lines into cells. It is our own because of what happens after a quote that is never closed: it reports
 * that one line and goes on, where a strict RFC 4180 parser would swallow all the later rows into one cell.
 */

import { assertDefined } from "../../support/assert";
import { isBlankLine, type Line, MAX_LINE_LENGTH, TOO_LONG } from "../text/lines";

export interface Row {
  line: number;
  cells: unknown[];
  /** Why the row cannot be read. */
  error?: string;
  /** Its line starts with a comment mark. */
  isComment?: boolean;
  /** In a sheet: nothing was typed into this row. */
  hasOnlyFormulas?: boolean;
}

/** What a row looks like, once the header is known. */
export interface RowShape {
  width: number;
  isRecord(cells: string[]): boolean;
}

const MAX_LINES_IN_A_ROW = 100;
const UNCLOSED = 'A quote (") opens a cell on this line and is never closed. Close it, or remove it.';
const TEXT_AFTER_QUOTE = 'A cell has text after its closing quote. Inside quotes, write each " twice.';

// A line that starts with #, //, /* or --. Excel's error values, such as #N/A and #REF!, are not comments.
const COMMENT_MARK = /^ *(#(?!N\/A|[A-Z_/0]+[!?]|#)|\/[/*]|-- )/;

function isCommentLine(text: string): boolean {
  // Every mark sorts before the digits and letters, so most lines need no pattern.
  return text < "0" && COMMENT_MARK.test(text);
}

/** The index of the quote that closes the one at `open`, or -1. Two quotes in a row stand for one. */
function findClosingQuote(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

function skipSpaces(text: string, from: number): number {
  let index = from;
  while (text[index] === " ") index++;
  return index;
}

function splitCells(text: string, delimiter: string): string[] | "unclosed quote" | "text after quote" {
  const cells: string[] = [];
  const hasQuotes = text.includes('"');
  let start = 0;
  let end: number;
  do {
    const first = hasQuotes ? skipSpaces(text, start) : start;
    if (hasQuotes && text[first] === '"') {
      const close = findClosingQuote(text, first);
      if (close < 0) return "unclosed quote";
      const inside = text.slice(first + 1, close);
      cells.push(inside.includes('"') ? inside.replaceAll('""', '"') : inside);
      end = skipSpaces(text, close + 1);
      if (end < text.length && text[end] !== delimiter) return "text after quote";
    } else {
      end = text.indexOf(delimiter, start);
      if (end < 0) end = text.length;
      cells.push(text.slice(start, end));
    }
    start = end + 1;
  } while (end < text.length);
  return cells;
}

interface MultilineRow {
  cells: string[];
  lineCount: number;
}

/** Call the splitter with each batch of lines, and then once with none. */
export function createRowSplitter(delimiter: string, shape?: RowShape): (lines?: Line[]) => Row[] {
  /** Lines that wait for a later batch to close a quote. */
  let waiting: Line[] = [];
  let linesDone = 0;
  const width = shape?.width ?? Number.POSITIVE_INFINITY;
  const isFullWidth = (line: string): boolean => line.split(delimiter).length >= width;
  const isRecord = (line: string): boolean =>
    isFullWidth(line) && shape?.isRecord(line.replaceAll('"', "").split(delimiter)) === true;

  /** Two stray quotes on different lines can pair up by chance. A whole row inside the "cell" gives that away. */
  function hasSwallowedRow(cells: string[], firstLine: string, laterLines: string[]): boolean {
    if (cells.length !== width) return laterLines.some(isFullWidth);
    return isFullWidth(firstLine) && laterLines.some(isRecord);
  }

  /** Reads a row that has a line break inside a quoted cell. */
  function readMultilineRow(lines: Line[], start: number): MultilineRow | "unclosed" | "needs more lines" {
    const firstLine = assertDefined(lines[start]);
    const laterLines: string[] = [];
    let text = firstLine;
    while (laterLines.length + 1 < MAX_LINES_IN_A_ROW) {
      const line = lines[start + laterLines.length + 1];
      if (line === undefined) return "needs more lines";
      if (line === null || text.length > MAX_LINE_LENGTH) break;
      laterLines.push(line);
      text += `\n${line}`;
      const cells = line.includes('"') ? splitCells(text, delimiter) : "unclosed quote";
      if (cells === "unclosed quote") continue;
      if (cells === "text after quote" || hasSwallowedRow(cells, firstLine, laterLines)) break;
      return { cells, lineCount: laterLines.length + 1 };
    }
    return "unclosed";
  }

  return (batch) => {
    const lines = waiting.length > 0 ? [...waiting, ...(batch ?? [])] : (batch ?? []);
    const rows: Row[] = [];
    let index = 0;
    for (; index < lines.length; index++) {
      const text = lines[index] as Line;
      const line = linesDone + index + 1;
      if (text === null) {
        rows.push({ line, cells: [], error: TOO_LONG });
        continue;
      }
      const cells = splitCells(text, delimiter);
      if (typeof cells !== "string") {
        if (!cells.every(isBlankLine)) rows.push({ line, cells, isComment: isCommentLine(text) });
      } else if (cells === "text after quote") {
        rows.push({ line, cells: text.split(delimiter), error: TEXT_AFTER_QUOTE });
      } else {
        const row = readMultilineRow(lines, index);
        if (row === "needs more lines" && batch !== undefined) break;
        if (typeof row === "string") {
          rows.push({ line, cells: text.split(delimiter), error: UNCLOSED });
        } else {
          rows.push({ line, cells: row.cells, isComment: isCommentLine(text) });
          index += row.lineCount - 1;
        }
      }
    }
    waiting = lines.slice(index);
    linesDone += index;
    return rows;
  };
}
