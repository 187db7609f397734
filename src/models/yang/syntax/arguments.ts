import { wordsOf } from './statement.js';

export interface ArgumentRule {
  readonly expected: string;
  readonly accepts: (argument: string) => boolean;
}

const IDENTIFIER = /^[A-Za-z_][\w.-]*$/;
const QUALIFIED_NAME = /^[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?$/;

export const isQualifiedName = (text: string): boolean => QUALIFIED_NAME.test(text);

const isDescendantPath = (text: string): boolean =>
  text.split('/').every((step) => isQualifiedName(step.trim()));

const isAbsolutePath = (text: string): boolean =>
  text.trimStart().startsWith('/') && isDescendantPath(text.trimStart().slice(1));

export function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const matching = (expected: string, pattern: RegExp): ArgumentRule => ({
  expected,
  accepts: (argument) => pattern.test(argument),
});

const oneOf = (...words: string[]): ArgumentRule => ({
  expected: words.join(' or '),
  accepts: (argument) => words.includes(argument),
});

const listOf = (expected: string, accepts: (word: string) => boolean): ArgumentRule => ({
  expected,
  accepts: (argument) => argument.trim() !== '' && wordsOf(argument).every(accepts),
});

const between = (min: number, max: number): ArgumentRule => ({
  expected: `an integer from ${min} to ${max}`,
  accepts: (text) => /^-?(?:0|[1-9]\d*)$/.test(text) && Number(text) >= min && Number(text) <= max,
});

const ABSOLUTE = { expected: 'a path from the top, such as /p:a/p:b', accepts: isAbsolutePath };
const DESCENDANT = { expected: 'a path downwards, such as a/b', accepts: isDescendantPath };

const RULES: readonly (readonly [keywords: string, rule: ArgumentRule])[] = [
  [
    `action anydata anyxml argument belongs-to bit case choice container extension feature grouping
     identity import include leaf leaf-list list module notification prefix rpc submodule typedef`,
    matching('a name of letters, digits, _, - and . that starts with a letter or _', IDENTIFIER),
  ],
  ['base type uses', matching('a name, or prefix:name', QUALIFIED_NAME)],
  ['config mandatory require-instance yin-element', oneOf('true', 'false')],
  ['revision revision-date', { expected: 'a date as YYYY-MM-DD', accepts: isDate }],
  ['yang-version', oneOf('1', '1.1')],
  ['status', oneOf('current', 'deprecated', 'obsolete')],
  ['ordered-by', oneOf('user', 'system')],
  ['deviate', oneOf('not-supported', 'add', 'replace', 'delete')],
  ['modifier', oneOf('invert-match')],
  ['fraction-digits', between(1, 18)],
  ['min-elements position', between(0, 2 ** 32 - 1)],
  ['value', between(-(2 ** 31), 2 ** 31 - 1)],
  ['max-elements', matching('a positive integer or unbounded', /^(?:unbounded|[1-9]\d*)$/)],
  ['namespace', matching('a URI', /^[^\s\p{Cc}]+$/u)],
  ['enum', matching('a name with no space at either end', /^\S(?:.*\S)?$/s)],
  ['key', listOf('leaf names, with spaces between them', isQualifiedName)],
  ['unique', listOf('paths downwards, with spaces between them', isDescendantPath)],
  ['deviation augment', ABSOLUTE],
  ['refine', DESCENDANT],
];

const RULE_OF_KEYWORD: ReadonlyMap<string, ArgumentRule> = new Map(
  RULES.flatMap(([keywords, rule]) => wordsOf(keywords).map((keyword) => [keyword, rule] as const)),
);

/** What the argument of a statement must look like (RFC 7950 14), unless any text will do. */
export function argumentRule(keyword: string, parentKeyword?: string): ArgumentRule | undefined {
  return keyword === 'augment' && parentKeyword === 'uses'
    ? DESCENDANT
    : RULE_OF_KEYWORD.get(keyword);
}
