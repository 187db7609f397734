// `must` (RFC 7950 7.5.3, 15.4) and `when` (7.21.5, 8.3.1).
import { printable, quoted } from '../../base/index.js';
import type { DataSchema, Must, When, XPath } from '../../models/yang/index.js';
import { NetconfError } from '../refusal.js';
import { conditionOf } from '../xpath/constraint.js';
import { columnOf, pathOf, valueOf, type DataNode } from '../xpath/data-node.js';
import {
  contextAt,
  evaluate,
  holdsQuickly,
  isTrue,
  type Context,
  type Tree,
} from '../xpath/plan.js';
import { nameOf, type NodeSchema } from '../xpath/schema-nodes.js';
import { contextOfWhen, mayReadGuarded, standInFor } from '../xpath/stand-in.js';
import type { Rule } from './rule.js';

export function mustRule(owner: NodeSchema, must: Must): Rule {
  return {
    owner,
    kind: 'content',
    ...checks(must.xpath, contextAt, (node) => mustError(node, must)),
    declareReads: (reader) => reader.condition({ xpath: must.xpath, context: 'self' }),
  };
}

export function whenRule(owner: DataSchema, when: When): Rule {
  const contextOf = (tree: Tree, { parent = tree.root }: DataNode) =>
    contextOfWhen(tree, when, parent, standInFor(parent, owner));
  return {
    owner,
    kind: 'when',
    ...checks(when.xpath, contextOf, (node) => whenError(node, owner, when)),
    declareReads: (reader) => reader.condition(when, mayReadGuarded(when, owner.parent)),
  };
}

function checks(
  xpath: XPath,
  contextOf: (tree: Tree, node: DataNode) => Context,
  errorAt: (node: DataNode) => NetconfError,
): Pick<Rule, 'plainlyHolds' | 'check'> {
  const { plan } = conditionOf(xpath);
  return {
    plainlyHolds: (node, tree) => holdsQuickly(plan, contextOf(tree, node)),
    *check(node, tree) {
      const holds = isTrue(yield* evaluate(plan, contextOf(tree, node)));
      return holds ? undefined : { about: node, error: () => errorAt(node) };
    },
  };
}

/** An expression as its module has it, on one line. */
export function oneLine({ text }: XPath): string {
  return printable(text.trim().replace(/\s+/g, ' '));
}

function mustError(node: DataNode, { xpath, errorMessage, errorAppTag }: Must): NetconfError {
  const name = nameOf(node.schema)?.name ?? '';
  const value = columnOf(node)
    ? ` ${quoted(valueOf(node))}${node.implicit ? ' (its default)' : ''}`
    : '';
  const message =
    errorMessage ??
    `${name}${value} breaks the rule "${oneLine(xpath)}"; change it, or the nodes that the rule names`;
  return new NetconfError('operation-failed', message, {
    appTag: errorAppTag ?? 'must-violation',
    path: pathOf(node),
  });
}

function whenError(node: DataNode, { name }: DataSchema, { xpath }: When): NetconfError {
  return new NetconfError(
    'unknown-element',
    `${name} is allowed only when "${oneLine(xpath)}"; leave it out, or make that true`,
    { path: pathOf(node), info: [{ name: 'bad-element', value: name }] },
  );
}
