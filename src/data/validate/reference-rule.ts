// `require-instance` of leafrefs and instance-identifiers (RFC 7950 9.9.3, 9.12, 9.13, 15.5).
import { quoted, type Paced } from '../../base/index.js';
import { schemaPath, type YangType } from '../../models/yang/index.js';
import { NetconfError } from '../refusal.js';
import { referenceOf } from '../xpath/constraint.js';
import { pathOf, valueOf, type Column, type DataNode } from '../xpath/data-node.js';
import { namedInstance } from '../xpath/named-instance.js';
import { contextAt, evaluate, holdsQuickly, isTrue, type Tree } from '../xpath/plan.js';
import { fits, membersOf } from '../xpath/typed-values.js';
import { oneLine } from './condition-rules.js';
import type { Rule } from './rule.js';

type Reference = Extract<YangType, { requireInstance: boolean }>;

function isRequired(type: YangType): type is Reference {
  return 'requireInstance' in type && type.requireInstance;
}

export function referenceRules(owner: Column): Rule[] {
  const { type } = owner;
  const members = membersOf(type);
  if (!members.some(isRequired)) return [];
  const only = type.kind === 'leafref' ? referenceOf(type.path) : undefined;
  const rule: Rule = {
    owner,
    kind: 'content',
    valuesLookedUp:
      only?.expression.kind === 'path' && typeof only.expression.from === 'string'
        ? only.expression.steps.flatMap((step) => step.predicates).length
        : undefined,
    plainlyHolds(node, tree) {
      // A maker's default names an entry that the router is born with, such as its public VRF.
      if (node.implicit && tree.schema.isLenient) return true;
      return only !== undefined && holdsQuickly(only.plan, contextAt(tree, node));
    },
    *check(node, tree) {
      let unmet: Reference | undefined;
      for (const member of members) {
        if (member !== type && !fits(member, valueOf(node), tree.schema)) continue;
        if (!isRequired(member) || (yield* isMet(member, node, tree))) return undefined;
        unmet ??= member;
      }
      return unmet && { about: node, error: () => danglingError(node, owner, unmet) };
    },
    declareReads(reader) {
      for (const member of members.filter(isRequired)) {
        if (member.kind === 'leafref') reader.reference(member.path);
        else reader.namedInstance();
      }
    },
  };
  return [rule];
}

function* isMet(type: Reference, node: DataNode, tree: Tree): Paced<boolean> {
  if (type.kind !== 'leafref') return namedInstance(valueOf(node), tree) !== undefined;
  return isTrue(yield* evaluate(referenceOf(type.path).plan, contextAt(tree, node)));
}

/** The path as written has the module's own prefixes, so it is shown only for its predicates. */
function targetOf({ path, target }: Extract<Reference, { kind: 'leafref' }>): string {
  const written = oneLine(path);
  return written.includes('[') ? written : schemaPath(target);
}

function danglingError(node: DataNode, { name }: Column, type: Reference): NetconfError {
  const value = `${quoted(valueOf(node))}${node.implicit ? ' (its default)' : ''}`;
  const missing =
    type.kind === 'leafref' ? `no ${targetOf(type)} has that value` : 'there is no such node';
  return new NetconfError(
    'data-missing',
    `${name} refers to ${value}, but ${missing}; create or keep what it refers to, or change or delete ${name}`,
    { appTag: 'instance-required', path: pathOf(node) },
  );
}
