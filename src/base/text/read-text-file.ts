import { closeSync, openSync, readSync } from 'node:fs';
import { messageOf } from '../util/message-of.js';
import { decodeText, type DecodeOptions } from './decode-text.js';
import { InputError } from './input-error.js';

export { decodeText };

export interface ReadTextOptions extends Pick<DecodeOptions, 'warn'> {
  readonly maxBytes?: number;
}

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;
const BLOCK_BYTES = 256 * 1024;

const REASONS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'no such file; check the path'],
  ['ENOTDIR', 'no such file; check the path'],
  ['EISDIR', 'is a folder; name a file'],
  ['EACCES', 'cannot be read; check its permissions'],
]);

/** Reads in blocks, since a pipe has no size to ask for. Undefined past `maxBytes`. */
function readUpTo(path: string, maxBytes: number): Buffer | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    const blocks: Buffer[] = [];
    for (let total = 0; total <= maxBytes;) {
      const length = readSync(descriptor, block);
      if (length === 0) return Buffer.concat(blocks);
      blocks.push(Buffer.from(block.subarray(0, length)));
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
