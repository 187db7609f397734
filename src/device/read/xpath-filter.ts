// The XPath filter of RFC 6241 8.9.
import {
  AccessibleTree,
  Budget,
  contextAt,
  DEFAULT_XPATH_LIMITS,
  evaluate,
  isText,
  NetconfError,
  nodesOf,
  pathOf,
  PlanCompiler,
  prunedTo,
  type Branch,
  type Names,
  type Path,
  type XPathLimits,
} from '../../data/index.js';
import { quoted, type NamespaceScope, type Paced } from '../../base/index.js';
import {
  canonicalXPath,
  parseXPath,
  prefixesIn,
  typeOf,
  XPathError,
  type Expression,
  type Schema,
} from '../../models/yang/index.js';

export interface XPathFilterLimits extends XPathLimits {
  /** The most characters in a `select`. */
  readonly xpathLength: number;
}

export const DEFAULT_XPATH_FILTER_LIMITS: XPathFilterLimits = {
  ...DEFAULT_XPATH_LIMITS,
  xpathLength: 1024 * 1024,
};

function* evaluated(
  root: Branch,
  select: string,
  scope: NamespaceScope,
  schema: Schema,
  limits: Partial<XPathFilterLimits> = {},
) {
  const { xpathSteps, xpathLength } = { ...DEFAULT_XPATH_FILTER_LIMITS, ...limits };
  const expression = readSelect(select, xpathLength);
  if (typeOf(expression) !== 'node-set') {
    const problem = `it gives a ${typeOf(expression)}, not nodes; write a path, with any test in [ ]`;
    throw badSelect(problem, 'not-a-node-set');
  }
  yield undefined;
  const plan = new PlanCompiler(namesFor(expression, scope, schema)).compile(expression, 'nodes');
  const tree = new AccessibleTree(root, {
    schema,
    budget: new Budget(xpathSteps),
    implicit: 'none',
  });
  return { tree, nodes: nodesOf(yield* evaluate(plan, contextAt(tree, tree.root))) };
}

/**
 * The nodes that `select` picks, with their ancestors and those ancestors' keys. It sees what
 * `root` holds and no more, so defaults and access control are applied to `root` beforehand.
 */
export function* xpathFilter(...query: Parameters<typeof evaluated>): Paced<Branch> {
  const { nodes, tree } = yield* evaluated(...query);
  return yield* prunedTo(nodes, tree);
}

/** The paths of the nodes that `select` picks. A text node stands for its leaf. */
export function* xpathPaths(...query: Parameters<typeof evaluated>): Paced<Path[]> {
  const { nodes } = yield* evaluated(...query);
  return Array.from(nodes, (node) => pathOf(isText(node) ? (node.parent ?? node) : node));
}

/** `select` as a value of the type xpath1.0, in which every prefix is a module's name. */
export function canonicalSelect(select: string, scope: NamespaceScope, schema: Schema): string {
  const moduleOf = (prefix: string) => {
    const namespace = scope.resolve(prefix);
    return namespace === undefined
      ? schema.moduleNamed.get(prefix)
      : schema.moduleInNamespace.get(namespace);
  };
  const canonical = canonicalXPath(select, { schema, moduleOf });
  if (typeof canonical === 'string') return canonical;
  throw badSelect('it is no XPath expression, or has a prefix that stands for no loaded module');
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

function badSelect(problem: string, appTag?: string): NetconfError {
  return new NetconfError('invalid-value', `the filter's select cannot be used: ${problem}`, {
    type: 'protocol',
    appTag,
    info: [{ name: 'bad-attribute', value: 'select' }],
  });
}
