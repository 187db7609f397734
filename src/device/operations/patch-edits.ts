import {
  diff,
  nodeAt,
  stepTo,
  type Branch,
  type Change,
  type Child,
  type Collection,
  type Path,
  type PathStep,
} from '../../data/index.js';
import { formatResourcePath, type JsonData } from '../../codec/index.js';
import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Origins } from '../read/origin.js';
import { nodeXml } from './node-xml.js';

export interface Side {
  readonly root: Branch;
  /** Present if this side is operational and origins are asked for. */
  readonly origins?: Origins;
}

type PatchEdit = Record<string, JsonData | undefined> & { readonly operation: string };

/** The edits of a YANG Patch (RFC 8072) that makes `source` equal to `target`. */
export function patchEdits(source: Side, target: Side, schema: Schema): Paced<PatchEdit[]> {
  return editsOf(
    diff(source.root, target.root, { throughContainers: true }),
    target,
    schema,
    source,
  );
}

/** The edits for changes that lead to `target`. With `source`, they give the old values too. */
export function* editsOf(
  changes: Iterable<Change>,
  target: Side,
  schema: Schema,
  source?: Side,
): Paced<PatchEdit[]> {
  const edits: PatchEdit[] = [];
  for (const change of inPatchOrder(changes, target.root)) {
    yield;
    if (!change) continue;
    const { kind, path, placement } = change;
    const valueOf = (node: Child | undefined, { origins }: Side) =>
      nodeXml(path, kind === 'move' ? undefined : node, schema, origins);
    edits.push({
      'edit-id': String(edits.length + 1),
      operation: kind === 'modify' ? 'replace' : kind === 'create' && placement ? 'insert' : kind,
      target: formatResourcePath(path),
      ...placement,
      value: yield* valueOf(change.after, target),
      'source-value': source && (yield* valueOf(change.before, source)),
    });
  }
  return edits;
}

type Placed = Change & { readonly placement?: { where: string; point?: string } };

/**
 * Entries of a user-ordered list are placed last and in order, each after one that is there.
 * Undefined stands for a step that has nothing to tell yet.
 */
function* inPatchOrder(changes: Iterable<Change>, target: Branch): Iterable<Placed | undefined> {
  const toPlace = new Map<string, { list: Path; changes: Map<string, Change> }>();
  for (const change of changes) {
    const schema = change.path.at(-1)?.schema;
    const isPlaced = change.kind === 'create' || change.kind === 'move';
    if (!isPlaced || !schema || !('userOrdered' in schema) || !schema.userOrdered) {
      yield change;
      continue;
    }
    const list = [...change.path.slice(0, -1), { schema }];
    const group = toPlace.get(formatResourcePath(list)) ?? {
      list,
      changes: new Map<string, Change>(),
    };
    toPlace.set(formatResourcePath(list), group);
    group.changes.set(formatResourcePath(change.path), change);
    yield undefined;
  }
  for (const group of toPlace.values()) yield* placed(group.list, group.changes, target);
}

function* placed(
  list: Path,
  changes: ReadonlyMap<string, Change>,
  target: Branch,
): Iterable<Placed | undefined> {
  const { schema } = list.at(-1) as PathStep;
  let point: string | undefined;
  for (const entry of (nodeAt(target, list) as Collection<Child>).values()) {
    const resource = formatResourcePath([...list.slice(0, -1), stepTo(schema, entry)]);
    const change = changes.get(resource);
    yield change && { ...change, placement: { where: point ? 'after' : 'first', point } };
    point = resource;
  }
}
