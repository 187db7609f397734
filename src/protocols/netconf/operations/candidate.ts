import type { Resolution } from '../../../data/edit/draft.js';
import { PrivateCandidate } from '../../../device/datastore/candidate/private-candidate.js';
import { invalidParameter, operationFailed } from '../../../device/datastore/refusals.js';
import { BASE, PRIVATE_CANDIDATE } from '../namespaces.js';
import { operation } from './operation.js';

export const commit = operation(
  BASE,
  'commit',
  ({ input, session, workspace, device }) => {
    workspace.requireNoTransaction('commit');
    const confirmed = input.has('confirmed');
    if (confirmed || input.has('persist-id')) device.capabilities.require('confirmed-commit');
    // Committing for good is not what a client who sends these can have meant.
    const stray = ['confirm-timeout', 'persist'].find((name) => !confirmed && input.has(name));
    if (stray) throw invalidParameter(`<${stray}> needs <confirmed/> beside it`);
    return device.datastores.confirmedCommit.commit(workspace.candidate, session, {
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
  ({ input, session, workspace, device }) => {
    workspace.requireNoTransaction('cancel-commit');
    return device.datastores.confirmedCommit.cancel(session, input.optional('persist-id'));
  },
  'confirmed-commit',
);

export const discardChanges = operation(
  BASE,
  'discard-changes',
  ({ session, workspace }) => {
    workspace.requireNoTransaction('discard-changes');
    return workspace.candidate.discard(session);
  },
  'candidate',
);

export const update = operation(
  PRIVATE_CANDIDATE,
  'update',
  ({ input, session, workspace }) => {
    workspace.requireNoTransaction('update');
    const { candidate } = workspace;
    if (!(candidate instanceof PrivateCandidate)) {
      throw operationFailed('update needs a private candidate; ask for one in the hello');
    }
    return candidate.update(session, input.required('resolution-mode') as Resolution);
  },
  'private-candidate',
);
