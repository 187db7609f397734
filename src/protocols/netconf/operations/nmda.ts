import type { Path } from '../../../data/path.js';
import { invalidParameter } from '../../../device/datastore/refusals.js';
import { narrow, type Narrowing, Selectable } from '../../../device/read/narrow.js';
import { hasOrigin, Origins } from '../../../device/read/origin.js';
import { NMDA } from '../namespaces.js';
import { operationalTree } from '../../../device/state/operational-tree.js';
import type { Reply } from '../wire/reply.js';
import { editIn, requireWritable } from './editing.js';
import { datastoreIn, nmdaFilter } from './nmda-parameters.js';
import { type Call, operation } from './operation.js';
import { filtered, viewOf } from './view.js';

const ORIGIN_PARAMETERS = ['with-origin', 'origin-filter', 'negated-origin-filter'];

/** RFC 8526 3.1.1. `intended` is `running` without its inactive nodes. */
export const getData = operation(NMDA, 'get-data', async (call): Promise<Reply> => {
  const { input, workspace, device } = call;
  const datastore = datastoreIn(call, 'datastore');
  const isOperational = datastore === 'operational';
  const misplaced = !isOperational && ORIGIN_PARAMETERS.find((name) => input.has(name));
  if (misplaced) throw invalidParameter(`<${misplaced}> is for the operational datastore only`);
  const defaults = isOperational ? 'with-operational-defaults' : 'with-defaults';
  if (input.has('with-defaults') && !device.capabilities.offers(defaults)) {
    throw invalidParameter(`this device does not offer :${defaults}; leave <with-defaults> out`);
  }
  const filter = nmdaFilter(call);
  const intended = device.datastores.running.root;
  let stored = intended;
  if (isOperational) stored = await operationalTree(intended, device, filter?.mayTouch);
  else if (datastore !== 'intended') stored = workspace.read(datastore);
  const view = viewOf(call, stored, isOperational ? 'in-use' : 'configuration');
  const origins = new Origins(intended, stored);
  const narrowing = narrowingOf(call, origins);
  const selected = await filtered(call, narrowing ? new Selectable(view.root) : view.root, filter);
  return {
    kind: 'data',
    namespace: NMDA,
    root: narrowing ? await call.device.heap.run(narrow(selected, narrowing)) : selected,
    options: {
      ...view.options,
      attributes: input.has('with-origin') ? ({ path }) => origins.attributesOf(path) : undefined,
    },
  };
});

function narrowingOf({ input }: Call, origins: Origins): Narrowing | undefined {
  const [depth, config] = [input.required('max-depth'), input.optional('config-filter')];
  const [only, except] = [input.values('origin-filter'), input.values('negated-origin-filter')];
  const asksOrigin = only.length + except.length > 0;
  if (depth === 'unbounded' && config === undefined && !asksOrigin) return undefined;
  const hasWantedOrigin = (path: Path): boolean => {
    const kinds = ['ietf-origin:origin', `ietf-origin:${origins.of(path)}`];
    const isAmong = (listed: string[]): boolean => kinds.some((kind) => listed.includes(kind));
    return only.length > 0 ? isAmong(only) : !isAmong(except);
  };
  return {
    maxDepth: depth === 'unbounded' ? Infinity : Number(depth),
    wanted: (path) => {
      const node = path.at(-1)?.schema;
      if (!node || (config !== undefined && String(node.config) !== config)) return false;
      return !asksOrigin || !hasOrigin(node) || hasWantedOrigin(path);
    },
  };
}

/** RFC 8526 3.1.2. */
export const editData = operation(NMDA, 'edit-data', async (call) => {
  const datastore = datastoreIn(call, 'datastore');
  if (datastore === 'intended' || datastore === 'operational') {
    throw invalidParameter(`${datastore} cannot be written; edit running or candidate`);
  }
  const target = requireWritable(call, datastore);
  const edit = await editIn(call, { withInactive: false, continueOnError: false });
  await call.workspace.edit(target, edit, { operation: 'edit-data' });
});
