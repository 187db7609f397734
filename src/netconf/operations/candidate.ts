import type { Resolution } from '../../data/edit/draft.js';
import { invalidParameter } from '../../datastore/refusals.js';
import { BASE, PRIVATE_CANDIDATE } from '../namespaces.js';
import { operation } from './operation.js';

export const commit = operation(
  BASE,
  'commit',
  ({ input, workspace, device }) => {
    const confirmed = input.has('confirmed');
    if (confirmed || input.has('persist-id')) device.capabilities.require('confirmed-commit');
    // Committing for good is not what a client who sends these can have meant.
    const stray = ['confirm-timeout', 'persist'].find((name) => !confirmed && input.has(name));
    if (stray) throw invalidParameter(`<${stray}> needs <confirmed/> beside it`);
    return workspace.commit({
      timeoutSeconds: confirmed ? Number(input.required('confirm-timeout')) : undefined,
      persist: input.optional('persist'),
      persistId: input.optional('persist-id'),
    });
  },
  'candidate',
);

export const cancelCommit = operation(
  BASE,
  'cancel-commit',
  ({ input, workspace }) => workspace.cancelCommit(input.optional('persist-id')),
  'confirmed-commit',
);

export const discardChanges = operation(
  BASE,
  'discard-changes',
  ({ workspace }) => workspace.discard(),
  'candidate',
);

export const update = operation(
  PRIVATE_CANDIDATE,
  'update',
  ({ input, workspace }) => workspace.update(input.required('resolution-mode') as Resolution),
  'private-candidate',
);
