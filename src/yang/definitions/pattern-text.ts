// Reads just enough of an XSD regular expression to size it and to mend common slips.
const TOKEN = /\\[pP]\{[^{}]*\}|\\.|\{\d+(?:,\d*)?\}|./gsu;
const XSD_ESCAPE = /^\\[A-Za-z\\|.?*+(){}[\]^-]/;

interface Token {
  readonly text: string;
  /** True between the outermost brackets of a character class, the closing one included. */
  readonly inClass: boolean;
}

function tokensOf(pattern: string): Token[] {
  let depth = 0;
  return (pattern.match(TOKEN) ?? []).map((text, index, texts) => {
    const inClass = depth > 0;
    if (text === '[' && (!inClass || texts[index - 1] === '-')) depth++;
    if (text === ']' && inClass) depth--;
    return { text, inClass };
  });
}

const isCount = ({ text, inClass }: Token): boolean => !inClass && /^\{\d/.test(text);

const countsOf = ({ text }: Token): number[] => (text.match(/\d+/g) ?? []).map(Number);

/** How many steps the pattern has once its counted repeats are written out, and how deep it nests. */
export function measurePattern(pattern: string): { size: number; depth: number } {
  const outer: number[] = [];
  let [size, last, depth, subtractions] = [0, 0, 0, 0];
  for (const token of tokensOf(pattern)) {
    if (token.inClass) {
      if (token.text === '[') subtractions++;
    } else if (isCount(token)) {
      size += last * (Math.max(1, ...countsOf(token)) - 1);
    } else if (token.text === '(') {
      depth = Math.max(depth, outer.push(size));
      size = 1;
    } else {
      last = token.text === ')' ? size : 1;
      size += token.text === ')' ? (outer.pop() ?? 0) : 1;
    }
  }
  return { size, depth: depth + subtractions };
}

/** A pattern that is valid exactly when this one is, but cheap to compile. */
export function withoutCounts(pattern: string): string {
  const simplify = (token: Token): string => {
    const [min = 0, max = min] = countsOf(token);
    return min <= max ? '?' : '{1,0}';
  };
  return tokensOf(pattern)
    .map((token) => (isCount(token) ? simplify(token) : token.text))
    .join('');
}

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
      if (text === '[' && tokens[index + 1]?.text === '^') rangeEnd = index + 1;
      return ']{}'.includes(text) ? `\\${text}` : text;
    })
    .join('');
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
