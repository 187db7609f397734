// The XPath filter of RFC 6241 8.9.
import { NetconfError } from '../../data/refusal.js';
import type { Branch } from '../../data/tree.js';
import { AccessibleTree } from '../../data/xpath/accessible-tree.js';
import { Budget, DEFAULT_XPATH_LIMITS, type XPathLimits } from '../../data/xpath/budget.js';
import { PlanCompiler } from '../../data/xpath/compile.js';
import type { Names } from '../../data/xpath/names.js';
import { contextAt, evaluate, nodesOf } from '../../data/xpath/plan.js';
import { prunedTo } from '../../data/xpath/pruned-to.js';
import { quoted } from '../../base/text/printable.js';
import type { Work } from '../../base/work/work.js';
import type { NamespaceScope } from '../../base/xml/element.js';
import type { Schema } from '../../models/yang/schema.js';
import type { Expression } from '../../models/yang/xpath/expression.js';
import { parseXPath, prefixesIn, XPathError } from '../../models/yang/xpath/parse-xpath.js';
import { typeOf } from '../../models/yang/xpath/type-of.js';

export interface XPathFilterLimits extends XPathLimits {
  /** The most characters in a `select`. */
  readonly xpathLength: number;
}

export const DEFAULT_XPATH_FILTER_LIMITS: XPathFilterLimits = {
  ...DEFAULT_XPATH_LIMITS,
  xpathLength: 1024 * 1024,
};

/**
 * The nodes that `select` picks, with their ancestors and those ancestors' keys. It sees what
 * `root` holds and no more, so defaults and access control are applied to `root` beforehand.
 */
export function* xpathFilter(
  root: Branch,
  select: string,
  scope: NamespaceScope,
  schema: Schema,
  limits: Partial<XPathFilterLimits> = {},
): Work<Branch> {
  const { xpathSteps, xpathLength } = { ...DEFAULT_XPATH_FILTER_LIMITS, ...limits };
  const expression = readSelect(select, xpathLength);
  if (typeOf(expression) !== 'node-set') {
    throw badSelect(
      `it gives a ${typeOf(expression)}, not nodes; write a path, with any test in [ ]`,
    );
  }
  yield;
  const plan = new PlanCompiler(namesFor(expression, scope, schema)).compile(expression, 'nodes');
  const tree = new AccessibleTree(root, {
    schema,
    budget: new Budget(xpathSteps),
    implicit: 'none',
  });
  return yield* prunedTo(nodesOf(yield* evaluate(plan, contextAt(tree, tree.root))), tree);
}

function readSelect(select: string, longest: number): Expression {
  if (select.length > longest) {
    throw new NetconfError(
      'too-big',
      `select has more than ${longest} characters; ask in several requests`,
      { type: 'protocol' },
    );
  }
  try {
    return parseXPath(select);
  } catch (error) {
    throw error instanceof XPathError ? badSelect(error.message) : error;
  }
}

/** A name without a prefix matches in every module, and a module's name serves as its prefix. */
function namesFor(expression: Expression, scope: NamespaceScope, schema: Schema): Names {
  const declared = scope.bindings();
  const prefixes: Names['prefixes'] = new Map([
    ...[...declared].flatMap(([prefix, namespace]) => {
      const module = schema.moduleInNamespace.get(namespace);
      return module ? [[prefix, module] as const] : [];
    }),
    ...[...schema.moduleNamed].filter(([name]) => !declared.has(name)),
  ]);
  for (const prefix of prefixesIn(expression)) {
    if (declared.has(prefix) || prefixes.has(prefix)) continue;
    throw badSelect(
      `the prefix ${quoted(prefix)} is not declared; add its xmlns attribute to the filter`,
    );
  }
  return { prefixes, nodeModule: 'any' };
}

function badSelect(problem: string): NetconfError {
  return new NetconfError('invalid-value', `the filter's select cannot be used: ${problem}`, {
    type: 'protocol',
    info: [{ name: 'bad-attribute', value: 'select' }],
  });
}
