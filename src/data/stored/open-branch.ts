import type { Paced } from '../../base/index.js';
import type { BranchSchema } from '../../models/yang/index.js';
import { BranchBuilder, emptyBranch } from '../structure/branch-builder.js';
import { type Child, childOf, orderIn } from '../structure/children.js';
import { casesIn } from '../structure/choices.js';
import { keysOf } from '../structure/entry-key.js';
import { isVoid } from '../structure/inactive.js';
import type { Pace } from '../structure/pace.js';
import type { Entry } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import { damaged, type DecodedRow, misfit } from './row-decoder.js';
import { keySuffix, layoutOf, ROOT_KEY } from './row-format.js';
import { entryKeyOf, type Step, stepOf } from './row-step.js';

/** A branch that rows are still being put into. */
export interface OpenBranch {
  readonly rowKey: string;
  readonly builder: BranchBuilder;
  /** By the last step of their row's key. */
  open: Map<string, OpenChild> | undefined;
}

interface Place {
  readonly schema: Step['schema'];
  readonly key: string;
  readonly inactive?: boolean;
  readonly rank?: number;
}

export interface OpenChild extends OpenBranch {
  readonly parent: OpenBranch | OpenChild;
  readonly name: string;
  place: Place;
  exists: boolean;
}

export function setLeaves(builder: BranchBuilder, row: DecodedRow): BranchBuilder {
  const { slots, inactive, annotations } = row;
  const { inRow, names } = layoutOf(builder.schema);
  for (const { schema } of inRow) {
    const value = slots[schema.slot] as Child | undefined;
    if (value === undefined && builder.slots[schema.slot] === undefined) continue;
    builder.put(schema, '', value, inactive.includes(names[schema.slot]));
  }
  for (const target of builder.annotations?.keys() ?? [])
    builder.annotate(target, annotations?.get(target));
  for (const [target, values] of annotations ?? []) builder.annotate(target, values);
  return builder;
}

export function attach(
  parent: BranchBuilder,
  { schema, key, inactive, rank }: Place,
  child: Entry,
): void {
  if (rank !== undefined && schema.kind !== 'container' && schema.userOrdered) {
    parent.reorder(schema)?.setRank(key, rank);
  }
  parent.put(schema, key, child, inactive);
}

export function openAncestor(parent: OpenBranch, name: string, wholeKey: string): OpenChild {
  const step = stepOf(parent.builder.schema, name, wholeKey);
  const { schema } = step;
  if (schema.kind === 'leaf-list') throw misfit(wholeKey, `${schema.name} is a leaf-list`);
  const place = { schema, key: entryKeyOf(step) };
  const child = openChild(parent, name, `${parent.rowKey}/${name}`, place);
  // A damaged key can decode to that of another entry.
  if (schema.kind === 'list') child.exists &&= keySuffix(keysOf(child.builder)) === step.suffix;
  return child;
}

export function openChild(
  parent: OpenBranch,
  name: string,
  rowKey: string,
  place: Place,
): OpenChild {
  const present = childOf(parent.builder, place.schema, place.key) as Branch | undefined;
  const builder = new BranchBuilder(present ?? emptyBranch(place.schema as BranchSchema));
  const exists = present !== undefined;
  const child = { rowKey, builder, open: undefined, parent, name, place, exists };
  (parent.open ??= new Map()).set(name, child);
  return child;
}

/** An empty container is not put into its parent, so it would look missing to a later row. */
function canBeReopened({ exists, builder, open }: OpenChild): boolean {
  // Closing would also drop the annotations of leaf-list entries whose rows are still to come.
  if (!exists || builder.annotations) return false;
  for (const child of open?.values() ?? []) if (!canBeReopened(child)) return false;
  return Boolean(open?.size) || !isVoid(builder);
}

/** Rows mostly come in order, so a list entry that they have left need not hold its builders. */
export function leave(entry: OpenChild): void {
  if (entry.place.schema.kind !== 'list' || !canBeReopened(entry)) return;
  attach(entry.parent.builder, entry.place, closeNow(entry));
  entry.parent.open?.delete(entry.name);
}

function closeNow({ rowKey, builder, open }: OpenChild): Branch {
  for (const child of open?.values() ?? []) attach(builder, child.place, closeNow(child));
  return checked(builder, rowKey);
}

export function requireOneCase(branch: Branch, rowKey: string): void {
  for (const choice of branch.schema.choices) {
    if (casesIn(branch, choice).length > 1)
      throw misfit(rowKey, `it has several cases of choice ${choice.name}`);
  }
}

export function checked(builder: BranchBuilder, rowKey: string): Branch {
  const { schema } = builder;
  requireOneCase(builder, rowKey);
  const list = layoutOf(schema).withOwnRows.find(
    (each) => orderIn(builder, each)?.isSound === false,
  );
  if (list !== undefined) throw damaged(rowKey, `two entries of ${list.name} have one rank`);
  return builder.finish();
}

export function* close({ rowKey, builder, open }: OpenBranch, pace: Pace): Paced<Branch> {
  for (const child of open?.values() ?? []) {
    if (!child.exists) throw damaged(child.rowKey, 'it is missing, but rows below it are there');
    attach(builder, child.place, yield* close(child, pace));
    if (pace.isDue()) yield;
  }
  return checked(builder, rowKey || ROOT_KEY);
}
