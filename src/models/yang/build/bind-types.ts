import { quoted } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import {
  isComplete,
  type LeafrefTemplate,
  type TypeTemplate,
} from '../definitions/type-template.js';
import { displayHintOf, schemaPath } from '../lookup.js';
import type { Problems } from '../problems.js';
import type { LeafListSchema, LeafSchema, YangType } from '../schema.js';
import type { Node } from '../tree/node.js';
import { isTextHint } from '../values/display-hint.js';
import { leafrefTarget } from './leafref-target.js';
import type { OpenLeaf } from './place.js';
import { typeOfUnservedTarget, warnOfFeatures } from './target-node.js';

type Leaf = LeafSchema | LeafListSchema;

interface Binding {
  readonly node: Node;
  readonly definitions: Definitions;
  /** The type of another leaf, which may have to be bound first. */
  readonly typeOf: (other: Leaf) => YangType;
}

/** What a lenient load gives a leaf whose own type cannot be worked out. */
const ANY_TEXT: YangType = { kind: 'string', patterns: [], typedefs: [] };

/** Gives a leaf its type, with the targets of its leafrefs. False if that cannot be done. */
export function bindType(leaf: OpenLeaf, binding: Binding): boolean {
  const { node, definitions } = binding;
  const template = definitions.types.among(node.properties)?.template;
  const type = template && bind(template, leaf, binding);
  leaf.type = type ? withKeyHint(type, leaf) : ANY_TEXT;
  return type !== undefined;
}

/** Two spellings of the same octets, such as `0a` and `0A`, must not make two rows of one OID. */
function withKeyHint(type: YangType, leaf: Leaf): YangType {
  if (type.kind !== 'string' || leaf.kind !== 'leaf' || !leaf.isKey) return type;
  const keyHint = displayHintOf(leaf, type);
  return keyHint === undefined || isTextHint(keyHint) ? type : { ...type, keyHint };
}

function bind(template: TypeTemplate, leaf: Leaf, binding: Binding): YangType | undefined {
  if (template.kind === 'leafref') return bindLeafref(template, leaf, binding);
  if (template.kind !== 'union') return template;
  binding.definitions.problems.spend(leaf.position, template.members.length);
  if (isComplete(template)) return template;
  const members = template.members.map((member) => bind(member, leaf, binding));
  if (!members.every((member) => member !== undefined)) return undefined;
  return { ...template, members: members.flatMap((one) => ('members' in one ? one.members : one)) };
}

function bindLeafref(
  template: LeafrefTemplate,
  leaf: Leaf,
  binding: Binding,
): YangType | undefined {
  const { node, definitions, typeOf } = binding;
  const { xpaths, problems } = definitions;
  const { statement, requireInstance, typedefs } = template;
  const path = xpaths.compile(statement, leaf.module);
  if (!path) return undefined;
  const fail = (fault: string): void =>
    problems.error(statement, `path ${quoted(path.text)} of ${schemaPath(leaf)}: ${fault}`);
  const target = leafrefTarget(leaf, template.path, path, typeOf);
  if (typeof target === 'string') {
    fail(target);
    return problems.isLenient ? typeOfUnservedTarget(node, template, definitions) : undefined;
  }
  if (target.module === leaf.module && leaf.status === 'current' && target.status !== 'current') {
    const message = `${target.name} is ${target.status}, so the leafref ${leaf.name} should be too`;
    problems.warning(statement, message);
  }
  if (!problems.isLenient) warnOfFeatures(node, template, definitions);
  const needsState = leaf.config && !target.config && requireInstance;
  if (needsState) fail('configuration cannot refer to state, unless require-instance is false');
  return {
    kind: 'leafref',
    path,
    target,
    requireInstance: requireInstance && !needsState,
    typedefs,
  };
}

/** Finds leafrefs that lead in a circle, or to more types than a value may be tried against. */
export function checkChains(
  leaves: readonly [Leaf, Node][],
  broken: Set<Leaf>,
  problems: Problems,
): void {
  const { maxUnionMembers } = problems.limits;
  const measures = new Map<Leaf, { types: number; depth: number }>();
  const chain = new Set<Leaf>();

  function measure(leaf: Leaf): { types: number; depth: number } {
    const known = measures.get(leaf);
    if (known) return known;
    const total = { types: 0, depth: 0 };
    if (chain.has(leaf)) {
      problems.error(leaf.position, `the leafref of ${schemaPath(leaf)} leads back to itself`);
      broken.add(leaf);
      (leaf as OpenLeaf).type = ANY_TEXT;
      return total;
    }
    problems.checkNesting(leaf.position, chain.add(leaf).size, 'leafrefs');
    for (const member of leaf.type.kind === 'union' ? leaf.type.members : [leaf.type]) {
      const { types, depth } =
        member.kind === 'leafref' ? measure(member.target) : { types: 1, depth: 0 };
      total.types += types;
      total.depth = Math.max(total.depth, depth + 1);
      if (member.kind === 'leafref' && broken.has(member.target)) broken.add(leaf);
    }
    problems.checkNesting(leaf.position, total.depth, 'leafrefs');
    if (total.types > maxUnionMembers) {
      problems.stop(
        leaf.position,
        `${schemaPath(leaf)} may be of more than ${maxUnionMembers} types; simplify its unions, or raise the limit maxUnionMembers`,
      );
    }
    chain.delete(leaf);
    measures.set(leaf, total);
    return total;
  }

  for (const [leaf] of leaves)
    if (leaf.type.kind === 'leafref' || leaf.type.kind === 'union') measure(leaf);
}
