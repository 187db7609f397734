// A row's checksum is the XXH64 of its key and then its value. It is stored after the value, in hex.
import xxhash from 'xxhash-wasm';

export const CHECKSUM_LENGTH = 16;

/** The hasher's memory grows to its largest input and stays, so a large row goes in by pieces. */
const LARGEST_PIECE = 1 << 18;
const HALF = CHECKSUM_LENGTH / 2;
const HEX_DIGITS = new Int8Array(256).fill(-1);
for (let digit = 0; digit < 16; digit++) HEX_DIGITS[digit.toString(16).charCodeAt(0)] = digit;

const hasher = await xxhash();
const halves = new DataView(new ArrayBuffer(8));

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

export function checksumOf(key: string, value: string): string {
  const row = key + value;
  const hash = row.length <= LARGEST_PIECE ? hasher.h64(row) : hashBytes(Buffer.from(row));
  return hash.toString(16).padStart(CHECKSUM_LENGTH, '0');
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
