// The substatements of each statement (RFC 7950 14). After a keyword, ? is at most once, * any
// number, + at least once and nothing exactly once. "a|b" is a in YANG 1.0 and b in YANG 1.1.
import { wordsOf } from './statement.js';

export interface Cardinality {
  readonly required: boolean;
  readonly repeats: boolean;
}

export type Grammar = ReadonlyMap<string, ReadonlyMap<string, Cardinality>>;

const TEXT = 'description? reference?';
const DEFINITION = `status? ${TEXT}`;
const NODE = `when? if-feature* ${DEFINITION}`;
const SHORT_CASES = 'container* leaf* leaf-list* list* anyxml* |anydata*';
const DATA = `${SHORT_CASES} choice* uses*`;
const SCOPE = `typedef* grouping* ${DATA}`;
const OPERATIONS = '|action* |notification*';
const ELEMENTS = 'min-elements? max-elements?';
const RESTRICTION = `error-message? error-app-tag? ${TEXT}`;
const BODY = `yang-version? import* include* organization? contact? ${TEXT} revision* extension*
  feature* identity* ${SCOPE} augment* rpc* notification* deviation*`;
const DEVIATED = `config? mandatory? ${ELEMENTS} units?`;

const SUBSTATEMENTS: readonly (readonly [keywords: string, substatements: string])[] = [
  ['module', `namespace prefix ${BODY}`],
  ['submodule', `belongs-to ${BODY}`],
  ['belongs-to', 'prefix'],
  ['import', 'prefix revision-date? |description? |reference?'],
  ['include', 'revision-date? |description? |reference?'],
  ['revision when', TEXT],
  ['extension', `argument? ${DEFINITION}`],
  ['argument', 'yin-element?'],
  ['feature', `if-feature* ${DEFINITION}`],
  ['identity', `base?|base* |if-feature* ${DEFINITION}`],
  ['typedef', `type units? default? ${DEFINITION}`],
  [
    'type',
    'fraction-digits? range? length? pattern* enum* bit* path? require-instance? base?|base* type*',
  ],
  ['range length must', RESTRICTION],
  ['pattern', `|modifier? ${RESTRICTION}`],
  ['enum', `value? |if-feature* ${DEFINITION}`],
  ['bit', `position? |if-feature* ${DEFINITION}`],
  ['grouping', `${DEFINITION} ${SCOPE} ${OPERATIONS}`],
  ['container', `${NODE} must* presence? config? ${SCOPE} ${OPERATIONS}`],
  ['leaf', `${NODE} type units? must* default? config? mandatory?`],
  ['leaf-list', `${NODE} type units? must* |default* config? ${ELEMENTS} ordered-by?`],
  ['list', `${NODE} must* key? unique* config? ${ELEMENTS} ordered-by? ${SCOPE} ${OPERATIONS}`],
  ['choice', `${NODE} default? config? mandatory? case* ${SHORT_CASES} |choice*`],
  ['case', `${NODE} ${DATA}`],
  ['anydata anyxml', `${NODE} must* config? mandatory?`],
  ['uses', `${NODE} refine* augment*`],
  [
    'refine',
    `|if-feature* must* presence? default?|default* config? mandatory? ${ELEMENTS} ${TEXT}`,
  ],
  ['augment', `${NODE} ${DATA} case* ${OPERATIONS}`],
  ['rpc action', `if-feature* ${DEFINITION} typedef* grouping* input? output?`],
  ['input output', `|must* ${SCOPE}`],
  ['notification', `if-feature* |must* ${DEFINITION} ${SCOPE}`],
  ['deviation', `deviate+ ${TEXT}`],
  ['deviate', `${DEVIATED} type? must* unique* default?|default*`],
];

function grammarOf(version: 0 | 1): Grammar {
  const grammar = new Map<string, ReadonlyMap<string, Cardinality>>();
  for (const [keywords, substatements] of SUBSTATEMENTS) {
    const rules = new Map<string, Cardinality>();
    for (const word of wordsOf(substatements)) {
      const rule = word.split('|')[version] ?? word;
      if (rule === '') continue;
      rules.set(rule.replace(/[?*+]$/, ''), {
        required: !/[?*]$/.test(rule),
        repeats: /[*+]$/.test(rule),
      });
    }
    for (const keyword of wordsOf(keywords)) grammar.set(keyword, rules);
  }
  return grammar;
}

export const YANG_1_0 = grammarOf(0);
export const YANG_1_1 = grammarOf(1);

/** The substatements that each statement must have, which are the same in both versions. */
export const REQUIRED: ReadonlyMap<string, readonly string[]> = new Map(
  [...YANG_1_1].map(([keyword, rules]) => [
    keyword,
    [...rules.keys()].filter((name) => rules.get(name)?.required),
  ]),
);

/** Whether a statement is text for people, in a place where both versions allow it. */
export function isProse(keyword: string, parent: string): boolean {
  if (keyword !== 'description' && keyword !== 'reference') return false;
  return YANG_1_0.get(parent)?.has(keyword) === true;
}
