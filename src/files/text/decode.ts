/** Bytes to text, with every line end as `\n`. */
import { concatBytes } from "./bytes";
import { detectEncoding } from "./signatures";

// Windows-1252 from 0x80 to 0x9F. Node 20's TextDecoder gives control characters for these.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const UTF8_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const NO_BYTES = new Uint8Array();
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Call with each chunk, then with none. */
type Decoder = (bytes?: Uint8Array) => string;

export function createDecoder(head: Uint8Array, onWindows1252: () => void = () => {}): Decoder {
  const encoding = detectEncoding(head);
  const decode = encoding === "utf-8" ? utf8Decoder(onWindows1252) : utf16Decoder(encoding);
  // What to skip if the next text starts with it: at first a byte-order mark, and later the second half of a CRLF.
  let skip: string | undefined = "\ufeff";
  return (bytes) => {
    let text = decode(bytes);
    if (text === "") return text;
    if (skip !== undefined && text.startsWith(skip)) text = text.slice(1);
    skip = text.endsWith("\r") ? "\n" : undefined;
    return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  };
}

export function decodeWhole(bytes: Uint8Array): string {
  const decode = createDecoder(bytes);
  return decode(bytes) + decode();
}

function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

/** A byte that is not UTF-8 is Windows-1252. Deciding byte by byte also reads two files joined end to end. */
function utf8Decoder(onWindows1252: () => void): Decoder {
  let held: Uint8Array = NO_BYTES;
  return (chunk) => {
    const all = held.length > 0 ? concatBytes([held, chunk ?? NO_BYTES]) : (chunk ?? NO_BYTES);
    const bytes = all.subarray(0, chunk ? wholeCharacters(all) : all.length);
    held = all.subarray(bytes.length);
    const text = strictUtf8(bytes);
    if (text !== undefined) return text;
    onWindows1252();
    const oneEach = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    return oneEach.replace(UTF8_OR_BYTE, (run) => {
      if (run.length > 1) return strictUtf8(Uint8Array.from(run, (char) => char.charCodeAt(0))) ?? "\ufffd";
      return WINDOWS_1252[run.charCodeAt(0) - 0x80] ?? run;
    });
  };
}

/** How many bytes a UTF-8 character has, by its first byte. */
function characterLength(firstByte: number): number {
  if (firstByte >= 0xf0) return 4;
  return firstByte >= 0xe0 ? 3 : 2;
}

/** The number of bytes, less those of a last character that the chunk cuts short. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let fromEnd = 1; fromEnd <= 3; fromEnd++) {
    const byte = bytes.at(-fromEnd);
    if (byte === undefined || byte < 0x80) break;
    const isFirstByte = byte >= 0xc0;
    if (isFirstByte) return fromEnd < characterLength(byte) ? bytes.length - fromEnd : bytes.length;
  }
  return bytes.length;
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}
