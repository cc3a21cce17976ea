import { Parser } from "saxen";

const PIECE = 1 << 17;

export class DamagedWorkbook extends Error {}

interface XmlHandlers {
  /** Tags and attributes come without their namespace prefixes. */
  open?(tag: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Reads a part of a workbook, pausing after each piece so that a caller can pass on what it has gathered. */
export function* readXmlInPieces(bytes: Uint8Array, { open, text, close }: XmlHandlers): Generator<void> {
  const parser = new Parser();
  parser.on("openTag", (tag, attributes, decode) =>
    open?.(local(tag), (name) => {
      const all = attributes();
      const value = all[name] ?? Object.entries(all).find(([key]) => local(key) === name)?.[1];
      return value && decode(value);
    }),
  );
  parser.on("text", (value, decode) => text?.(decode(value)));
  parser.on("cdata", (value) => text?.(value));
  parser.on("closeTag", (tag) => close?.(local(tag)));
  parser.on("error", () => {
    throw new DamagedWorkbook();
  });
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += PIECE) {
    parser.write(decoder.decode(bytes.subarray(at, at + PIECE), { stream: true }));
    yield;
  }
  parser.end();
}

export function readXml(bytes: Uint8Array | undefined, handlers: XmlHandlers): void {
  if (bytes) Array.from(readXmlInPieces(bytes, handlers));
}
