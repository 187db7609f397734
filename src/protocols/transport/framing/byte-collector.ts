const BLOCK_BYTES = 16 * 1024;
const SMALLEST_KEPT_PIECE = 4 * 1024;

/** Gathers the pieces of a message. Small ones are packed, so memory follows the bytes. */
export class ByteCollector {
  #pieces: Buffer[] = [];
  #block: Buffer | undefined;
  #blockUsed = 0;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  add(source: Buffer, start: number, end: number): void {
    const size = end - start;
    if (size >= SMALLEST_KEPT_PIECE || this.#length === 0) {
      this.#emptyBlock();
      if (size > 0) this.#pieces.push(source.subarray(start, end));
    } else {
      if (this.#blockUsed + size > BLOCK_BYTES) this.#emptyBlock();
      this.#block ??= Buffer.allocUnsafeSlow(BLOCK_BYTES);
      this.#blockUsed += source.copy(this.#block, this.#blockUsed, start, end);
    }
    this.#length += size;
  }

  /** Everything added since the last call. */
  take(): Buffer {
    this.#emptyBlock();
    const [only] = this.#pieces;
    const whole = only?.length === this.#length ? only : Buffer.concat(this.#pieces, this.#length);
    this.clear();
    return whole;
  }

  clear(): void {
    this.#pieces = [];
    this.#block = undefined;
    this.#blockUsed = this.#length = 0;
  }

  #emptyBlock(): void {
    if (!this.#block || this.#blockUsed === 0) return;
    this.#pieces.push(Buffer.from(this.#block.subarray(0, this.#blockUsed)));
    this.#blockUsed = 0;
  }
}
