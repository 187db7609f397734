import type { OutgoingMessage } from './message-channel.js';

export const END_OF_MESSAGE = ']]>]]>';
const END_OF_CHUNKS = '\n##\n';
const SMALLEST_FRAME = 48 * 1024;

type Part = string | Buffer;

function frame(parts: readonly Part[], chunked: boolean, isLast: boolean): Buffer {
  let size = 0;
  for (const part of parts) size += Buffer.byteLength(part);
  const header = chunked && size > 0 ? `\n#${size}\n` : '';
  const trailer = isLast ? (chunked ? END_OF_CHUNKS : END_OF_MESSAGE) : '';
  const bytes = Buffer.allocUnsafe(header.length + size + trailer.length);
  let at = bytes.write(header, 'latin1');
  for (const part of parts) {
    at += typeof part === 'string' ? bytes.write(part, at) : part.copy(bytes, at);
  }
  bytes.write(trailer, at, 'latin1');
  return bytes;
}

function endsInsideCharacter(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

/** One message as the bytes to write (RFC 6242 4). A small message is a single buffer. */
export function* frames(message: OutgoingMessage, chunked: boolean): Generator<Buffer> {
  let parts: Part[] = [];
  let text = '';
  let length = 0;
  for (const piece of typeof message === 'string' ? [message] : message) {
    if (length >= SMALLEST_FRAME && !endsInsideCharacter(text)) {
      yield frame([...parts, text], chunked, false);
      [parts, text, length] = [[], '', 0];
    }
    length += piece.length;
    if (typeof piece === 'string') {
      text += piece;
    } else {
      parts.push(text, piece);
      text = '';
    }
  }
  yield frame([...parts, text], chunked, true);
}
