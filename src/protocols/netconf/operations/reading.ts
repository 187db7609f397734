import type { WriteOptions } from '../../../codec/index.js';
import {
  type DefaultsMode,
  invalidParameter,
  nmdaDatastore,
  nmdaSelector,
  type Query,
} from '../../../device/index.js';
import { BASE, NMDA } from '../namespaces.js';
import { readFilter } from '../wire/filter.js';
import type { Reply } from '../wire/reply.js';
import { type Call, operation } from './operation.js';
import { withInactive } from './with-inactive.js';

const ORIGIN_PARAMETERS = ['with-origin', 'origin-filter', 'negated-origin-filter'];

async function dataReply(call: Call, namespace: string, query: Query): Promise<Reply> {
  const { input, request, device } = call;
  if (input.has('with-defaults')) device.capabilities.require('with-defaults');
  const defaults = input.optional('with-defaults') as DefaultsMode | undefined;
  const { root, isDefault, origins } = await request.read({ ...query, defaults });
  const options: WriteOptions = {
    tagDefaults: defaults === 'report-all-tagged' ? ({ path }) => isDefault(path) : undefined,
    attributes: input.has('with-origin') ? ({ path }) => origins.attributesOf(path) : undefined,
  };
  return { kind: 'data', namespace, root, options };
}

function baseReply(call: Call, datastore: Query['datastore']): Promise<Reply> {
  const filter = call.input.content('filter');
  const select = filter && readFilter(filter, call.device.select, 'xpath');
  return dataReply(call, BASE, { datastore, select, inactive: withInactive(call) });
}

export const getConfig = operation(BASE, 'get-config', (call) =>
  baseReply(call, call.input.datastore('source')),
);

/** In a transaction too, this shows what is committed. */
export const get = operation(BASE, 'get', (call) => baseReply(call, 'running-with-state'));

/** RFC 8526 3.1.1. */
export const getData = operation(NMDA, 'get-data', (call) => {
  const { input, device } = call;
  const datastore = nmdaDatastore(input.required('datastore'), device.capabilities);
  const isOperational = datastore === 'operational';
  const misplaced = !isOperational && ORIGIN_PARAMETERS.find((name) => input.has(name));
  if (misplaced) throw invalidParameter(`<${misplaced}> is for the operational datastore only`);
  const defaults = isOperational ? 'with-operational-defaults' : 'with-defaults';
  if (input.has('with-defaults') && !device.capabilities.offers(defaults)) {
    throw invalidParameter(`this device does not offer :${defaults}; leave <with-defaults> out`);
  }
  const [depth, config] = [input.required('max-depth'), input.optional('config-filter')];
  const negated = input.has('negated-origin-filter');
  const among = input.values(negated ? 'negated-origin-filter' : 'origin-filter');
  return dataReply(call, NMDA, {
    datastore,
    select: nmdaSelector(input, device.select),
    depth: depth === 'unbounded' ? undefined : Number(depth),
    content: config === undefined ? undefined : config === 'true' ? 'config' : 'state',
    origin: among.length > 0 ? { among, negated } : undefined,
  });
});
