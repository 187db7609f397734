import { quoted } from '../../../base/text/printable.js';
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

type Leaf = LeafSchema | LeafListSchema;

/** Gives each leaf its type, with the targets of its leafrefs. Returns those that have none. */
export function bindTypes(
  leaves: ReadonlyMap<Node, OpenLeaf>,
  definitions: Definitions,
): Set<Leaf> {
  const broken = new Set<Leaf>();
  for (const [node, leaf] of leaves) {
    const template = definitions.types.among(node.properties)?.template;
    const type = template && bind(template, leaf, definitions);
    if (type) leaf.type = withKeyHint(type, leaf);
    else broken.add(leaf);
  }
  checkChains(leaves.values(), broken, definitions.problems);
  return broken;
}

/** Two spellings of the same octets, such as `0a` and `0A`, must not make two rows of one OID. */
function withKeyHint(type: YangType, leaf: Leaf): YangType {
  if (type.kind !== 'string' || leaf.kind !== 'leaf' || !leaf.isKey) return type;
  const keyHint = displayHintOf(leaf, type);
  return keyHint === undefined || isTextHint(keyHint) ? type : { ...type, keyHint };
}

function bind(template: TypeTemplate, leaf: Leaf, definitions: Definitions): YangType | undefined {
  if (template.kind === 'leafref') return bindLeafref(template, leaf, definitions);
  if (template.kind !== 'union') return template;
  definitions.problems.spend(leaf.position, template.members.length);
  if (isComplete(template)) return template;
  const members = template.members.map((member) => bind(member, leaf, definitions));
  return members.every((member) => member !== undefined) ? { ...template, members } : undefined;
}

function bindLeafref(
  template: LeafrefTemplate,
  leaf: Leaf,
  { xpaths, problems }: Definitions,
): YangType | undefined {
  const { statement, requireInstance, typedefs } = template;
  const path = xpaths.compile(statement, leaf.module);
  if (!path) return undefined;
  const target = leafrefTarget(leaf, template.path, path);
  if (typeof target !== 'string' && (target.config || !leaf.config || !requireInstance)) {
    return { kind: 'leafref', path, target, requireInstance, typedefs };
  }
  const fault =
    typeof target === 'string'
      ? target
      : 'configuration cannot refer to state, unless require-instance is false';
  problems.error(statement, `path ${quoted(path.text)} of ${schemaPath(leaf)}: ${fault}`);
  return undefined;
}

/** Finds leafrefs that lead in a circle, or to more types than a value may be tried against. */
function checkChains(leaves: Iterable<Leaf>, broken: Set<Leaf>, problems: Problems): void {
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

  for (const leaf of leaves)
    if (leaf.type.kind === 'leafref' || leaf.type.kind === 'union') measure(leaf);
}
