/** What a cell's number format says about its number: that it is a date or a time, or is shown through a mask. */

export type NumberFormat = { kind: "date" | "time" | "duration" } | { kind: "mask"; pieces: MaskPiece[] };

/** Text that is shown as it is, or the place of a digit. A padded place shows 0 when the number is too short for it. */
type MaskPiece = { text: string } | { isPadded: boolean };

const idsOf = (kind: "date" | "time" | "duration", ids: number[]): [number, NumberFormat][] =>
  ids.map((id) => [id, { kind }]);

/** The formats that ECMA-376 builds in, by their ids. The others among them show plain numbers. */
export const BUILT_IN_FORMATS = [
  ...idsOf("date", [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58]),
  ...idsOf("time", [18, 19, 20, 21, 45, 47]),
  ...idsOf("duration", [46]),
];

// Quoted text, something in brackets such as a colour, a character after an escape mark, or any other character.
const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|./gs;

/** Undefined for a format that shows a plain number. */
export function parseNumberFormat(formatCode: string): NumberFormat | undefined {
  const tokens: string[] = formatCode.match(TOKEN) ?? [];
  // The longer tokens may hold any letter, and say nothing of the number.
  const symbols = tokens.filter((token) => token.length === 1).join("");
  if (/[dy]|mmm/i.test(symbols)) return { kind: "date" };
  if (tokens.some((token) => /^\[(?:h+|m+|s+)\]$/i.test(token))) return { kind: "duration" };
  if (/h:m|m:s/i.test(symbols)) return { kind: "time" };
  return parseMask(tokens);
}

/** A mask, such as "B"000000 or 000-00-0000, pads a whole number or sets text around its digits. */
function parseMask(tokens: string[]): NumberFormat | undefined {
  // The first section is the one for positive numbers.
  const section = tokens.includes(";") ? tokens.slice(0, tokens.indexOf(";")) : tokens;
  const isQuantity = section.some((token) => /^(?:[.,%/?@]|e)$|[$€£]|^\[[<>=]/i.test(token));
  const pieces = section.flatMap((token): MaskPiece[] => {
    if (token === "0" || token === "#") return [{ isPadded: token === "0" }];
    return /^[[_*]/.test(token) ? [] : [{ text: token.replace(/^\\|"/g, "") }];
  });
  const hasDigit = pieces.some((piece) => "isPadded" in piece);
  return hasDigit && pieces.length > 1 && !isQuantity ? { kind: "mask", pieces } : undefined;
}

/** A whole number as its mask shows it. Places are filled from the right, and the first takes any digits left over. */
export function applyMask(number: number, pieces: MaskPiece[]): string {
  const digits = [...String(number)];
  const firstPlace = pieces.find((piece) => "isPadded" in piece);
  let shown = "";
  for (const piece of pieces.toReversed()) {
    if ("text" in piece) {
      shown = piece.text + shown;
    } else {
      const taken = digits.splice(piece === firstPlace ? 0 : -1).join("");
      shown = (taken || (piece.isPadded ? "0" : "")) + shown;
    }
  }
  return shown;
}
