import createRouter from 'find-my-way';
import { quoted } from '../../base/index.js';
import type { Device } from '../../device/index.js';
import { notFound } from './http/restconf-error.js';
import { type Resource, ROOT } from './resource.js';
import { datastoreResource, unifiedResource } from './resources/data.js';
import { API_ROOT, LIBRARY_VERSION, schemaResource } from './resources/discovery.js';
import { OPERATION_LIST, rpcResource } from './resources/operations.js';
import { streamResource } from './resources/streams.js';

/** `segments` follow the first one after the root, and are still percent-encoded. */
type Route = (segments: readonly string[], device: Device) => Resource;

const ROUTES: Readonly<Record<string, Route>> = {
  '': () => API_ROOT,
  '/yang-library-version': () => LIBRARY_VERSION,
  '/data': unifiedResource,
  '/data/*': unifiedResource,
  '/ds/*': datastoreResource,
  '/operations': () => OPERATION_LIST,
  '/operations/:rpc': rpcResource,
  '/streams/:stream/:encoding': streamResource,
  '/yang/:file': schemaResource,
};

/** By the first segment after the root, what to say of a path that has no route. */
const HINTS = new Map([
  ['ds', `a datastore is at ${ROOT}/ds/ietf-datastores:NAME`],
  [
    'operations',
    `an RPC is at ${ROOT}/operations/MODULE:NAME, and an action under its node in ${ROOT}/data`,
  ],
  ['streams', `the events are at ${ROOT}/streams/NETCONF/json and ${ROOT}/streams/NETCONF/xml`],
  ['yang', `a module's text is at ${ROOT}/yang/MODULE.yang`],
]);

const router = createRouter({ ignoreTrailingSlash: true, maxParamLength: 1024 });
for (const [pattern, route] of Object.entries(ROUTES))
  router.get(ROOT + pattern, () => undefined, { route });

/** Throws a `NetconfError` if there is nothing at `path`, whatever the method. */
export function resourceAt(path: string, device: Device): Resource {
  // The router would decode the keys of list entries before they have been split.
  const found = router.find('GET', path.replace(/[%;#]/g, encodeURIComponent));
  if (found) return (found.store as { route: Route }).route(path.split('/').slice(3), device);
  const [, root, first = ''] = path.split('/');
  const hint = (`/${root}` === ROOT ? HINTS.get(first) : undefined) ?? `data is under ${ROOT}/data`;
  throw notFound(`there is no resource ${quoted(path)}; ${hint}`);
}
