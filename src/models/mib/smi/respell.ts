import { quoted } from '../../../base/index.js';
import type { Token } from './tokenize.js';

/** Keywords of two words, by those words. Authors mix up the space, hyphen and underscore. */
const KEYWORDS = new Map(
  [
    'OBJECT IDENTIFIER',
    'OBJECT-TYPE',
    'OBJECT-IDENTITY',
    'OBJECT-GROUP',
    'MODULE-IDENTITY',
    'MODULE-COMPLIANCE',
    'NOTIFICATION-TYPE',
    'NOTIFICATION-GROUP',
    'TRAP-TYPE',
    'TEXTUAL-CONVENTION',
    'MAX-ACCESS',
    'DISPLAY-HINT',
    'LAST-UPDATED',
    'CONTACT-INFO',
  ].map((keyword) => [keyword.replace('-', ' '), keyword]),
);

/** The texts of the next tokens, and the words that they are meant to be. */
type Slip = [written: string[], meant: string];

function assignmentSlip(texts: string[]): Slip | undefined {
  const length = texts.indexOf('=') + 1;
  const written = texts.slice(0, length);
  return /^:+=$/.test(written.join('')) ? [written, '::='] : undefined;
}

function keywordSlip([first = '', second = '']: string[]): Slip | undefined {
  if (/^octet string$/i.test(`${first} ${second}`)) return [[first, second], 'OCTET STRING'];
  const ofOne = KEYWORDS.get(first.replace(/[-_]/, ' '));
  if (ofOne !== undefined) return [[first], ofOne];
  const ofTwo = KEYWORDS.get(`${first} ${second}`);
  return ofTwo === undefined ? undefined : [[first, second], ofTwo];
}

function slipAt(tokens: readonly Token[], at: number): Slip | undefined {
  const { kind, text } = tokens[at] ?? {};
  if (text !== ':' && (kind !== 'name' || !/^[A-Zo]/.test(text ?? ''))) return undefined;
  const texts = tokens.slice(at, at + 4).map((token) => (token.kind === 'text' ? '"' : token.text));
  return assignmentSlip(texts) ?? keywordSlip(texts);
}

/** The tokens, with misspelt keywords put right. */
export function respell(
  tokens: readonly Token[],
  warn: (message: string, line: number) => void,
): Token[] {
  const mended: Token[] = [];
  for (let at = 0, token; (token = tokens[at]);) {
    const [written, meant] = slipAt(tokens, at) ?? [];
    if (!written || meant === undefined || written.join(' ') === meant) {
      mended.push(token);
      at++;
      continue;
    }
    warn(`read ${quoted(written.join(' '))} as ${meant}`, token.line);
    for (const text of meant.split(' ')) mended.push({ ...token, text });
    at += written.length;
  }
  return mended;
}
