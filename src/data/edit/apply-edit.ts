import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import type { NetconfError } from '../refusal.js';
import type { Path } from '../path.js';
import { ITSELF, JSON_STRING, targetOf } from '../structure/annotations.js';
import { BranchBuilder } from '../structure/branch-builder.js';
import { type Child, childOf, isRepeated, stepTo } from '../structure/children.js';
import { keysOf } from '../structure/entry-key.js';
import {
  concealInactive,
  isInactive,
  isNonPresence,
  isShown,
  revealInactive,
} from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
import { mayRepeat } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import { arrangeAsGiven, place } from './arrange.js';
import {
  type BranchEdit,
  type EditNode,
  isBranchEdit,
  isRemoval,
  type Placement,
  plainLeavesOf,
} from './edit-node.js';
import { type EditLimits, ErrorLog } from './error-log.js';
import { newChild } from './new-child.js';
import {
  alreadyExists,
  hiddenInTheWay,
  missingAnchor,
  noSuchLevel,
  nothingToDelete,
} from './refusals.js';
import { Remover } from './remover.js';
import { WholeNode } from './whole-node.js';

export interface ApplyOptions {
  readonly withInactive?: boolean;
  readonly continueOnError?: boolean;
  readonly limits?: Partial<EditLimits>;
  /** What was refused when the edit was read. */
  readonly errors?: readonly NetconfError[];
}

const LAST: Placement = { where: 'last' };

class Applier {
  private readonly pace = new Pace();
  private readonly remover: Remover;

  constructor(
    private readonly withInactive: boolean,
    private readonly log: ErrorLog,
  ) {
    this.remover = new Remover(withInactive, this.pace);
  }

  *branch(before: Branch, edit: BranchEdit, path: Path): Paced<Branch> {
    const builder = new BranchBuilder(before);
    const replaces = edit.operation === 'replace';
    const inserts = replaces && edit.children.some((node) => node.modifiers?.insert);
    if (replaces) yield* this.remover.removeUnnamed(builder, edit, path);
    if (replaces) for (const target of before.annotations?.keys() ?? []) builder.annotate(target);
    annotate(builder, ITSELF, edit);
    for (const schema of plainLeavesOf(edit)) this.plainLeaf(builder, schema, edit, path);
    for (const node of edit.children) {
      if (this.pace.isDue()) yield;
      const { schema } = node;
      if (node instanceof WholeNode && schema.kind === 'list') {
        if (builder.addEntry(schema, node.key, node.whole)) continue;
      }
      const repeats = isRepeated(schema) && mayRepeat(schema);
      const key = repeats ? builder.freeKey(schema, node.key) : node.key;
      try {
        const made = childOf(builder, schema, key) === undefined ? newChild(node) : undefined;
        if (made !== undefined) builder.put(schema, key, made);
        else yield* this.child(builder, node, key, path, inserts ? LAST : undefined);
      } catch (thrown) {
        this.log.report(thrown);
      }
    }
    if (replaces && !inserts && edit.children.length > 1)
      yield* arrangeAsGiven(builder, edit, this.pace);
    if (before.schema.choices.length > 0)
      yield* this.remover.removeDisplaced(builder, before, path);
    return builder.finish();
  }

  private plainLeaf(
    builder: BranchBuilder,
    schema: DataSchema,
    edit: BranchEdit,
    above: Path,
  ): void {
    if (this.isHidden(builder, schema, '')) this.log.report(hiddenInTheWay([...above, { schema }]));
    else {
      builder.put(schema, '', childOf(edit.value, schema, ''), inactiveAfter(edit));
      if (builder.annotations) annotate(builder, targetOf(schema), { operation: 'merge' });
    }
  }

  private *child(
    builder: BranchBuilder,
    node: EditNode,
    key: string,
    above: Path,
    defaultPlacement: Placement | undefined,
  ): Paced<void> {
    const { schema, operation, modifiers } = node;
    const path = [...above, stepTo(schema, node.value)];
    if (operation === 'skip') return;
    const exists = this.exists(builder, schema, key);
    this.checkOperation(node, exists, this.isHidden(builder, schema, key), path);
    if (isRemoval(operation) || modifiers?.toDefault) {
      yield* this.remover.remove(builder, schema, key, above);
      return;
    }
    const insert = modifiers?.insert ?? defaultPlacement;
    if (insert?.anchor !== undefined && !this.exists(builder, schema, insert.anchor)) {
      throw missingAnchor(path, insert.where, insert.text);
    }
    let child: Child | undefined = childOf(builder, schema, key);
    if (isBranchEdit(node)) {
      const keysOnly = { schema: node.value.schema, slots: keysOf(node.value) };
      child = yield* this.branch((child as Branch | undefined) ?? keysOnly, node, path);
    } else if (operation !== 'none') child = node.value;
    builder.put(schema, key, child, modifiers?.inactive ?? inactiveAfter(node));
    if (!isBranchEdit(node)) annotate(builder, targetOf(schema, key), node, exists);
    if (insert && isRepeated(schema) && schema.userOrdered) place(builder, schema, key, insert);
  }

  /** RFC 6241 7.2. */
  private checkOperation(node: EditNode, exists: boolean, isHidden: boolean, path: Path): void {
    const { schema, operation, modifiers } = node;
    if (operation === 'delete' && !exists) throw nothingToDelete(path);
    if (operation === 'create' && exists) throw alreadyExists(path);
    if (isRemoval(operation)) return;
    const isLevel = isBranchEdit(node) || modifiers !== undefined;
    if (isHidden && (isLevel || operation !== 'none')) throw hiddenInTheWay(path);
    if (operation === 'none' && isLevel && !exists && !isNonPresence(schema))
      throw noSuchLevel(path);
  }

  private isHidden(parent: Branch, schema: DataSchema, key: string): boolean {
    return !this.withInactive && isInactive(parent, schema, key);
  }

  private exists(parent: Branch, schema: DataSchema, key: string): boolean {
    if (!this.withInactive && !isRepeated(schema)) return isShown(parent, schema);
    return childOf(parent, schema, key) !== undefined && !this.isHidden(parent, schema, key);
  }
}

/** A merge adds to the annotations of a node that was there; a replacement has only its own. */
function annotate(
  builder: BranchBuilder,
  target: string,
  { operation, modifiers }: Partial<EditNode>,
  existed = true,
): void {
  if (!modifiers?.annotations && !builder.annotations) return;
  const kept = existed && operation !== 'replace' ? builder.annotations?.get(target) : undefined;
  // A value that is written again has the JSON type that it is given now.
  const lasting = Object.entries(kept ?? {}).filter(
    ([name]) => name !== JSON_STRING || operation === 'none',
  );
  builder.annotate(target, { ...Object.fromEntries(lasting), ...modifiers?.annotations });
}

/** A replacement is active unless it says otherwise; a merge leaves the node as it was. */
function inactiveAfter({ operation }: Pick<EditNode, 'operation'>): false | undefined {
  return operation === 'replace' ? false : undefined;
}

/** Returns `root` itself if the edit changes nothing. */
export function* applyEdit(
  root: Branch,
  edit: BranchEdit,
  options: ApplyOptions,
): Paced<{ root: Branch; errors: readonly NetconfError[] }> {
  const log = new ErrorLog(options, options.errors);
  const applier = new Applier(options.withInactive ?? false, log);
  const changed = yield* applier.branch(revealInactive(root), edit, []);
  return { root: concealInactive(changed), errors: log.errors };
}
