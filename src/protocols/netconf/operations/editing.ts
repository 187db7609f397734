import { readData } from '../../../codec/xml/read-data.js';
import { type EditOptions, readEdit } from '../../../codec/xml/read-edit.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { Branch } from '../../../data/tree.js';
import { type DatastoreName, invalidParameter, nmdaDatastore } from '../../../device/index.js';
import { BASE, NMDA } from '../namespaces.js';
import { type Call, operation } from './operation.js';
import { withInactive } from './with-inactive.js';

/** The `<config>` of `edit-config` or `edit-data`. */
function editIn(
  { input, device }: Call,
  options: Omit<EditOptions, 'defaultOperation'>,
): Promise<Edit> {
  const config = input.content('config') ?? input.missing('config');
  const defaultOperation = input.required('default-operation') as EditOptions['defaultOperation'];
  const limits = { maxErrors: device.limits.maxErrorsPerReply };
  return device.heap.run(readEdit(config, device.schema, { ...options, defaultOperation, limits }));
}

async function sourceOf(
  { input, device }: Call,
  inactive: boolean,
): Promise<DatastoreName | Branch> {
  const source = input.datastoreOrConfig();
  if (typeof source === 'string') return source;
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
