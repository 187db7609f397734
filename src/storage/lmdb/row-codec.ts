// A row's key is the length of its space's name, that name, and its own key. LMDB's keys are
// short, so a long one is replaced by its hash and kept in front of the value.
import { createHash } from 'node:crypto';
import type { StoredRow } from '../storage.js';
import { bytesToText, textToBytes } from '../text-bytes.js';

export const LONGEST_PLAIN_KEY = 400;

const HASHED = 0xfe;
const PAST_EVERY_KEY = 0xff;
const LENGTH_BYTES = 4;

export function spacePrefix(space: string): Buffer {
  const name = textToBytes(space);
  const prefix = Buffer.concat([Buffer.of(0), name]);
  prefix.writeUInt8(name.length);
  return prefix;
}

export function rangeOf(space: string): { start: Buffer; end: Buffer } {
  const start = spacePrefix(space);
  return { start, end: Buffer.concat([start, Buffer.of(PAST_EVERY_KEY)]) };
}

export function encodeKey(prefix: Buffer, key: Buffer): Buffer {
  if (key.length <= LONGEST_PLAIN_KEY) return Buffer.concat([prefix, key]);
  return Buffer.concat([prefix, Buffer.of(HASHED), createHash('sha256').update(key).digest()]);
}

export function encodeValue(key: Buffer, value: string): Buffer {
  if (key.length <= LONGEST_PLAIN_KEY) return textToBytes(value);
  const bytes = Buffer.concat([Buffer.alloc(LENGTH_BYTES), key, textToBytes(value)]);
  bytes.writeUInt32BE(key.length);
  return bytes;
}

export function decodeRow(key: Buffer, value: Buffer): [key: string, value: string] {
  const keyStart = 1 + key.readUInt8();
  if (key[keyStart] !== HASHED) return [bytesToText(key, keyStart), bytesToText(value)];
  const valueStart = LENGTH_BYTES + value.readUInt32BE();
  return [bytesToText(value, LENGTH_BYTES, valueStart), bytesToText(value, valueStart)];
}

export function decodeStoredRow(keyBytes: Buffer, valueBytes: Buffer): StoredRow {
  const [key, value] = decodeRow(keyBytes, valueBytes);
  return { space: bytesToText(keyBytes, 1, 1 + keyBytes.readUInt8()), key, value };
}
