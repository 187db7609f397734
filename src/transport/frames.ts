export const END_OF_MESSAGE = ']]>]]>';
const END_OF_CHUNKS = '\n##\n';
const SMALLEST_FRAME = 48 * 1024;

function frame(text: string, chunked: boolean, isLast: boolean): Buffer {
  const size = Buffer.byteLength(text);
  const header = chunked && size > 0 ? `\n#${size}\n` : '';
  const trailer = isLast ? (chunked ? END_OF_CHUNKS : END_OF_MESSAGE) : '';
  const bytes = Buffer.allocUnsafe(header.length + size + trailer.length);
  bytes.write(header, 'latin1');
  bytes.write(text, header.length);
  bytes.write(trailer, header.length + size, 'latin1');
  return bytes;
}

function endsInsideCharacter(text: string): boolean {
  return (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
}

/** One message as the bytes to write (RFC 6242 4). A small message is a single buffer. */
export function* frames(message: string | Iterable<string>, chunked: boolean): Generator<Buffer> {
  let gathered = '';
  for (const piece of typeof message === 'string' ? [message] : message) {
    if (gathered.length >= SMALLEST_FRAME && !endsInsideCharacter(gathered)) {
      yield frame(gathered, chunked, false);
      gathered = '';
    }
    gathered += piece;
  }
  yield frame(gathered, chunked, true);
}
