import type { Edit } from '../../../data/edit/edit.js';
import { type EditOptions, readEdit } from '../../../codec/xml/read-edit.js';
import type { Branch } from '../../../data/tree.js';
import { readData } from '../../../codec/xml/read-data.js';
import type { DatastoreName } from '../../../device/datastore/actor.js';
import { copyTo, deleteAll } from '../../../device/datastore/commit/replace-whole.js';
import { runPaced } from '../../../base/work/work.js';
import { BASE } from '../namespaces.js';
import { type Call, operation } from './operation.js';
import { withInactive } from './with-inactive.js';

/** Refuses a target that cannot be written now, before a large edit is read in vain. */
export function requireWritable({ workspace, device }: Call, target: DatastoreName): DatastoreName {
  workspace.requireWritable(target);
  const isPlainWrite = target === 'running' && !workspace.transaction;
  if (isPlainWrite) device.capabilities.require('writable-running');
  return target;
}

/** The `<config>` of `edit-config` or `edit-data`. */
export async function editIn(
  call: Call,
  options: Omit<EditOptions, 'defaultOperation'>,
): Promise<Edit> {
  const { input, session, device } = call;
  const config = input.content('config') ?? input.missing('config');
  const defaultOperation = input.required('default-operation') as EditOptions['defaultOperation'];
  const limits = { maxErrors: device.limits.maxErrorsPerReply };
  const edit = await device.heap.run(
    readEdit(config, device.schema, { ...options, defaultOperation, limits }),
  );
  if (session.policy) await runPaced(session.policy.checkEdit(edit));
  return edit;
}

async function sourceOf(call: Call, inactive: boolean): Promise<DatastoreName | Branch> {
  const source = call.input.datastoreOrConfig();
  if (typeof source === 'string') return source;
  return call.device.heap.run(
    readData(source, call.device.schema, { state: false, withInactive: inactive }),
  );
}

/**
 * Every edit is all or nothing unless it is `continue-on-error`, and `running` is validated even
 * for the test-option `set`, since it must always be valid (RFC 7950 8.1).
 */
export const editConfig = operation(BASE, 'edit-config', async (call) => {
  const { input, workspace } = call;
  const target = requireWritable(call, input.datastore('target'));
  const edit = await editIn(call, {
    withInactive: withInactive(call, { isEdit: true }),
    continueOnError: input.optional('error-option') === 'continue-on-error',
  });
  if (input.optional('test-option') === 'test-only') await workspace.tryEdit(target, edit);
  else await workspace.edit(target, edit, { operation: 'edit-config' });
});

export const copyConfig = operation(BASE, 'copy-config', async (call) => {
  const target = requireWritable(call, call.input.datastore('target'));
  const source = await sourceOf(call, withInactive(call));
  const { policy } = call.session;
  if (policy && typeof source !== 'string') await runPaced(policy.checkDocument(source));
  await copyTo(call.workspace, source, target);
});

export const deleteConfig = operation(BASE, 'delete-config', ({ input, workspace }) =>
  deleteAll(workspace, input.datastore('target')),
);

export const validate = operation(
  BASE,
  'validate',
  async (call) => call.workspace.validate(await sourceOf(call, true)),
  'validate',
);
