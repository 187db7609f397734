import type { BranchSchema, DataSchema, ListSchema } from '../../../models/yang/index.js';
import { fitted } from '../../structure/branch-builder.js';
import { isRepeated } from '../../structure/children.js';
import { casesIn } from '../../structure/choices.js';
import { entryKey, namingValues, type RepeatedSchema } from '../../structure/entry-key.js';
import { isVoid } from '../../structure/inactive.js';
import { type Entry, mayRepeat, SortedCollection } from '../../structure/sorted-collection.js';
import type { Branch, Slot } from '../../tree.js';
import type { EditSource, Leaf, SourceNode } from './edit-source.js';
import { Fault } from './fault.js';
import { destroysRow, storedValue } from './row-status.js';

/** So many nodes are read without a pause. */
const MOST_NODES = 128;

type Slots = (Slot | undefined)[];

/**
 * Reads the usual list entry of a bulk edit straight into its place in the tree: one that is
 * small, has no attributes and names each node once. It refuses nothing. Whatever else it meets,
 * it leaves to the `EditBuilder`, which reads the entry again and says what is wrong.
 */
export class PlainEntries<Node extends SourceNode> {
  /** How many nodes the last `read` has looked at. */
  nodes = 0;

  constructor(
    private readonly source: EditSource<Node, SourceNode>,
    private readonly isConfiguration: boolean,
  ) {}

  read(node: Node, list: ListSchema): Branch | undefined {
    this.nodes = 0;
    if (mayRepeat(list) || !this.source.isBare(node)) return undefined;
    try {
      return this.branch(node, list);
    } catch (thrown) {
      if (thrown instanceof Fault) return undefined;
      throw thrown;
    }
  }

  private branch(parent: Node, schema: BranchSchema): Branch | undefined {
    const { source } = this;
    const slots: Slots = [];
    for (const node of source.childrenOf(parent, schema)) {
      const child = source.findSchema(schema, node);
      if (child === undefined || ++this.nodes > MOST_NODES) return undefined;
      if ((this.isConfiguration && !child.config) || !source.isBare(node)) return undefined;
      const present = slots[child.slot];
      if (present !== undefined && !isRepeated(child)) return undefined;
      const slot = isRepeated(child)
        ? this.withEntry(present, node, child)
        : this.single(node, child);
      if (slot === undefined) return undefined;
      slots[child.slot] = slot;
    }
    const branch = { schema, slots: fitted(slots) };
    return isSound(branch) ? branch : undefined;
  }

  private single(node: Node, schema: DataSchema): Slot | undefined {
    if (schema.kind === 'leaf') return this.value(node, schema);
    return schema.kind === 'container' ? this.branch(node, schema) : undefined;
  }

  private withEntry(present: Slot | undefined, node: Node, schema: RepeatedSchema) {
    if (mayRepeat(schema)) return undefined;
    const entry: Entry | undefined =
      schema.kind === 'list' ? this.branch(node, schema) : this.value(node, schema);
    if (entry === undefined) return undefined;
    const entries = (present as SortedCollection | undefined) ?? SortedCollection.of(schema);
    return entries.add(entryKey(schema, namingValues(entry)), entry)
      ? (entries as Slot)
      : undefined;
  }

  private value(node: Node, leaf: Leaf): string | undefined {
    const value = this.source.valueOf(node, leaf);
    if (!this.isConfiguration) return value;
    return destroysRow(leaf, value) ? undefined : storedValue(leaf, value);
  }
}

/** It has its keys, holds something if it must, and uses one case of each choice. */
function isSound(branch: Branch): boolean {
  const { schema, slots } = branch;
  const keys = schema.kind === 'list' ? schema.keys.length : 0;
  for (let slot = 0; slot < keys; slot++) if (slots[slot] === undefined) return false;
  for (const choice of schema.choices) if (casesIn(branch, choice).length > 1) return false;
  return !isVoid(branch);
}
