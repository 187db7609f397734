import { NONE, quoted, suggestion, type Mutable } from '../../../base/index.js';
import type { Loss, Problems } from '../problems.js';
import { argumentRule } from './arguments.js';
import { type Cardinality, type Grammar, REQUIRED, YANG_1_0, YANG_1_1 } from './grammar.js';
import { argumentOf, first, isExtensionUse, type Statement, wordsOf } from './statement.js';

const NEEDS_1_1 = 'needs YANG 1.1; add "yang-version 1.1;" to the module';

const PATHS = ['augment', 'deviation', 'refine', 'key'];
const DEFINE_NO_NODE = ['must', 'typedef', 'grouping'];

/** Their arguments are of use even when they break the rules. */
const HARMLESS = new Set(wordsOf('module submodule namespace prefix revision enum yang-version'));
const DEFINE_NODES = new Set(
  wordsOf(
    'container list leaf leaf-list choice case anydata anyxml uses augment rpc action notification grouping',
  ),
);

/** Checks keywords, arguments and cardinalities, and removes what later stages could not rely on. */
export function checkGrammar(module: Statement, problems: Problems): void {
  const grammar = argumentOf(module.children, 'yang-version') === '1.1' ? YANG_1_1 : YANG_1_0;
  checkArgument(module, problems);
  checkStatement(module, grammar, problems);
}

function checkStatement(statement: Statement, grammar: Grammar, problems: Problems): void {
  const { keyword, children } = statement;
  if (statement.looseQuoting !== undefined && grammar === YANG_1_1) {
    problems.error(statement, `YANG 1.1 does not allow ${statement.looseQuoting}`, 'nothing');
  }
  let removed: Set<Statement> | undefined;
  const rules = grammar.get(keyword);
  for (const child of children) {
    if (isExtensionUse(child)) continue;
    if (isInPlace(child, statement, rules, problems) && checkArgument(child, problems)) {
      checkStatement(child, grammar, problems);
    } else (removed ??= new Set()).add(child);
  }
  if (isParameters(statement) && children.every(definesNoNode)) {
    const message = `${keyword} needs at least one node; add one, or remove it`;
    problems.error(statement, message, 'nothing');
  }
  for (const required of REQUIRED.get(keyword) ?? NONE) {
    if (first(children, required)) continue;
    problems.error(statement, `${keyword} ${statement.argument} needs a ${required}`);
  }
  if (!removed) return;
  (statement as Mutable<Statement>).children = children.filter((child) => !removed.has(child));
}

/** What only YANG 1.1 allows is a fault in a YANG 1.0 module, but it can stay. */
function isInPlace(
  child: Statement,
  parent: Statement,
  rules: ReadonlyMap<string, Cardinality> | undefined,
  problems: Problems,
): boolean {
  const { keyword } = child;
  const allows = (rule: Cardinality | undefined): boolean =>
    rule !== undefined && (rule.repeats || first(parent.children, keyword) === child);
  const rule = rules?.get(keyword);
  if (allows(rule)) return true;
  const stays = allows(YANG_1_1.get(parent.keyword)?.get(keyword));
  const message = rule
    ? whyRepeated(keyword, parent.keyword)
    : whyMisplaced(keyword, parent.keyword, rules);
  problems.error(child, message, stays ? 'nothing' : lossWithout(child));
  return stays;
}

function lossWithout({ keyword }: Statement): Loss {
  if (keyword === 'deviation' || keyword === 'deviate') return 'deviation';
  if (['description', 'reference', 'contact', 'organization'].includes(keyword)) return 'nothing';
  return DEFINE_NODES.has(keyword) ? 'node' : 'constraint';
}

function definesNoNode(statement: Statement): boolean {
  return isExtensionUse(statement) || DEFINE_NO_NODE.includes(statement.keyword);
}

function isParameters({ keyword }: Statement): boolean {
  return keyword === 'input' || keyword === 'output';
}

/** Whether the statement can stay. */
function checkArgument(statement: Statement, problems: Problems): boolean {
  const { keyword, argument, hasArgument } = statement;
  const takesOne = !isParameters(statement);
  const rule = argumentRule(keyword, statement.parent?.keyword);
  if (hasArgument === takesOne && (!rule || rule.accepts(argument))) return true;
  const message =
    hasArgument === takesOne
      ? `${keyword} takes ${rule?.expected ?? ''}, not ${quoted(argument)}`
      : `${keyword} ${takesOne ? 'needs an' : 'takes no'} argument`;
  // An augment or deviation with a slip in its path either finds its target, or fails later.
  const stays = HARMLESS.has(keyword) || !takesOne || (hasArgument && PATHS.includes(keyword));
  problems.error(statement, message, stays ? 'nothing' : lossWithout(statement));
  return stays;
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
