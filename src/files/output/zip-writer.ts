/**
 * Streams a zip archive, as PKWARE's APPNOTE lays it out. fflate compresses the parts, but its own Zip is not used: it gives
 * a part different flags in its two headers, which the standard for workbooks (ECMA-376, part 2) forbids.
 */

import { buf as crc32 } from "crc-32";
import { Deflate, deflateSync, strToU8 } from "fflate";
import { ApplyDateError } from "../../support/errors";
import { concatBytes } from "../text/bytes";

const SIGNATURES = { localHeader: 0x04034b50, descriptor: 0x08074b50, directoryEntry: 0x02014b50, end: 0x06054b50 };
const ZIP_VERSION = 20;
const DEFLATED = 8;
// The flag for a part whose checksum and sizes follow its data, because they were not known when it began.
const SIZES_FOLLOW = 8;
// Every part is dated January 1, 1980, the earliest that a zip can hold, so the same results give the same file.
const DOS_DATE = (1 << 5) | 1;
const MAX_SIZE = 0xffff_fffe;
const QUICK = { level: 2 } as const;

interface PartInfo {
  name: Uint8Array;
  flags: number;
  checksum: number;
  packedSize: number;
  size: number;
  /** Where its local header starts. */
  offset: number;
}

const u16 = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];
const checksumAndSizes = ({ checksum, packedSize, size }: PartInfo): number[] =>
  [checksum, packedSize, size].flatMap(u32);

/** What a part's local header and its entry in the directory both hold. The zeros are its time, and no extra field. */
function commonHeader(part: PartInfo): number[] {
  const format = [ZIP_VERSION, part.flags, DEFLATED, 0, DOS_DATE].flatMap(u16);
  return [...format, ...checksumAndSizes(part), ...u16(part.name.length), ...u16(0)];
}

function directoryEntry(part: PartInfo): number[] {
  const noCommentOrAttributes: number[] = Array(10).fill(0);
  const start = [...u32(SIGNATURES.directoryEntry), ...u16(ZIP_VERSION)];
  return [...start, ...commonHeader(part), ...noCommentOrAttributes, ...u32(part.offset), ...part.name];
}

export class ZipWriter {
  private readonly parts: PartInfo[] = [];
  private readonly ready: Uint8Array[] = [];
  private length = 0;

  addPart(name: string, bytes: Uint8Array): void {
    const packed = deflateSync(bytes, QUICK);
    this.startPart(name, { flags: 0, checksum: crc32(bytes), packedSize: packed.length, size: bytes.length });
    this.write(packed);
  }

  /** Gives the function that takes the part's bytes, a piece at a time. The last piece ends the archive. */
  startLastPart(name: string): (bytes: Uint8Array, isLast: boolean) => void {
    const part = this.startPart(name, { flags: SIZES_FOLLOW, checksum: 0, packedSize: 0, size: 0 });
    const deflate = new Deflate(QUICK, (packed) => {
      part.packedSize += packed.length;
      this.write(packed);
    });
    return (bytes, isLast) => {
      part.checksum = crc32(bytes, part.checksum);
      part.size += bytes.length;
      if (part.size > MAX_SIZE)
        throw new ApplyDateError("output", "The workbook would unpack to over 4 GB. Write a .csv.");
      deflate.push(bytes, isLast);
      if (!isLast) return;
      this.write([...u32(SIGNATURES.descriptor), ...checksumAndSizes(part)]);
      this.writeDirectory();
    };
  }

  /** The bytes that were written since the last call. */
  take(): Uint8Array {
    return concatBytes(this.ready.splice(0));
  }

  private startPart(name: string, known: Omit<PartInfo, "name" | "offset">): PartInfo {
    const part = { ...known, name: strToU8(name), offset: this.length };
    this.parts.push(part);
    this.write([...u32(SIGNATURES.localHeader), ...commonHeader(part), ...part.name]);
    return part;
  }

  private writeDirectory(): void {
    const offset = this.length;
    const directory = this.parts.flatMap(directoryEntry);
    // The zeros are disk numbers, and the length of a comment.
    const counts = [0, 0, this.parts.length, this.parts.length].flatMap(u16);
    this.write([...directory, ...u32(SIGNATURES.end), ...counts, ...u32(directory.length), ...u32(offset), ...u16(0)]);
  }

  private write(bytes: ArrayLike<number>): void {
    this.ready.push(new Uint8Array(bytes));
    this.length += bytes.length;
  }
}
