// The datastores and the data in them (RFC 8040 3.4, 3.5; RFC 8527 3.1).
import { quoted } from '../../../base/index.js';
import {
  branchSchemaAt,
  isWholeList,
  parseResourcePath,
  percentDecoded,
} from '../../../codec/index.js';
import type { Device } from '../../../device/index.js';
import { read } from '../data/read.js';
import type { Target } from '../data/target.js';
import { create, merge, remove, replace } from '../data/write.js';
import { notFound } from '../http/restconf-error.js';
import { type Resource, ROOT } from '../resource.js';
import { operationResource } from './operations.js';

function resourceIn(
  datastore: Target['datastore'],
  base: string,
  segments: readonly string[],
  { schema }: Device,
): Resource {
  const { path, operation } = parseResourcePath(segments.join('/'), schema);
  if (operation) {
    if (path.length === 0)
      throw notFound(`${operation.name} is an RPC, which is under ${ROOT}/operations`);
    const hasActions = datastore === 'running-with-state' || datastore === 'operational';
    return hasActions ? operationResource({ operation, at: path }) : {};
  }
  const target = { datastore, base, path };
  const last = path.at(-1);
  const node = last?.schema;
  const readable: Resource = { GET: (call) => read(target, call) };
  const isFixed = node && (!node.config || (node.kind === 'leaf' && node.isKey));
  if (isFixed || datastore === 'intended' || datastore === 'operational') return readable;
  const mergeable: Resource = { ...readable, PATCH: (call) => merge(target, call) };
  if (isWholeList(last)) return mergeable;
  return {
    ...mergeable,
    PUT: (call) => replace(target, call),
    ...(branchSchemaAt(path, schema) && { POST: (call) => create(target, call) }),
    ...(node && { DELETE: (call) => remove(target, call) }),
  };
}

export function unifiedResource(segments: readonly string[], device: Device): Resource {
  return resourceIn('running-with-state', `${ROOT}/data`, segments, device);
}

export function datastoreResource(
  [first = '', ...segments]: readonly string[],
  device: Device,
): Resource {
  const offered = [...device.capabilities.datastores, 'intended', 'operational'] as const;
  const identityOf = (name: string) => `ietf-datastores:${name}`;
  const identity = percentDecoded(first);
  const datastore = offered.find((name) => identityOf(name) === identity);
  if (datastore) return resourceIn(datastore, `${ROOT}/ds/${identity}`, segments, device);
  throw notFound(
    `there is no datastore ${quoted(identity)}; choose among ${offered.map(identityOf).join(', ')}`,
  );
}
