const TOKEN = /\\[pP]\{[\w-]*\}|\\.|\{\d+(?:,\d*)?\}|./gsu;

export interface Token {
  readonly text: string;
  /** True between the outermost brackets of a character class, the closing one included. */
  readonly inClass: boolean;
}

/** Splits an XSD regular expression, valid or not. */
export function tokensOf(pattern: string): Token[] {
  let depth = 0;
  return (pattern.match(TOKEN) ?? []).map((text, index, texts) => {
    const inClass = depth > 0;
    if (text === '[' && (!inClass || texts[index - 1] === '-')) depth++;
    if (text === ']' && inClass) depth--;
    return { text, inClass };
  });
}

export type Repeat = readonly [min: number, max: number];

const QUANTIFIERS = new Map<string, Repeat>([
  ['?', [0, 1]],
  ['*', [0, Infinity]],
  ['+', [1, Infinity]],
]);

/** What a token repeats by, if it is a quantifier. */
export function repeatOf({ text, inClass }: Token): Repeat | undefined {
  if (inClass) return undefined;
  if (!/^\{\d/.test(text)) return QUANTIFIERS.get(text);
  const [min, max = min] = text.slice(1, -1).split(',');
  return [Number(min), max === '' ? Infinity : Number(max)];
}
