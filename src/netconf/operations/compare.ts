import { type Change, diff } from '../../data/diff.js';
import { isEmpty } from '../../data/is-empty.js';
import type { JsonData } from '../../data/json.js';
import { nodeAt } from '../../data/nodes.js';
import type { Path, PathStep } from '../../data/path.js';
import { type Child, stepTo } from '../../data/structure/children.js';
import type { Branch, Collection } from '../../data/tree.js';
import { runPaced, type Work } from '../../work/work.js';
import type { Schema } from '../../yang/schema.js';
import { narrow } from '../filters/narrow.js';
import { Origins } from '../filters/origin.js';
import { COMPARE } from '../namespaces.js';
import { operationalTree } from '../state/operational-tree.js';
import { datastoreIn, nmdaFilter } from './nmda.js';
import { nodeXml } from './node-xml.js';
import { type Call, operation } from './operation.js';
import { filtered } from './reading.js';

interface Side {
  readonly root: Branch;
  /** Present if this side is operational and origins are asked for. */
  readonly origins?: Origins;
}

/** RFC 9144: the YANG Patch that would make the source equal to the target. */
export const compare = operation(COMPARE, 'compare', async (call) => {
  const [source, target] = [await sideOf(call, 'source'), await sideOf(call, 'target')];
  if (nmdaFilter(call) && isEmpty(source.root) && isEmpty(target.root)) {
    return call.output({ 'no-matches': [null] });
  }
  const patch = {
    'patch-id': `${datastoreIn(call, 'source')} to ${datastoreIn(call, 'target')}`,
    edit: await runPaced(editsBetween(source, target, call.device.schema)),
  };
  return call.output({ differences: { 'yang-patch': patch } });
});

async function sideOf(call: Call, parameter: 'source' | 'target'): Promise<Side> {
  const { input, session, workspace, device } = call;
  const [datastore, filter] = [datastoreIn(call, parameter), nmdaFilter(call)];
  const visible = (root: Branch) => filtered(call, session.policy?.readable(root) ?? root, filter);
  const intended = device.datastores.running.root;
  if (datastore !== 'operational') {
    return {
      root: await visible(datastore === 'intended' ? intended : workspace.rootOf(datastore)),
    };
  }
  const inUse = await operationalTree(intended, device, filter?.mayTouch);
  const root = await visible(inUse);
  // State has no counterpart in a configuration datastore, so it is left out unless asked for.
  const configuration = {
    maxDepth: Infinity,
    wanted: (path: Path) => path.at(-1)?.schema.config === true,
  };
  return {
    root: input.has('all') ? root : await runPaced(narrow(root, configuration)),
    origins: input.has('report-origin') ? new Origins(intended, inUse) : undefined,
  };
}

function* editsBetween(source: Side, target: Side, schema: Schema): Work<JsonData[]> {
  const edits: JsonData[] = [];
  for (const change of inPatchOrder(
    diff(source.root, target.root, { throughContainers: true }),
    target.root,
  )) {
    const { kind, path, placement } = change;
    const valueOf = (node: Child | undefined, { origins }: Side) =>
      nodeXml(path, kind === 'move' ? undefined : node, schema, origins);
    edits.push({
      'edit-id': String(edits.length + 1),
      operation: kind === 'modify' ? 'replace' : kind === 'create' && placement ? 'insert' : kind,
      target: resourceOf(path),
      ...placement,
      value: yield* valueOf(change.after, target),
      'source-value': yield* valueOf(change.before, source),
    });
  }
  return edits;
}

type Placed = Change & { readonly placement?: { where: string; point?: string } };

/** Entries of a user-ordered list are placed last and in order, each after one that is there. */
function* inPatchOrder(changes: Iterable<Change>, target: Branch): Iterable<Placed> {
  const toPlace = new Map<string, { list: Path; changes: Map<string, Change> }>();
  for (const change of changes) {
    const schema = change.path.at(-1)?.schema;
    const isPlaced = change.kind === 'create' || change.kind === 'move';
    if (!isPlaced || !schema || !('userOrdered' in schema) || !schema.userOrdered) {
      yield change;
      continue;
    }
    const list = [...change.path.slice(0, -1), { schema }];
    const group = toPlace.get(resourceOf(list)) ?? { list, changes: new Map<string, Change>() };
    toPlace.set(resourceOf(list), group);
    group.changes.set(resourceOf(change.path), change);
  }
  for (const group of toPlace.values()) yield* placed(group.list, group.changes, target);
}

function* placed(
  list: Path,
  changes: ReadonlyMap<string, Change>,
  target: Branch,
): Iterable<Placed> {
  const { schema } = list.at(-1) as PathStep;
  let point: string | undefined;
  for (const entry of (nodeAt(target, list) as Collection<Child>).values()) {
    const resource = resourceOf([...list.slice(0, -1), stepTo(schema, entry)]);
    const change = changes.get(resource);
    if (change) yield { ...change, placement: { where: point ? 'after' : 'first', point } };
    point = resource;
  }
}

/** RFC 8040 3.5.3. */
function resourceOf(path: Path): string {
  const steps = path.map(({ schema, keys = [] }, index) => {
    const module = schema.module === path[index - 1]?.schema.module ? '' : `${schema.module.name}:`;
    return `/${module}${schema.name}${keys.length > 0 ? '=' : ''}${keys.map(encodeURIComponent).join(',')}`;
  });
  return steps.join('');
}
