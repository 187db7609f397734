export interface Token {
  readonly kind: 'name' | 'number' | 'text' | 'hex' | 'binary' | 'symbol' | 'end';
  readonly text: string;
  readonly line: number;
}

const BLANKS = /[\s\p{Cc}\u200b]+/uy;
// A dot is part of a name such as `ieee802.1x`, but not of `iso.3` or `IF-MIB.ifIndex`.
const WORD = /-?\d+(?![\w])(?!-[A-Za-z])|\w(?:[\w-]*\w)?(?:(?<=\d)\.\d{1,4}[A-Za-z]\w*)?/y;
const SYMBOL = /::=|\.\.|[^]/uy;
const DIGIT_STRING = /['‘’]([\s\w]{0,4096})['‘’]([HhBb])\b/y;
const QUOTE_MARK = /["“”]/;
const PROSE_CLAUSES = new Set(['DESCRIPTION', 'REFERENCE', 'CONTACT-INFO', 'ORGANIZATION']);
const AFTER_PROSE =
  /^[\s,;.]*(?:$|--|::=|(?:DESCRIPTION|REFERENCE|CONTACT-INFO|ORGANIZATION|REVISION|LAST-UPDATED|SYNTAX|STATUS|UNITS|INDEX|AUGMENTS|DEFVAL|DISPLAY-HINT|(?:MAX-)?ACCESS|OBJECTS?|VARIABLES|GROUP|MODULE|SUPPORTS|VARIATION)\b)/;

// ASN.1 ends a comment at the next `--`, but authors draw lines with dashes and write asides.
// So the comment ends there only if what follows reads as SMI.
const CLOSED_COMMENT =
  /^--[^-](?:[^-]|-(?!-))*--(?=\s*(?:::=|[{}]|\(\s*(?:SIZE|-?\d+\s*\.\.)|[a-z][\w-]*\s*\(-?\d+\)\s*(?:[,}]|--|$)|[a-z][\w-]*\s+OBJECT[ -](?:IDENTIFIER|TYPE)|(?:SYNTAX|MAX-ACCESS|ACCESS|STATUS)\s+[\w-]+\s*$))/;
const LONGEST_CLOSED_COMMENT = 400;
const MOST_INNER_QUOTES = 200;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}

function endOfComment(text: string, start: number): number {
  const [firstLine = ''] = text.slice(start, start + LONGEST_CLOSED_COMMENT).split('\n', 1);
  const closed = CLOSED_COMMENT.exec(firstLine);
  if (closed) return start + closed[0].length;
  const end = text.indexOf('\n', start);
  return end < 0 ? text.length : end;
}

/** Prose often holds quotation marks, so it ends at the one that a clause follows. */
function endOfProse(text: string, firstQuote: number): number {
  let quote = firstQuote;
  for (let inner = 0; inner < MOST_INNER_QUOTES; inner++) {
    if (AFTER_PROSE.test(text.slice(quote + 1, quote + 200))) return quote;
    const next = text.indexOf('"', quote + 1);
    if (next < 0 || text.slice(quote, next).includes('::=')) break;
    quote = next;
  }
  return firstQuote;
}

function endOfText(text: string, start: number, isProse: boolean): number {
  const quote =
    text[start] === '"' ? text.indexOf('"', start + 1) : matchAt(/["”]/g, text, start + 1)?.index;
  if (quote === undefined || quote < 0) return text.length;
  return isProse ? endOfProse(text, quote) : quote;
}

type Piece = [end: number, kind?: Token['kind'], text?: string];

function pieceAt(text: string, at: number, previous: Token | undefined): Piece {
  const blanks = matchAt(BLANKS, text, at);
  if (blanks) return [at + blanks[0].length];
  if (text.startsWith('--', at)) return [endOfComment(text, at)];
  if (QUOTE_MARK.test(text.charAt(at))) {
    const end = endOfText(text, at, PROSE_CLAUSES.has(previous?.text ?? ''));
    return [end + 1, 'text', text.slice(at + 1, end)];
  }
  const [quoted, digits = '', radix = ''] = matchAt(DIGIT_STRING, text, at) ?? [];
  if (quoted !== undefined) {
    return [at + quoted.length, /h/i.test(radix) ? 'hex' : 'binary', digits.replace(/\s/g, '')];
  }
  const word = matchAt(WORD, text, at)?.[0].split('--', 1)[0];
  if (word !== undefined) return [at + word.length, /^-?\d+$/.test(word) ? 'number' : 'name', word];
  const symbol = matchAt(SYMBOL, text, at)?.[0] ?? '';
  return [at + symbol.length, 'symbol', symbol];
}

/** Any text has tokens: what is wrong with them is for the parser to say. */
export function tokenize(text: string, firstLine: number): Token[] {
  const tokens: Token[] = [];
  let line = firstLine;
  for (let at = 0; at < text.length;) {
    const [end, kind, value = ''] = pieceAt(text, at, tokens.at(-1));
    if (kind) tokens.push({ kind, text: value, line });
    for (; at < end; at++) if (text.charCodeAt(at) === 10) line++;
  }
  return tokens;
}
