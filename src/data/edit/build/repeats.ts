import { memo, type Paced } from '../../../base/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import {
  type BranchEdit,
  type EditNode,
  isBranchEdit,
  isRemoval,
  isWrite,
  plainLeavesOf,
} from '../edit-node.js';
import { formatPath } from '../../format-path.js';
import { childOf, isRepeated, isSameChild, stepTo } from '../../structure/children.js';
import type { Pace } from '../../structure/pace.js';
import { mayRepeat } from '../../structure/sorted-collection.js';
import { elementFault, givenTwice } from './fault.js';

function checkLeavesAgree(parts: readonly BranchEdit[], what: string): void {
  const values = new Map<DataSchema, unknown>();
  for (const part of parts) {
    for (const leaf of plainLeavesOf(part)) {
      const value = childOf(part.value, leaf, '');
      if ((values.get(leaf) ?? value) !== value) {
        const message = `${what} is given twice, with different values for ${leaf.name}; keep one`;
        throw elementFault('bad-element', leaf.name, message);
      }
      values.set(leaf, value);
    }
  }
}

/** Finds the siblings that name one node. */
export class Repeats {
  private readonly firsts = new Map<DataSchema, Map<string, EditNode>>();
  private readonly groups = new Map<EditNode, EditNode[]>();

  constructor(nodes: readonly EditNode[] = []) {
    for (const node of nodes) this.note(node);
  }

  /** True if the node has been named before. */
  note(node: EditNode): boolean {
    const { schema, key, operation } = node;
    if (operation === 'skip' || (isRepeated(schema) && mayRepeat(schema))) return false;
    const byKey = memo(this.firsts, schema, () => new Map<string, EditNode>());
    const first = byKey.get(key);
    if (first === undefined) byKey.set(key, node);
    else memo(this.groups, first, () => [first]).push(node);
    return first !== undefined;
  }

  /**
   * An edit may name a node several times, and the elements then apply in order. It is refused if
   * a later one would silently overwrite what an earlier one sets.
   */
  *check(pace: Pace): Paced<void> {
    for (const [{ schema, value }, group] of this.groups) {
      if (group.some(({ operation }) => isRemoval(operation))) continue;
      const what = formatPath([stepTo(schema, value)]).replace(`/${schema.module.name}:`, '');
      const writes = group.filter(({ operation }) => isWrite(operation));
      const parts = group.filter(isBranchEdit);
      const overwrites =
        parts.length > 0
          ? writes.slice(1).some(({ operation }) => operation === 'replace')
          : writes.some((node) => !isSameChild(node.value, writes[0]?.value));
      if (overwrites) throw givenTwice(schema.name, what);
      checkLeavesAgree(parts, what);
      const inner = new Repeats();
      for (const child of parts.flatMap((part) => part.children)) {
        inner.note(child);
        if (pace.isDue()) yield;
      }
      yield* inner.check(pace);
    }
  }
}
