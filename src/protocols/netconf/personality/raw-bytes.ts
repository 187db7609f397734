import type { OutgoingMessage } from '../../transport/index.js';

const asLatin1 = (piece: string | Uint8Array): string => Buffer.from(piece).toString('latin1');

/** The start of a UTF-8 character whose other bytes may be in the next piece. */
const OPEN_END = /[\xc2-\xf4][\x80-\xbf]{0,2}$/;

/** Sends each character that `table` lists as its bytes instead, even where XML forbids them. */
export function* withRawBytes(
  message: OutgoingMessage,
  table: Readonly<Record<string, string>>,
): Iterable<Buffer> {
  const swaps = Object.entries(table).map(
    ([character, hex]) => [asLatin1(character), asLatin1(Buffer.from(hex, 'hex'))] as const,
  );
  const swapped = (text: string): Buffer =>
    Buffer.from(
      swaps.reduce((done, [from, to]) => done.replaceAll(from, () => to), text),
      'latin1',
    );
  let held = '';
  for (const piece of typeof message === 'string' ? [message] : message) {
    const text = held + asLatin1(piece);
    held = OPEN_END.exec(text.slice(-3))?.[0] ?? '';
    if (text.length > held.length) yield swapped(text.slice(0, text.length - held.length));
  }
  if (held) yield swapped(held);
}
