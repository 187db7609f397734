import { revealInactive } from '../../../data/nodes.js';
import type { Filter } from '../filters/filters.js';
import { BASE } from '../namespaces.js';
import { operationalTree } from '../../../device/state/operational-tree.js';
import type { Reply } from '../wire/reply.js';
import { type Call, operation } from './operation.js';
import { filtered, type View, viewOf } from './view.js';
import { withInactive } from './with-inactive.js';

function filterOf({ input, device }: Call): Filter | undefined {
  const element = input.content('filter');
  return element && device.filters.read(element);
}

async function dataReply(call: Call, { root, options }: View, filter?: Filter): Promise<Reply> {
  return { kind: 'data', namespace: BASE, root: await filtered(call, root, filter), options };
}

export const getConfig = operation(BASE, 'get-config', (call) => {
  const root = call.workspace.read(call.input.datastore('source'));
  const stored = withInactive(call) ? revealInactive(root) : root;
  return dataReply(call, viewOf(call, stored, 'configuration'), filterOf(call));
});

/** In a transaction too, this shows what is committed. */
export const get = operation(BASE, 'get', async (call) => {
  const { root } = call.device.datastores.running;
  const filter = filterOf(call);
  const configuration = withInactive(call) ? revealInactive(root) : root;
  const stored = await operationalTree(configuration, call.device, filter?.mayTouch);
  return dataReply(call, viewOf(call, stored, 'with-state'), filter);
});
