// A row's key is its space's name in quotes and then its own key. LMDB's keys are short, so a long
// one is replaced by its hash and kept with the value.
import { createHash } from 'node:crypto';
import type { StoredRow } from '../storage.js';
import type { Row } from '../store.js';
import { fromWellFormed, toWellFormed } from '../format/well-formed.js';

const LONGEST_PLAIN_KEY = 256;
/** `toWellFormed` never gives a text that starts with this. */
const HASHED = '\x01#';

export const EVERY_ROW = { start: '"', end: '#' };

export function rangeOf(space: string): { start: string; end: string } {
  return { start: `"${space}"`, end: `"${space}#` };
}

export function encodeRow(space: string, key: string, value = ''): Row {
  const plainKey = toWellFormed(key);
  if (plainKey.length <= LONGEST_PLAIN_KEY) return [`"${space}"${plainKey}`, toWellFormed(value)];
  const hash = createHash('sha256').update(plainKey).digest('base64');
  return [`"${space}"${HASHED}${hash}`, JSON.stringify([key, value])];
}

export function decodeRow(storedKey: string, storedValue: string): Row {
  const key = storedKey.slice(storedKey.indexOf('"', 1) + 1);
  if (key.startsWith(HASHED)) return JSON.parse(storedValue) as Row;
  return [fromWellFormed(key), fromWellFormed(storedValue)];
}

export function decodeStoredRow(storedKey: string, storedValue: string): StoredRow {
  const [key, value] = decodeRow(storedKey, storedValue);
  return { space: storedKey.slice(1, storedKey.indexOf('"', 1)), key, value };
}
