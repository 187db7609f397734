import { isEmpty } from '../../../data/is-empty.js';
import type { Branch } from '../../../data/tree.js';
import type { Filter } from '../filters/filters.js';
import { narrow, type Narrowing } from '../../../device/read/narrow.js';
import { Origins } from '../../../device/read/origin.js';
import { COMPARE } from '../namespaces.js';
import { operationalTree } from '../../../device/state/operational-tree.js';
import { datastoreIn, type NmdaDatastore, nmdaFilter } from './nmda-parameters.js';
import { type Call, operation } from './operation.js';
import { patchEdits, type Side } from './patch-edits.js';
import { filtered } from './view.js';

const CONFIGURATION: Narrowing = {
  maxDepth: Infinity,
  wanted: (path) => path.at(-1)?.schema.config === true,
};

/** RFC 9144. */
export const compare = operation(COMPARE, 'compare', async (call) => {
  const [from, to] = [datastoreIn(call, 'source'), datastoreIn(call, 'target')];
  const filter = nmdaFilter(call);
  // State has no counterpart in a configuration datastore, so it is left out unless asked for.
  const scope = { filter, withState: call.input.has('all') || from === to };
  // Both take their snapshot before either waits, so that no commit falls between them.
  const [source, target] = await Promise.all([sideOf(call, from, scope), sideOf(call, to, scope)]);
  if (filter && isEmpty(source.root) && isEmpty(target.root)) {
    return call.output({ 'no-matches': [null] });
  }
  const edit = await call.device.heap.run(patchEdits(source, target, call.device.schema));
  return call.output({ differences: { 'yang-patch': { 'patch-id': `${from} to ${to}`, edit } } });
});

async function sideOf(
  call: Call,
  datastore: NmdaDatastore,
  { filter, withState }: { filter: Filter | undefined; withState: boolean },
): Promise<Side> {
  const { input, session, workspace, device } = call;
  const visible = (root: Branch) => filtered(call, session.policy?.readable(root) ?? root, filter);
  const intended = device.datastores.running.root;
  if (datastore === 'intended') return { root: await visible(intended) };
  if (datastore !== 'operational') return { root: await visible(workspace.rootOf(datastore)) };
  const inUse = await operationalTree(intended, device, filter?.mayTouch);
  const root = await visible(inUse);
  return {
    root: withState ? root : await device.heap.run(narrow(root, CONFIGURATION)),
    origins: input.has('report-origin') ? new Origins(intended, inUse) : undefined,
  };
}
