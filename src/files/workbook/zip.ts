/** A zip's parts. fflate inflates them; the directory is read here, because fflate checks no checksum. */
import { buf as crc32 } from "crc-32";
import { Inflate } from "fflate";

const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
// It inflates to some ten times this, which is parsed between two pauses.
const PIECE = 1 << 13;

export class DamagedWorkbook extends Error {}

export interface Part {
  size: number;
  /** Throws after the last piece if the checksum fails. */
  pieces(): Generator<Uint8Array>;
}

/** Producers differ in letter case, slashes and escapes, and the format says that none of those count. */
export function partName(path: string): string {
  const steps: string[] = [];
  for (const step of path
    .replace(/%([2-7][0-9a-f])/gi, decodeURIComponent)
    .toLowerCase()
    .split(/[\\/]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

function* unpacked(packed: Uint8Array, method: number, size: number, checksum: number): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const inflate = new Inflate((piece) => ready.push(piece));
  let [sum, length] = [0, 0];
  for (let at = 0; at < packed.length && length <= size; at += PIECE) {
    const piece = packed.subarray(at, at + PIECE);
    try {
      if (method === STORED) ready.push(piece);
      else inflate.push(piece, at + PIECE >= packed.length);
    } catch {
      throw new DamagedWorkbook();
    }
    for (const each of ready.splice(0)) {
      [sum, length] = [crc32(each, sum), length + each.length];
      yield each;
    }
  }
  if (sum >>> 0 !== checksum || length !== size) throw new DamagedWorkbook("its checksum fails");
}

export function readZip(zip: Uint8Array): Map<string, Part> {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const number = (at: number, bytes: 2 | 4 | 8): number => {
    if (at < 0 || at + bytes > zip.length) throw new DamagedWorkbook();
    return bytes === 2
      ? view.getUint16(at, true)
      : bytes === 4
        ? view.getUint32(at, true)
        : Number(view.getBigUint64(at, true));
  };
  let end = zip.length - 22;
  while (number(end, 4) !== END_OF_DIRECTORY) end--;
  const isZip64 = end >= 20 && number(end - 20, 4) === ZIP64_LOCATOR;
  const parts = new Map<string, Part>();
  let at = isZip64 ? number(number(end - 12, 8) + 48, 8) : number(end + 16, 4);
  while (number(at, 4) === DIRECTORY_ENTRY) {
    const [method, checksum] = [number(at + 10, 2), number(at + 16, 4)];
    const extras = at + 46 + number(at + 28, 2);
    // In a Zip64 entry, the figures that are too large follow in order, in the extra field numbered 1.
    let large = extras;
    const figure = (place: number): number => {
      if (number(place, 4) !== IN_ZIP64) return number(place, 4);
      if (large === extras) {
        while (number(large, 2) !== 1) large += 4 + number(large + 2, 2);
        large += 4;
      }
      large += 8;
      return number(large - 8, 8);
    };
    const [size, packedSize, header] = [figure(at + 24), figure(at + 20), figure(at + 42)];
    const pieces = (): Generator<Uint8Array> => {
      const start = header + 30 + number(header + 26, 2) + number(header + 28, 2);
      return unpacked(zip.subarray(start, start + packedSize), method, size, checksum);
    };
    parts.set(partName(new TextDecoder().decode(zip.subarray(at + 46, extras))), { size, pieces });
    at = extras + number(at + 30, 2) + number(at + 32, 2);
  }
  return parts;
}
