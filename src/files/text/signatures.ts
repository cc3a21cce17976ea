/** What a file is, by its first bytes. */

const SIGNATURES: [hex: string, what: string][] = [
  ["d0cf11e0", "an old .xls or a password-protected Office file. Save it as .xlsx or CSV, with no password"],
  ["25504446", "a PDF. Export the data itself from the system that made it"],
  ["1f8b", "gzip-compressed. Unpack it first"],
  ["89504e47", "a PNG picture"],
  ["ffd8ff", "a JPEG picture"],
  ["7b5c727466", "rich text (RTF). Save it as plain text"],
  ["fffe0000", "UTF-32 text. Save it as UTF-8"],
  ["0000feff", "UTF-32 text. Save it as UTF-8"],
];

const hexOf = (head: Uint8Array, count: number): string =>
  Array.from(head.subarray(0, count), (byte) => byte.toString(16).padStart(2, "0")).join("");

export const isZip = (head: Uint8Array): boolean => hexOf(head, 4) === "504b0304";

export function detectEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const mark = hexOf(head, 2);
  if (mark === "fffe") return "utf-16le";
  if (mark === "feff") return "utf-16be";
  // With no mark, UTF-16 shows as a zero beside most letters, always on the same side.
  const sample = head.subarray(0, 256);
  const zeros = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const even = zeros(0);
  const odd = zeros(1);
  if (Math.max(even, odd) < sample.length / 3 || Math.min(even, odd) > sample.length / 20) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Words that complete "FILE is ...", when it is not text that we can read. */
export function detectBinaryFormat(head: Uint8Array): string | undefined {
  const start = hexOf(head, 8);
  const known = SIGNATURES.find(([hex]) => start.startsWith(hex));
  if (known) return known[1];
  if (isZip(head)) return "a workbook or a zip archive, not text";
  return detectEncoding(head) === "utf-8" && head.subarray(0, 8).includes(0) ? "binary data, not text" : undefined;
}
