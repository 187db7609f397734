import {
  casesIn,
  diff,
  keysOf,
  Lapses,
  nodeAt,
  type Branch,
  type Change,
  type LeafList,
  type List,
  type Path,
  type PathStep,
  type Slot,
} from '../../data/index.js';
import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { NodeRights } from './node-rights.js';
import type { Access } from './rules.js';

export interface Denial {
  readonly access: Access;
  readonly path: Path;
}

const CHANGES_PER_STEP = 200;

/** The first part of a change that the user may not make (RFC 8341 3.2.5). */
export function* deniedWrite(
  before: Branch,
  after: Branch,
  root: NodeRights,
  schema: Schema,
): Paced<Denial | undefined> {
  const lapses = new Lapses(schema, before, after);
  // These need no right (RFC 8341 3.2.5). An inactive node is in no case, and has no `when`.
  const isSideEffect = ({ kind, path }: Change): boolean =>
    kind === 'delete' &&
    nodeAt(before, path) !== undefined &&
    (isDisplaced(path, after) || lapses.has(path));
  let seen = 0;
  for (const change of diff(before, after, { inactive: true, throughContainers: true })) {
    const rights = root.at(change.path);
    for (const access of accessNeededBy(change)) {
      // What comes or goes, or is put in or out of use, takes all that it holds along.
      const node = access === 'update' ? undefined : (change.after ?? change.before);
      const path = deniedWithin(node, change.path, rights, access);
      if (path && !isSideEffect(change)) return { access, path };
    }
    if (++seen % CHANGES_PER_STEP === 0) yield;
  }
  return undefined;
}

/** Whether the node made way for another case of a choice. */
export function isDisplaced(path: Path, after: Branch): boolean {
  const hasRival = ({ schema }: PathStep, depth: number): boolean =>
    schema.within.some((own) => {
      const parent = nodeAt(after, path.slice(0, depth)) as Branch | undefined;
      return parent && casesIn(parent, own.choice).some((chosen) => chosen !== own);
    });
  return path.some(hasRival);
}

function accessNeededBy({ kind }: Change): Access[] {
  if (kind === 'activate') return ['update', 'create'];
  if (kind === 'deactivate') return ['update', 'delete'];
  return [kind === 'create' || kind === 'delete' ? kind : 'update'];
}

function deniedWithin(
  node: Slot | undefined,
  path: Path,
  rights: NodeRights,
  access: Access,
): Path | undefined {
  if (rights.permitsThroughout(access)) return undefined;
  const schema = path.at(-1)?.schema;
  const isMereContainer = schema?.kind === 'container' && !schema.presence && node !== undefined;
  if (!isMereContainer && !rights.permits(access)) return path;
  if (typeof node !== 'object' || !('slots' in node)) return undefined;
  for (const [step, child] of childrenOf(node)) {
    const denied = deniedWithin(child, [...path, step], rights.at([step]), access);
    if (denied) return denied;
  }
  return undefined;
}

function* childrenOf(branch: Branch): Iterable<[PathStep, Slot]> {
  for (const schema of branch.schema.children) {
    const slot = branch.slots[schema.slot];
    if (slot === undefined) continue;
    if (schema.kind === 'list') {
      for (const entry of (slot as List).values()) yield [{ schema, keys: keysOf(entry) }, entry];
    } else if (schema.kind === 'leaf-list') {
      for (const value of (slot as LeafList).values()) yield [{ schema, keys: [value] }, value];
    } else {
      yield [{ schema }, slot];
    }
  }
}
