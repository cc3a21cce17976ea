const MAX_BYTES_PER_CHARACTER = 3;
// Small enough to encode while its pieces are still in the processor's cache.
const ENCODE_AT = 8192;

/** Gathers text as UTF-8 in one buffer that is used again and again. */
export class PendingBytes {
  private text = "";
  private bytes = Buffer.alloc(0);
  private length = 0;

  add(text: string): void {
    this.text += text;
    if (this.text.length > ENCODE_AT) this.encode();
  }

  /** Good until the next `add`. */
  take(): Buffer {
    this.encode();
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  private encode(): void {
    const most = this.length + this.text.length * MAX_BYTES_PER_CHARACTER;
    if (most > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * most);
    this.length += this.bytes.write(this.text, this.length);
    this.text = "";
  }
}
