// A row's checksum is the XXH64 of its key and then its value. It is stored after the value, in hex.
import xxhash from 'xxhash-wasm';

export const CHECKSUM_LENGTH = 16;

/** The hasher's memory grows to its largest input and stays, so a large row goes in by pieces. */
const LARGEST_PIECE = 1 << 18;
/** Enough for a piece of a patch. A larger row gets memory of its own. */
const LARGEST_SCRATCH = 1 << 23;
const HALF = CHECKSUM_LENGTH / 2;
const DIGITS = '0123456789abcdef';
const HEX_DIGITS = new Int8Array(256).fill(-1);
for (let digit = 0; digit < 16; digit++) HEX_DIGITS[DIGITS.charCodeAt(digit)] = digit;

const hasher = await xxhash();
const halves = new DataView(new ArrayBuffer(8));
/** Rows are encoded here, so that a large write leaves little for the garbage collector. */
let scratch = Buffer.allocUnsafeSlow(1 << 14);

function hashBytes(bytes: Uint8Array): bigint {
  if (bytes.length <= LARGEST_PIECE) return hasher.h64Raw(bytes);
  const hash = hasher.create64();
  for (let start = 0; start < bytes.length; start += LARGEST_PIECE) {
    hash.update(bytes.subarray(start, start + LARGEST_PIECE));
  }
  return hash.digest();
}

const hex = (half: number): string => (half >>> 0).toString(16).padStart(HALF, '0');

/** NaN unless the eight bytes at `start` are lower-case hex digits. */
function halfAt(bytes: Uint8Array, start: number): number {
  let [half, allDigits] = [0, 0];
  for (let at = start; at < start + HALF; at++) {
    const digit = HEX_DIGITS[bytes[at] as number] as number;
    half = (half << 4) | digit;
    allDigits |= digit;
  }
  return allDigits < 0 ? NaN : half;
}

function roomFor(key: string, value: string): Buffer {
  // A character takes three bytes at most.
  if (3 * (key.length + value.length) + CHECKSUM_LENGTH <= scratch.length) return scratch;
  const length = Buffer.byteLength(key) + Buffer.byteLength(value) + CHECKSUM_LENGTH;
  if (length > LARGEST_SCRATCH) return Buffer.allocUnsafeSlow(length);
  if (length > scratch.length) scratch = Buffer.allocUnsafeSlow(2 ** Math.ceil(Math.log2(length)));
  return scratch;
}

/** The bytes of `value` and then of the row's checksum. They are valid until the next call. */
export function withChecksum(key: string, value: string): Uint8Array {
  const bytes = roomFor(key, value);
  const keyEnd = bytes.write(key);
  let end = keyEnd + bytes.write(value, keyEnd);
  halves.setBigUint64(0, hashBytes(new Uint8Array(bytes.buffer, 0, end)));
  for (let at = 0; at < halves.byteLength; at++) {
    bytes[end++] = DIGITS.charCodeAt(halves.getUint8(at) >> 4);
    bytes[end++] = DIGITS.charCodeAt(halves.getUint8(at) & 15);
  }
  return new Uint8Array(bytes.buffer, keyEnd, end - keyEnd);
}

export function checksumOf(key: string, value: string): string {
  return String.fromCharCode(...withChecksum(key, value).subarray(-CHECKSUM_LENGTH));
}

/** Whether the bytes from `start` to `end` are a key, a value, and the checksum of the two. */
export function endsInItsChecksum(bytes: Uint8Array, start: number, end: number): boolean {
  const length = end - CHECKSUM_LENGTH - start;
  if (length < 0) return false;
  halves.setBigUint64(0, hashBytes(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length)));
  return (
    halves.getInt32(0) === halfAt(bytes, end - CHECKSUM_LENGTH) &&
    halves.getInt32(4) === halfAt(bytes, end - HALF)
  );
}

/**
 * The number of rows in a tree and the XOR of their checksums. It shows a row that is lost, or an
 * old one that has come back, and a write keeps it current by looking at only the rows it changes.
 */
export class Digest {
  #rows = 0;
  #high = 0;
  #low = 0;

  /** A tree that has never had a row has no stored digest. */
  static parse(stored: string | undefined): Digest {
    const digest = new Digest();
    if (stored === undefined) return digest;
    digest.#toggle(Buffer.from(stored), CHECKSUM_LENGTH);
    digest.#rows = Number(stored.slice(CHECKSUM_LENGTH));
    return digest;
  }

  /** Counts the row whose checksum ends at `end`. */
  add(bytes: Uint8Array, end: number): void {
    this.#rows++;
    this.#toggle(bytes, end);
  }

  remove(bytes: Uint8Array, end: number): void {
    this.#rows--;
    this.#toggle(bytes, end);
  }

  toString(): string {
    return `${hex(this.#high)}${hex(this.#low)} ${this.#rows}`;
  }

  #toggle(bytes: Uint8Array, end: number): void {
    this.#high ^= halfAt(bytes, end - CHECKSUM_LENGTH);
    this.#low ^= halfAt(bytes, end - HALF);
  }
}
