import { isAscii, isUtf8 } from 'node:buffer';
import type { Paced } from '../../work/work.js';
import type { Lexer } from './lexer.js';

/** V8 maps fresh memory for each string that is much longer, which is slow. */
const BLOCK_BYTES = 64 * 1024;
const LONGEST_CHARACTER = 4;

/** Over bytes read as Latin-1: the control codes, U+FFFE and U+FFFF (XML 1.0 section 2.2). */
const ILLEGAL = /[^\t\n\r\x20-\xff]|\xef\xbf[\xbe\xbf]/;
/** The same for ASCII, and faster. */
const ILLEGAL_ASCII = /[^\t\n\r\x20-\xff]/;

function firstBadLine(block: Buffer): number {
  for (let start = 0; ;) {
    const end = block.indexOf('\n', start) + 1;
    if (end === 0 || !isUtf8(block.subarray(start, end))) return start;
    start = end;
  }
}

/** Refuses bytes that are not UTF-8, and characters that XML does not allow. */
export function* checkCharacters(lexer: Lexer): Paced<void> {
  for (let start = 0, end; start < lexer.bytes.length; start = end) {
    if (start > 0) yield;
    end = start + BLOCK_BYTES;
    while (!lexer.canCutAt(end) && end < start + BLOCK_BYTES + LONGEST_CHARACTER) end++;
    const block = lexer.bytes.subarray(start, end);
    if (!isUtf8(block)) lexer.fail('the XML is not valid UTF-8', start + firstBadLine(block));
    const illegal = (isAscii(block) ? ILLEGAL_ASCII : ILLEGAL).exec(block.toString('latin1'));
    if (illegal === null) continue;
    const hex = Buffer.from(illegal[0], 'latin1').toString().charCodeAt(0).toString(16);
    const character = `U+${hex.toUpperCase().padStart(4, '0')}`;
    lexer.fail(`XML does not allow the character ${character}; remove it`, start + illegal.index);
  }
}
