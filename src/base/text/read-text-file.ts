import { closeSync, openSync, readSync } from 'node:fs';
import { messageOf } from '../util/message-of.js';
import { decodeText, type DecodeOptions } from './decode-text.js';
import { InputError } from './input-error.js';

export { decodeText };

export interface ReadTextOptions extends Pick<DecodeOptions, 'warn'> {
  readonly maxBytes?: number;
}

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;
const SCRATCH_BYTES = 4 * 1024 * 1024;

const REASONS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'no such file; check the path'],
  ['ENOTDIR', 'no such file; check the path'],
  ['EISDIR', 'is a folder; name a file'],
  ['EACCES', 'cannot be read; check its permissions'],
]);

/** Shared by all reads. A release has thousands of files, and a buffer each would bloat the process. */
let scratch: Buffer | undefined;

/** Reads until the end, since a pipe has no size to ask for. Undefined past `maxBytes`. */
function readUpTo(path: string, maxBytes: number): Buffer | undefined {
  const descriptor = openSync(path, 'r');
  try {
    let buffer = (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES));
    for (let total = 0; total <= maxBytes;) {
      if (total === buffer.length)
        buffer = Buffer.concat([buffer], Math.min(total * 2, maxBytes + 1));
      const length = readSync(descriptor, buffer, total, buffer.length - total, null);
      if (length === 0) return buffer.subarray(0, total);
      total += length;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** The text of a user's file, however it was saved, with line feeds as its line ends. */
export function readTextFile(path: string, options: ReadTextOptions = {}): string {
  const { maxBytes = DEFAULT_MAX_BYTES, warn } = options;
  let bytes: Buffer | undefined;
  try {
    bytes = readUpTo(path, maxBytes);
  } catch (cause) {
    const reason = REASONS.get((cause as NodeJS.ErrnoException).code);
    const message = reason ?? `cannot be read: ${messageOf(cause)}`;
    throw new InputError({ file: path, message }, { cause });
  }
  if (bytes !== undefined) return decodeText(bytes, { file: path, warn });
  const message = `is larger than the limit of ${maxBytes} bytes; split it or raise the limit`;
  throw new InputError({ file: path, message });
}
