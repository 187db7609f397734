import { repeatOf, type Token, tokensOf } from './tokens.js';

const XSD_ESCAPE = /^\\[A-Za-z\\|.?*+(){}[\]^-]/;

/** Rewrites what Perl's expressions allow and XSD's do not, where both would mean the same. */
export function mendPattern(pattern: string): string {
  const tokens = tokensOf(pattern);
  let rangeEnd = -1;
  const mendInClass = (text: string, index: number): string => {
    if (text === '[' && tokens[index - 1]?.text !== '-') return '\\[';
    if (text !== '-' || tokens[index + 1]?.text === '[') return text;
    const isRange =
      index > rangeEnd + 1 && canBound(tokens[index - 1]) && canBound(tokens[index + 1]);
    if (!isRange) return '\\-';
    rangeEnd = index + 1;
    return text;
  };
  return tokens
    .map(({ text, inClass }, index) => {
      if (text.startsWith('\\')) return XSD_ESCAPE.test(text) ? text : text.slice(1) || text;
      if (inClass) return mendInClass(text, index);
      if (isPerlMarker(tokens, index)) return '';
      if (text === '[' && tokens[index + 1]?.text === '^') rangeEnd = index + 1;
      return ']{}'.includes(text) ? `\\${text}` : text;
    })
    .join('');
}

/** The `?` of a lazy quantifier and the `?:` of a group change nothing when all must match. */
function isPerlMarker(tokens: readonly Token[], index: number): boolean {
  const textAt = (offset: number): string => tokens[index + offset]?.text ?? '';
  const previous = tokens[index - 1];
  if (textAt(0) === ':') return textAt(-2) === '(' && textAt(-1) === '?';
  if (textAt(0) !== '?' || !previous) return false;
  return previous.text === '(' ? textAt(1) === ':' : repeatOf(previous) !== undefined;
}

function canBound(token: Token | undefined): boolean {
  return token?.inClass === true && !/^(?:[\]-]|\\[cdipsw].*)$/i.test(token.text);
}

/** Drops the `^` and `$` of a POSIX expression, which XSD would take literally. */
export function withoutAnchors(pattern: string): string {
  return tokensOf(pattern)
    .filter(({ text, inClass }) => inClass || (text !== '^' && text !== '$'))
    .map(({ text }) => text)
    .join('');
}
