import type { XmlElement } from '../../../base/index.js';
import { readData, readEdit, type EditOptions } from '../../../codec/index.js';
import { NetconfError, type Branch, type Edit } from '../../../data/index.js';
import { type DatastoreName, invalidParameter, nmdaDatastore } from '../../../device/index.js';
import { BASE, NMDA } from '../namespaces.js';
import { editPastMissingNodes, missingNodeReply } from '../personality/missing-nodes.js';
import { type Call, operation } from './operation.js';
import { readConfigAt, urlFolderOf, writeConfigAt } from './url-files.js';
import { withInactive } from './with-inactive.js';

const EDIT_ATTRIBUTES = ['operation', 'insert', 'key', 'value', 'inactive', 'active', 'default'];

/** `<config>` is no data node, so such an attribute on it would be ignored without a word. */
function refuseEditAttributes(config: XmlElement, operationInForce: string | undefined): void {
  for (const { name, value } of config.attributes) {
    if (!EDIT_ATTRIBUTES.includes(name)) continue;
    if (name === 'operation' && value === operationInForce) continue;
    const advice = name === 'operation' ? ', or use <default-operation> or <copy-config>' : '';
    const message = `<config> takes no attribute ${name}; put it on a data node${advice}`;
    throw new NetconfError('unknown-attribute', message, {
      type: 'protocol',
      info: [
        { name: 'bad-attribute', value: name },
        { name: 'bad-element', value: 'config' },
      ],
    });
  }
}

/** The `<config>` of `edit-config` or `edit-data`, or the one in its `<url>`. */
async function editIn(call: Call, options: Omit<EditOptions, 'defaultOperation'>): Promise<Edit> {
  const { input, device } = call;
  const url = input.optional('url');
  const config =
    url === undefined
      ? (input.content('config') ?? input.missing('config'))
      : await readConfigAt(url, call);
  const defaultOperation = input.required('default-operation') as EditOptions['defaultOperation'];
  refuseEditAttributes(config, defaultOperation);
  const limits = { maxErrors: device.limits.maxErrorsPerReply };
  return device.heap.run(readEdit(config, device.schema, { ...options, defaultOperation, limits }));
}

async function sourceOf(call: Call, inactive: boolean): Promise<DatastoreName | Branch> {
  const { input, device } = call;
  const url = input.url('source');
  const source = url === undefined ? input.datastoreOrConfig() : await readConfigAt(url, call);
  if (typeof source === 'string') return source;
  refuseEditAttributes(source, 'replace');
  return device.heap.run(readData(source, device.schema, { state: false, withInactive: inactive }));
}

/**
 * Every edit is all or nothing unless it is `continue-on-error`, and `running` is validated even
 * for the test-option `set`, since it must always be valid (RFC 7950 8.1).
 */
export const editConfig = operation(BASE, 'edit-config', async (call) => {
  const { input, request, session, device } = call;
  const target = input.datastore('target');
  request.requireWritable(target);
  const read = (continueOnError: boolean) =>
    editIn(call, { withInactive: withInactive(call, { isEdit: true }), continueOnError });
  const goesOn = input.optional('error-option') === 'continue-on-error';
  const testOnly = input.optional('test-option') === 'test-only';
  const onlyWarns = session.server.personality.missingNodeWarning !== undefined;
  if (onlyWarns && target === 'candidate' && !goesOn && !testOnly) {
    return missingNodeReply(await editPastMissingNodes(request, read), session.server);
  }
  await request.edit(target, [await read(goesOn)], {
    testOnly,
    run: input.runLabel(device.capabilities),
  });
  return undefined;
});

/** RFC 8526 3.1.2. */
export const editData = operation(NMDA, 'edit-data', async (call) => {
  const { input, request, device } = call;
  const target = nmdaDatastore(input.required('datastore'), device.capabilities);
  if (target === 'intended' || target === 'operational') {
    throw invalidParameter(`${target} cannot be written; edit running or candidate`);
  }
  request.requireWritable(target);
  await request.edit(target, [await editIn(call, { withInactive: false, continueOnError: false })]);
});

/** The file gets what the user may read (RFC 8341 3.2.6). */
async function copyToUrl(url: string, call: Call): Promise<void> {
  urlFolderOf(call);
  if (url === call.input.url('source'))
    throw invalidParameter('source and target are the same URL');
  const inactive = withInactive(call);
  const source = await sourceOf(call, inactive);
  const root =
    typeof source === 'string'
      ? (await call.request.read({ datastore: source, inactive })).root
      : source;
  await writeConfigAt(url, root, call);
}

export const copyConfig = operation(BASE, 'copy-config', async (call) => {
  const { input, request, device } = call;
  const url = input.url('target');
  if (url !== undefined) return copyToUrl(url, call);
  const target = input.datastore('target');
  request.requireWritable(target);
  await request.copy(
    await sourceOf(call, withInactive(call)),
    target,
    input.runLabel(device.capabilities),
  );
});

export const deleteConfig = operation(BASE, 'delete-config', (call) => {
  const url = call.input.url('target');
  return url === undefined
    ? call.request.delete(call.input.datastore('target'))
    : urlFolderOf(call).delete(url);
});

export const validate = operation(
  BASE,
  'validate',
  async (call) => call.request.validate(await sourceOf(call, true)),
  'validate',
);
