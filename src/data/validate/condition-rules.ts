// `must` (RFC 7950 7.5.3, 15.4) and `when` (7.21.5, 8.3.1).
import { printable, quoted } from '../../base/text/printable.js';
import type { DataSchema, Must, When, XPath } from '../../models/yang/schema.js';
import { NetconfError } from '../refusal.js';
import { conditionOf } from '../xpath/constraint.js';
import { columnOf, pathOf, valueOf, type DataNode } from '../xpath/data-node.js';
import { contextAt, evaluate, holdsQuickly, isTrue } from '../xpath/plan.js';
import { nameOf, type NodeSchema } from '../xpath/schema-nodes.js';
import type { Rule } from './rule.js';

export function mustRule(owner: NodeSchema, must: Must): Rule {
  return {
    ...conditionRule(owner, { xpath: must.xpath, context: 'self' }, (node) =>
      mustError(node, must),
    ),
    kind: 'content',
  };
}

export function whenRule(owner: DataSchema, when: When): Rule {
  return { ...conditionRule(owner, when, (node) => whenError(node, owner, when)), kind: 'when' };
}

function conditionRule(
  owner: NodeSchema,
  condition: When,
  errorAt: (node: DataNode) => NetconfError,
): Omit<Rule, 'kind'> {
  const { plan } = conditionOf(condition.xpath);
  const contextOf = (node: DataNode) =>
    condition.context === 'parent' ? (node.parent ?? node) : node;
  return {
    owner,
    plainlyHolds: (node, tree) => holdsQuickly(plan, contextAt(tree, contextOf(node))),
    *check(node, tree) {
      const holds = isTrue(yield* evaluate(plan, contextAt(tree, contextOf(node))));
      return holds ? undefined : { about: node, error: () => errorAt(node) };
    },
    declareReads: (reader) => reader.condition(condition),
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
