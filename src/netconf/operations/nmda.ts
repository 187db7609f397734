import type { Path } from '../../data/path.js';
import type { Branch } from '../../data/tree.js';
import type { DatastoreName } from '../../datastore/actor.js';
import { invalidParameter } from '../../datastore/refusals.js';
import type { Filter } from '../filters/filters.js';
import { narrow, type Narrowing, Selectable } from '../filters/narrow.js';
import { hasOrigin, Origins } from '../filters/origin.js';
import { NMDA } from '../namespaces.js';
import { operationalTree } from '../state/operational-tree.js';
import type { Reply } from '../wire/reply.js';
import { editIn, requireWritable } from './editing.js';
import { type Call, operation } from './operation.js';
import { filtered, shown } from './reading.js';

export type NmdaDatastore = DatastoreName | 'intended' | 'operational';

const DATASTORES = ['running', 'candidate', 'startup', 'intended', 'operational'] as const;
const ORIGIN_PARAMETERS = ['with-origin', 'origin-filter', 'negated-origin-filter'];

/** The datastore that an identity-valued parameter names. */
export function datastoreIn({ input }: Call, parameter: string): NmdaDatastore {
  const identity = input.required(parameter);
  const name = DATASTORES.find((each) => identity === `ietf-datastores:${each}`);
  if (!name)
    throw invalidParameter(`there is no datastore ${identity}; there are ${DATASTORES.join(', ')}`);
  return name === 'intended' || name === 'operational' ? name : input.offered(name);
}

/** The filter of `get-data` or `compare`. Its prefixes are module names by now. */
export function nmdaFilter({ input, device: { filters } }: Call): Filter | undefined {
  const [subtree, select] = [input.content('subtree-filter'), input.optional('xpath-filter')];
  if (subtree) return filters.subtree(subtree);
  const noPrefixes = { resolve: () => undefined, bindings: () => new Map<string, string>() };
  return select === undefined ? undefined : filters.xpath(select, noPrefixes);
}

/** RFC 8526 3.1.1. `intended` is `running` without its inactive nodes. */
export const getData = operation(NMDA, 'get-data', async (call): Promise<Reply> => {
  const { input, workspace, device } = call;
  const datastore = datastoreIn(call, 'datastore');
  const filter = nmdaFilter(call);
  const intended = device.datastores.running.root;
  let stored: Branch = intended;
  if (datastore === 'operational')
    stored = await operationalTree(intended, device, filter?.mayTouch);
  else if (datastore !== 'intended') stored = workspace.read(datastore);

  const misplaced =
    datastore !== 'operational' && ORIGIN_PARAMETERS.find((name) => input.has(name));
  if (misplaced) throw invalidParameter(`<${misplaced}> is for the operational datastore only`);
  // The operational datastore shows the values in use, defaults included (RFC 8342 5.3).
  const view = shown(
    call,
    stored,
    datastore === 'operational' ? { state: true, basicMode: 'report-all' } : {},
  );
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
