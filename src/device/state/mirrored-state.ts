// OpenConfig repeats each `config` container's leaves in the `state` beside it, as the values in use.
// This follows the data, not the schema, so that a release of a thousand modules costs nothing.
import {
  branchOf,
  containerOf,
  MappedList,
  pruned,
  type Branch,
  type List,
  type Slot,
} from '../../data/index.js';
import {
  canonicalNames,
  childNamed,
  parseValue,
  ValueError,
  type ContainerSchema,
  type DataSchema,
  type Schema,
} from '../../models/yang/index.js';
import { EVERYTHING, type Wanted } from '../plugin/state/wanted.js';

function containerNamed({ schema }: Branch, name: string): ContainerSchema | undefined {
  return schema.childrenNamed.get(name)?.find((child) => child.kind === 'container');
}

/** A deviation may have given the state leaf a type that lacks the configured value. */
function asValueOf(leaf: DataSchema, value: Slot, schema: Schema): Slot | undefined {
  if (leaf.kind !== 'leaf' || typeof value !== 'string') return value;
  try {
    return parseValue(leaf.type, value, canonicalNames(schema, leaf.module));
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** What `state` already has, from a file or a plug-in, stays. */
function filled(state: Branch, config: Branch, schema: Schema): Branch {
  const slots = state.slots.slice();
  for (const source of config.schema.children) {
    const value = config.slots[source.slot];
    const copy = childNamed(state.schema, source.module.name, source.name);
    if (value === undefined || copy?.kind !== source.kind || copy.kind === 'list') continue;
    if (copy.kind === 'container') {
      slots[copy.slot] = filled(
        containerOf(state, copy) ?? branchOf(copy, []),
        value as Branch,
        schema,
      );
    } else slots[copy.slot] ??= asValueOf(copy, value, schema);
  }
  return branchOf(state.schema, slots);
}

function mirrored(branch: Branch, schema: Schema, wanted: Wanted): Branch {
  const slots = branch.slots.map((slot, at) => {
    const node = branch.schema.children[at];
    if (slot === undefined || !node?.config || !wanted(node)) return slot;
    if (node.kind === 'container') return mirrored(slot as Branch, schema, wanted);
    if (node.kind !== 'list') return slot;
    return new MappedList(slot as List, (entry) => mirrored(entry, schema, EVERYTHING), []);
  });
  const [configNode, stateNode] = [
    containerNamed(branch, 'config'),
    containerNamed(branch, 'state'),
  ];
  const config = configNode?.config ? containerOf(branch, configNode) : undefined;
  if (config && stateNode?.config === false) {
    const state = filled(containerOf(branch, stateNode) ?? branchOf(stateNode, []), config, schema);
    if (state.slots.some((slot) => slot !== undefined)) slots[stateNode.slot] = state;
  }
  return pruned(branch, slots);
}

/** `root` with OpenConfig's `state` filled from `config`. List entries wait until they are read. */
export function withMirroredState(root: Branch, schema: Schema, wanted: Wanted): Branch {
  const isOpenConfig = ({ module }: DataSchema) => module.name.startsWith('openconfig-');
  const isMirrored: Wanted = (node) =>
    (node.parent !== root.schema || isOpenConfig(node)) && wanted(node);
  const hasAny = root.schema.children.some((node) => root.slots[node.slot] && isOpenConfig(node));
  return hasAny ? mirrored(root, schema, isMirrored) : root;
}
