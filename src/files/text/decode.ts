/** Bytes to text, with every line end as `\n`. */
import { decode as decodeWindows1252 } from "windows-1252";
import { concatBytes } from "./bytes";
import { detectEncoding } from "./signatures";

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

/**
 * A byte that is not UTF-8 is Windows-1252. No library decides that byte by byte, which is what reads two files that
 * were joined end to end.
 */
function utf8Decoder(onWindows1252: () => void): Decoder {
  let held: Uint8Array = NO_BYTES;
  return (chunk) => {
    const all = held.length > 0 ? concatBytes([held, chunk ?? NO_BYTES]) : (chunk ?? NO_BYTES);
    // The chunk may end inside a character, so a last one that is not ASCII waits for the next chunk.
    const lastStart = all.findLastIndex((byte) => byte >= 0xc0 || byte < 0x80);
    const mayGoOn = chunk && (all[lastStart] ?? 0) >= 0xc0 && all.length - lastStart < 4;
    const bytes = mayGoOn ? all.subarray(0, lastStart) : all;
    held = all.subarray(bytes.length);
    const text = strictUtf8(bytes);
    if (text !== undefined) return text;
    onWindows1252();
    const oneEach = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
    return oneEach.replace(UTF8_OR_BYTE, (run) => {
      // Node 20's own TextDecoder takes Windows-1252 for Latin-1.
      if (run.length === 1) return decodeWindows1252(run);
      return strictUtf8(Uint8Array.from(run, (char) => char.charCodeAt(0))) ?? "\ufffd";
    });
  };
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}
