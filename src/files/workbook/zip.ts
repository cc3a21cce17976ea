/** Opens a zip archive. fflate inflates its parts, but the directory is read here, because fflate checks no checksum. */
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
  let sum = 0;
  let length = 0;
  for (let offset = 0; offset < packed.length && length <= size; offset += PIECE) {
    const piece = packed.subarray(offset, offset + PIECE);
    try {
      if (method === STORED) ready.push(piece);
      else inflate.push(piece, offset + PIECE >= packed.length);
    } catch {
      throw new DamagedWorkbook();
    }
    for (const each of ready.splice(0)) {
      sum = crc32(each, sum);
      length += each.length;
      yield each;
    }
  }
  if (sum >>> 0 !== checksum || length !== size) throw new DamagedWorkbook("its checksum fails");
}

// Byte offsets within each of a zip's records, from PKWARE's APPNOTE. `length` is that of the fixed part.
const END_RECORD = { directoryOffset: 16, length: 22 };
const ZIP64_LOCATOR_RECORD = { endRecordOffset: 8, length: 20 };
const ZIP64_END_RECORD = { directoryOffset: 48 };
const DIRECTORY_RECORD = {
  method: 10,
  checksum: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  headerOffset: 42,
  length: 46,
};
const LOCAL_HEADER = { nameLength: 26, extraLength: 28, length: 30 };
const EXTRA_FIELD = { dataLength: 2, length: 4 };
const ZIP64_EXTRA_ID = 1;

/** Reads a little-endian number. A read outside the file means that the file is damaged. */
type ReadNumber = (offset: number, bytes: 2 | 4 | 8) => number;

function numberReader(zip: Uint8Array): ReadNumber {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  return (offset, bytes) => {
    if (offset < 0 || offset + bytes > zip.length) throw new DamagedWorkbook();
    if (bytes === 2) return view.getUint16(offset, true);
    return bytes === 4 ? view.getUint32(offset, true) : Number(view.getBigUint64(offset, true));
  };
}

function findDirectory(zipLength: number, read: ReadNumber): number {
  // A comment of any length may follow the end record, so it is searched for backwards.
  let end = zipLength - END_RECORD.length;
  while (read(end, 4) !== END_OF_DIRECTORY) end--;
  const locator = end - ZIP64_LOCATOR_RECORD.length;
  if (locator < 0 || read(locator, 4) !== ZIP64_LOCATOR) return read(end + END_RECORD.directoryOffset, 4);
  const zip64End = read(locator + ZIP64_LOCATOR_RECORD.endRecordOffset, 8);
  return read(zip64End + ZIP64_END_RECORD.directoryOffset, 8);
}

/** A figure too large for four bytes is marked as such, and stands in the Zip64 extra field, in this order. */
function readSizesAndOffset(record: number, extraFields: number, read: ReadNumber) {
  const figures = {
    size: read(record + DIRECTORY_RECORD.size, 4),
    packedSize: read(record + DIRECTORY_RECORD.packedSize, 4),
    headerOffset: read(record + DIRECTORY_RECORD.headerOffset, 4),
  };
  const tooLarge = (["size", "packedSize", "headerOffset"] as const).filter((name) => figures[name] === IN_ZIP64);
  if (tooLarge.length === 0) return figures;
  let field = extraFields;
  while (read(field, 2) !== ZIP64_EXTRA_ID) field += EXTRA_FIELD.length + read(field + EXTRA_FIELD.dataLength, 2);
  for (const [index, name] of tooLarge.entries()) figures[name] = read(field + EXTRA_FIELD.length + 8 * index, 8);
  return figures;
}

/** The archive's parts, by name. Each is inflated only when it is read. */
export function readZip(zip: Uint8Array): Map<string, Part> {
  const read = numberReader(zip);
  const parts = new Map<string, Part>();
  let record = findDirectory(zip.length, read);
  while (read(record, 4) === DIRECTORY_ENTRY) {
    const method = read(record + DIRECTORY_RECORD.method, 2);
    const checksum = read(record + DIRECTORY_RECORD.checksum, 4);
    const nameStart = record + DIRECTORY_RECORD.length;
    const nameEnd = nameStart + read(record + DIRECTORY_RECORD.nameLength, 2);
    const { size, packedSize, headerOffset } = readSizesAndOffset(record, nameEnd, read);
    function pieces(): Generator<Uint8Array> {
      const nameLength = read(headerOffset + LOCAL_HEADER.nameLength, 2);
      const start = headerOffset + LOCAL_HEADER.length + nameLength + read(headerOffset + LOCAL_HEADER.extraLength, 2);
      return unpacked(zip.subarray(start, start + packedSize), method, size, checksum);
    }
    parts.set(partName(new TextDecoder().decode(zip.subarray(nameStart, nameEnd))), { size, pieces });
    record =
      nameEnd + read(record + DIRECTORY_RECORD.extraLength, 2) + read(record + DIRECTORY_RECORD.commentLength, 2);
  }
  return parts;
}
