import { quoted } from '../../../base/text/printable.js';
import { suggestion } from '../../../base/text/suggest.js';
import { NONE } from '../../../base/util/none.js';
import type { Problems } from '../problems.js';
import { argumentRule } from './arguments.js';
import { type Cardinality, type Grammar, REQUIRED, YANG_1_0, YANG_1_1 } from './grammar.js';
import { argumentOf, isExtensionUse, type Statement } from './statement.js';

const NEEDS_1_1 = 'needs YANG 1.1; add "yang-version 1.1;" to the module';

const DEFINE_NO_NODE = ['must', 'typedef', 'grouping'];

/** Checks keywords, arguments and cardinalities, so that later stages can rely on them. */
export function checkGrammar(module: Statement, problems: Problems): void {
  const grammar = argumentOf(module.children, 'yang-version') === '1.1' ? YANG_1_1 : YANG_1_0;
  checkStatement(module, grammar, problems);
}

function checkStatement(statement: Statement, grammar: Grammar, problems: Problems): void {
  checkArgument(statement, problems);
  if (statement.looseQuoting !== undefined && grammar === YANG_1_1) {
    problems.error(statement, `YANG 1.1 does not allow ${statement.looseQuoting}`);
  }
  const rules = grammar.get(statement.keyword);
  const seen: string[] = [];
  for (const child of statement.children) {
    if (isExtensionUse(child)) continue;
    const rule = rules?.get(child.keyword);
    if (!rule) {
      problems.error(child, whyMisplaced(child.keyword, statement.keyword, rules));
      continue;
    }
    if (!seen.includes(child.keyword)) seen.push(child.keyword);
    else if (!rule.repeats) problems.error(child, whyRepeated(child.keyword, statement.keyword));
    checkStatement(child, grammar, problems);
  }
  if (isParameters(statement) && seen.every((keyword) => DEFINE_NO_NODE.includes(keyword))) {
    problems.error(
      statement,
      `${statement.keyword} needs at least one node; add one, or remove it`,
    );
  }
  for (const keyword of REQUIRED.get(statement.keyword) ?? NONE) {
    if (seen.includes(keyword)) continue;
    problems.error(statement, `${statement.keyword} ${statement.argument} needs a ${keyword}`);
  }
}

function isParameters({ keyword }: Statement): boolean {
  return keyword === 'input' || keyword === 'output';
}

function checkArgument(statement: Statement, problems: Problems): void {
  const { keyword, argument, hasArgument } = statement;
  const takesOne = !isParameters(statement);
  if (hasArgument !== takesOne) {
    problems.error(statement, `${keyword} ${takesOne ? 'needs an' : 'takes no'} argument`);
    return;
  }
  const rule = argumentRule(keyword, statement.parent?.keyword);
  if (rule && !rule.accepts(argument)) {
    problems.error(statement, `${keyword} takes ${rule.expected}, not ${quoted(argument)}`);
  }
}

function whyMisplaced(
  keyword: string,
  parent: string,
  rules: ReadonlyMap<string, Cardinality> | undefined,
): string {
  if (YANG_1_1.get(parent)?.has(keyword)) return `${keyword} in ${parent} ${NEEDS_1_1}`;
  const isKnown = [...YANG_1_1.values()].some((others) => others.has(keyword));
  return isKnown
    ? `${keyword} is not allowed in ${parent}; move or remove it`
    : `unknown keyword ${quoted(keyword)} in ${parent}${suggestion(keyword, rules?.keys() ?? [])}`;
}

function whyRepeated(keyword: string, parent: string): string {
  return YANG_1_1.get(parent)?.get(keyword)?.repeats
    ? `a second ${keyword} in ${parent} ${NEEDS_1_1}`
    : `${parent} takes only one ${keyword}; remove this one`;
}
