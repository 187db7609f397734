import { createHmac, randomBytes } from 'node:crypto';

/** A digest under a key of its own, so that secrets can be recognised without being kept. */
export function keyedDigest(): (...parts: string[]) => string {
  const key = randomBytes(32);
  return (...parts) => createHmac('sha256', key).update(JSON.stringify(parts)).digest('base64');
}
