import type { XmlElement } from '../../../base/xml/element.js';
import { readData } from '../../../codec/xml/read-data.js';
import { type EditOptions, readEdit } from '../../../codec/xml/read-edit.js';
import type { Edit } from '../../../data/edit/edit.js';
import { NetconfError } from '../../../data/refusal.js';
import type { Branch } from '../../../data/tree.js';
import { type DatastoreName, invalidParameter, nmdaDatastore } from '../../../device/index.js';
import { BASE, NMDA } from '../namespaces.js';
import { type Call, operation } from './operation.js';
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

/** The `<config>` of `edit-config` or `edit-data`. */
function editIn(
  { input, device }: Call,
  options: Omit<EditOptions, 'defaultOperation'>,
): Promise<Edit> {
  const config = input.content('config') ?? input.missing('config');
  const defaultOperation = input.required('default-operation') as EditOptions['defaultOperation'];
  refuseEditAttributes(config, defaultOperation);
  const limits = { maxErrors: device.limits.maxErrorsPerReply };
  return device.heap.run(readEdit(config, device.schema, { ...options, defaultOperation, limits }));
}

async function sourceOf(
  { input, device }: Call,
  inactive: boolean,
): Promise<DatastoreName | Branch> {
  const source = input.datastoreOrConfig();
  if (typeof source === 'string') return source;
  refuseEditAttributes(source, 'replace');
  return device.heap.run(readData(source, device.schema, { state: false, withInactive: inactive }));
}

/**
 * Every edit is all or nothing unless it is `continue-on-error`, and `running` is validated even
 * for the test-option `set`, since it must always be valid (RFC 7950 8.1).
 */
export const editConfig = operation(BASE, 'edit-config', async (call) => {
  const { input, request } = call;
  const target = input.datastore('target');
  request.requireWritable(target);
  const edit = await editIn(call, {
    withInactive: withInactive(call, { isEdit: true }),
    continueOnError: input.optional('error-option') === 'continue-on-error',
  });
  await request.edit(target, [edit], { testOnly: input.optional('test-option') === 'test-only' });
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

export const copyConfig = operation(BASE, 'copy-config', async (call) => {
  const target = call.input.datastore('target');
  call.request.requireWritable(target);
  await call.request.copy(await sourceOf(call, withInactive(call)), target);
});

export const deleteConfig = operation(BASE, 'delete-config', ({ input, request }) =>
  request.delete(input.datastore('target')),
);

export const validate = operation(
  BASE,
  'validate',
  async (call) => call.request.validate(await sourceOf(call, true)),
  'validate',
);
