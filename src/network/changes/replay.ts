// Makes recorded changes again on a configuration that may have moved on since.
import { NONE } from '../../base/index.js';
import { nodeOf, pathOf, type Change, type NodeChange } from './change.js';
import { isReordered, isSameNode } from './compare.js';
import { isDamaged, isLeaf, type ConfigNode } from './config-node.js';
import { placed, removalOf, withOperation, type Removal } from './instructions.js';
import { byIdentity, byName, identityOf, leadingLeaves, nameKey, stubOf } from './siblings.js';

export interface ReplayOptions {
  readonly removal: Removal;
  /** A node that is already as the change would leave it is no conflict. */
  readonly skipsWhatIsDone?: boolean;
}

export interface Replay {
  /** The edit that makes the changes. */
  readonly edit: readonly ConfigNode[];
  /** The configuration after it. */
  readonly result: readonly ConfigNode[];
  /** The paths of the nodes that are no longer as the changes found them. */
  readonly conflicts: readonly string[];
  /** The paths of the nodes whose values were not read whole, and so cannot be written. */
  readonly damaged: readonly string[];
}

interface Step {
  readonly edit?: ConfigNode | undefined;
  readonly result: ConfigNode | undefined;
}

class Replayer {
  readonly conflicts: string[] = [];
  readonly damaged: string[] = [];

  constructor(private readonly options: ReplayOptions) {}

  siblings(changes: readonly Change[], current: readonly ConfigNode[], path: string) {
    const groups = byName(current);
    const edit = changes.flatMap((change) => {
      const outcome = this.#group(change, groups.get(nameKey(change)) ?? NONE, path);
      groups.set(nameKey(change), outcome.result);
      return outcome.edit;
    });
    return { edit, result: [...groups.values()].flat() };
  }

  #group(change: Change, current: readonly ConfigNode[], parent: string) {
    // What looked like a single leaf may have turned out to be a leaf-list.
    const isNowRepeated = change.keys.length === 0 && current.length > 1;
    const keys = isNowRepeated && current.every(isLeaf) ? 'value' : change.keys;
    const [found, edits] = [byIdentity(current, keys), new Map<string, ConfigNode>()];
    const oldOrder = [...found.keys()];
    for (const node of change.nodes) {
      const identity = identityOf(node.before ?? nodeOf(node), keys);
      const path = pathOf(parent, nodeOf(node), keys);
      if (found.has(`${identity}\x011`)) this.conflicts.push(path);
      const step = this.#node(node, found.get(identity), { ...change, keys }, path);
      if (step.edit) edits.set(identity, step.edit);
      if (step.result) found.set(identity, step.result);
      else found.delete(identity);
    }
    const order = this.#reorder(change, { oldOrder, found, edits }, `${parent}/${change.name}`);
    return { edit: [...edits.values()], result: order.flatMap((it) => found.get(it) ?? []) };
  }

  #node(change: NodeChange, current: ConfigNode | undefined, group: Change, path: string): Step {
    const { before, after } = change;
    if (change.inside) return this.#inside(change, current, group, path);
    if (!isSameNode(current, before)) {
      const isDone = this.options.skipsWhatIsDone && isSameNode(current, after);
      if (!isDone) this.conflicts.push(path);
      return { result: current };
    }
    const isWhole = after && before && (!isLeaf(after) || after.xml !== undefined);
    const edit = after
      ? isWhole
        ? withOperation(after, 'replace')
        : after
      : removalOf(current as ConfigNode, group.keys, this.options.removal);
    if (isDamaged(edit)) this.damaged.push(path);
    return { edit, result: after };
  }

  #inside(change: NodeChange, current: ConfigNode | undefined, group: Change, path: string): Step {
    if (!current && group.keys.length > 0) {
      this.conflicts.push(path);
      return { result: undefined };
    }
    const node = current ?? nodeOf(change);
    const { edit, result } = this.siblings(change.inside ?? NONE, current?.children ?? NONE, path);
    if (edit.length === 0) return { result: current };
    // Writing inside it would bring back a container that someone has deleted.
    if (!current && group.hasPresence) this.conflicts.push(path);
    // Without a schema, a container that the change removes may be one that means something.
    if (group.isGuessed && !change.after && result.length === 0) {
      return { edit: removalOf(node, group.keys, this.options.removal), result: undefined };
    }
    const leading = leadingLeaves(current ?? { ...node, children: NONE });
    const end = leading.findIndex(
      (leaf) => leaf.isDamaged || edit.some((it) => it.name === leaf.name),
    );
    const keys = group.isGuessed
      ? leading.slice(0, Math.max(end < 0 ? leading.length : end, group.keys.length))
      : stubOf(node, group.keys).children;
    if (keys.some(isDamaged)) this.damaged.push(path);
    return {
      edit: { ...node, attributes: undefined, children: [...keys, ...edit] },
      result: { ...node, children: result },
    };
  }

  /** Moves only the entries that the change has created or moved, and gives the new order. */
  #reorder(
    { order, keys, isGuessed }: Change,
    list: { oldOrder: string[]; found: Map<string, ConfigNode>; edits: Map<string, ConfigNode> },
    path: string,
  ): string[] {
    const { oldOrder, found, edits } = list;
    const result = [...found.keys()];
    if (!order || isGuessed) return result;
    const before = order.before.map((it) => identityOf(it, keys));
    const after = order.after.map((it) => identityOf(it, keys)).filter((it) => found.has(it));
    const moves = isReordered(before, after);
    const isDone = this.options.skipsWhatIsDone && !isReordered(oldOrder, after);
    if (moves && isReordered(oldOrder, before) && !isDone) this.conflicts.push(path);
    const existed = new Set(oldOrder);
    after.forEach((identity, index) => {
      const anchor = after[index - 1];
      const isEarly = () =>
        anchor !== undefined && result.indexOf(identity) < result.indexOf(anchor);
      if (existed.has(identity) && !(moves && isEarly())) return;
      result.splice(result.indexOf(identity), 1);
      result.splice(anchor === undefined ? 0 : result.indexOf(anchor) + 1, 0, identity);
      const entry = edits.get(identity) ?? stubOf(found.get(identity) as ConfigNode, keys);
      // A device takes the entries of an edit in their order.
      edits.delete(identity);
      edits.set(
        identity,
        placed(entry, anchor === undefined ? undefined : found.get(anchor), keys),
      );
    });
    return result;
  }
}

/** The paths of the nodes that `changes` would write, and whose values were not read whole. */
export function damagedPaths(changes: readonly Change[], parent = ''): string[] {
  return changes.flatMap(({ nodes, keys }) =>
    nodes.flatMap((change) => {
      const { after, inside } = change;
      const path = (): string => pathOf(parent, nodeOf(change), keys);
      if (after && isDamaged(inside ? stubOf(after, keys) : after)) return path();
      return inside ? damagedPaths(inside, path()) : [];
    }),
  );
}

/** `current` holds at least the top-level nodes that `changes` touch. */
export function replay(
  changes: readonly Change[],
  current: readonly ConfigNode[],
  options: ReplayOptions,
): Replay {
  const replayer = new Replayer(options);
  const { edit, result } = replayer.siblings(changes, current, '');
  return { edit, result, conflicts: replayer.conflicts, damaged: replayer.damaged };
}
