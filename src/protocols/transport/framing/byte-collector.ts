const BLOCK_BYTES = 16 * 1024;
const SMALLEST_KEPT_PIECE = 4 * 1024;
const SMALLEST_ROOM = 1024 * 1024;
/** An announced size is believed once this share of it has arrived. */
const PROOF = 1 / 16;
/** For the end tags, which a client may send as a chunk of their own. */
const SPARE_BYTES = 4 * 1024;

/** Gathers the pieces of a message. Small ones are packed, so memory follows the bytes. */
export class ByteCollector {
  #pieces: Buffer[] = [];
  #block: Buffer | undefined;
  #blockUsed = 0;
  #length = 0;
  /** Holds everything so far, in place of the pieces and the block. */
  #room: Buffer | undefined;

  get length(): number {
    return this.#length;
  }

  /** Makes room for a long chunk, so that it is not held twice: in pieces and joined. */
  expect(moreBytes: number): void {
    const total = this.#length + moreBytes;
    const isWorthIt = moreBytes >= Math.max(SMALLEST_ROOM, this.#length);
    if (this.#room || !isWorthIt || this.#length < total * PROOF) return;
    const room = Buffer.allocUnsafeSlow(total + SPARE_BYTES);
    const length = this.take().copy(room);
    [this.#room, this.#length] = [room, length];
  }

  add(source: Buffer, start: number, end: number): void {
    const size = end - start;
    if (this.#room && this.#length + size > this.#room.length) this.#leaveRoom();
    if (this.#room) {
      source.copy(this.#room, this.#length, start, end);
    } else if (size >= SMALLEST_KEPT_PIECE || this.#length === 0) {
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
    this.#leaveRoom();
    this.#emptyBlock();
    const [only] = this.#pieces;
    const whole = only?.length === this.#length ? only : Buffer.concat(this.#pieces, this.#length);
    this.clear();
    return whole;
  }

  clear(): void {
    this.#pieces = [];
    this.#block = this.#room = undefined;
    this.#blockUsed = this.#length = 0;
  }

  #leaveRoom(): void {
    if (this.#room) this.#pieces = [this.#room.subarray(0, this.#length)];
    this.#room = undefined;
  }

  #emptyBlock(): void {
    if (!this.#block || this.#blockUsed === 0) return;
    this.#pieces.push(Buffer.from(this.#block.subarray(0, this.#blockUsed)));
    this.#blockUsed = 0;
  }
}
