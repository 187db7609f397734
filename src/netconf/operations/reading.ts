import { isDefault } from '../../data/defaults/is-default.js';
import { withDefaults } from '../../data/defaults/with-defaults.js';
import { withoutDefaults } from '../../data/defaults/without-defaults.js';
import { revealInactive } from '../../data/nodes.js';
import type { Branch } from '../../data/tree.js';
import type { WriteOptions } from '../../data/xml/write-data.js';
import type { Filter } from '../filters/filters.js';
import { BASE } from '../namespaces.js';
import { operationalTree } from '../state/operational-tree.js';
import type { Reply } from '../wire/reply.js';
import { type Call, operation } from './operation.js';
import { withInactive } from './with-inactive.js';

export interface Shown {
  readonly root: Branch;
  readonly options: WriteOptions;
}

/** `stored` as the request's with-defaults mode (RFC 6243 3) and the user's rights show it. */
export function shown(
  call: Call,
  stored: Branch,
  { state = false, basicMode = 'explicit' },
): Shown {
  const { input, session, device } = call;
  if (input.has('with-defaults')) device.capabilities.require('with-defaults');
  const mode = input.optional('with-defaults') ?? basicMode;
  let root = stored;
  if (mode === 'trim') root = withoutDefaults(stored);
  else if (mode !== 'explicit') root = withDefaults(stored, device.schema, { state });
  return {
    root: session.policy?.readable(root) ?? root,
    options:
      mode === 'report-all-tagged' ? { tagDefaults: ({ path }) => isDefault(stored, path) } : {},
  };
}

export async function filtered(
  call: Call,
  root: Branch,
  filter: Filter | undefined,
): Promise<Branch> {
  return filter ? call.device.heap.run(filter.apply(root, call.device.schema)) : root;
}

function filterOf({ input, device }: Call): Filter | undefined {
  const element = input.content('filter');
  return element && device.filters.read(element);
}

async function dataReply(call: Call, { root, options }: Shown, filter?: Filter): Promise<Reply> {
  return { kind: 'data', namespace: BASE, root: await filtered(call, root, filter), options };
}

export const getConfig = operation(BASE, 'get-config', (call) => {
  const root = call.workspace.read(call.input.datastore('source'));
  const stored = withInactive(call) ? revealInactive(root) : root;
  return dataReply(call, shown(call, stored, {}), filterOf(call));
});

/** In a transaction too, this shows what is committed. */
export const get = operation(BASE, 'get', async (call) => {
  const { root } = call.device.datastores.running;
  const filter = filterOf(call);
  const configuration = withInactive(call) ? revealInactive(root) : root;
  const stored = await operationalTree(configuration, call.device, filter?.mayTouch);
  return dataReply(call, shown(call, stored, { state: true }), filter);
});
