import { SaxesParser } from "saxes";
import { detectEncoding } from "../text/signatures";
import { DamagedWorkbook, type Part } from "./zip";

export interface XmlHandlers {
  /** Tags and attributes come without their namespace prefixes. */
  open?(tag: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

function decoderFor(head: Uint8Array): TextDecoder {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']((?!utf)[\w-]+)/i.exec(
    new TextDecoder().decode(head.subarray(0, 100)),
  );
  try {
    return new TextDecoder(declared?.[1] ?? detectEncoding(head));
  } catch {
    throw new DamagedWorkbook();
  }
}

export function* textsOf(part: Part): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const bytes of part.pieces()) {
    if (bytes.length > 0) decoder ??= decoderFor(bytes);
    yield decoder?.decode(bytes, { stream: true }) ?? "";
  }
}

/** Reads a part of a workbook, pausing after each piece so that a caller can pass on what it has gathered. */
export function* readXml(part: Part | undefined, { open, text, close }: XmlHandlers): Generator<void> {
  if (!part) return;
  const parser = new SaxesParser({ position: false, xmlns: false });
  parser.on("opentag", ({ name: tag, attributes }) =>
    open?.(local(tag), (name) => {
      if (name in attributes) return attributes[name];
      for (const key in attributes) if (local(key) === name && !key.startsWith("xmlns")) return attributes[key];
      return undefined;
    }),
  );
  if (text) for (const event of ["text", "cdata"] as const) parser.on(event, text);
  parser.on("closetag", ({ name }) => close?.(local(name)));
  parser.on("error", () => {
    throw new DamagedWorkbook();
  });
  for (const piece of textsOf(part)) {
    parser.write(piece);
    yield;
  }
  parser.close();
}

/** Gathers a shared or an inline text: its runs, without their phonetic guides. */
export class RichText implements XmlHandlers {
  private gathered: string | undefined;
  private inText = false;
  private inPhonetic = false;

  open(tag: string): void {
    this.inPhonetic ||= tag === "rPh";
    this.inText = tag === "t" && !this.inPhonetic;
    if (this.inText) this.gathered ??= "";
  }

  text(piece: string): void {
    if (this.inText) this.gathered += piece;
  }

  close(tag: string): void {
    this.inText = false;
    if (tag === "rPh") this.inPhonetic = false;
  }

  /** Undefined when there was no text since the last call. */
  take(): string | undefined {
    const { gathered } = this;
    this.gathered = undefined;
    return gathered && unescaped(gathered);
  }
}

/** Excel writes a control character as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
