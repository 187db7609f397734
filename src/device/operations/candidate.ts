import type { Resolution } from '../../data/index.js';
import { commitCandidate } from '../datastore/candidate/commit-candidate.js';
import { PrivateCandidate } from '../datastore/candidate/private-candidate.js';
import { invalidParameter, operationFailed } from '../datastore/refusals.js';
import { operation } from './operation.js';

export const commit = operation(
  'ietf-netconf:commit',
  ({ input, workspace, capabilities }) => {
    workspace.requireNoTransaction('commit');
    const confirmed = input.has('confirmed');
    if (confirmed || input.has('persist-id')) capabilities.require('confirmed-commit');
    // Committing for good is not what a client who sends these can have meant.
    const stray = ['confirm-timeout', 'persist'].find((name) => !confirmed && input.has(name));
    if (stray) throw invalidParameter(`<${stray}> needs <confirmed/> beside it`);
    return commitCandidate(workspace.shared, workspace.candidate, workspace.actor, {
      timeoutSeconds: confirmed ? Number(input.required('confirm-timeout')) : undefined,
      persist: input.optional('persist'),
      persistId: input.optional('persist-id'),
      run: input.runLabel(capabilities),
    });
  },
  'candidate',
);

export const cancelCommit = operation(
  'ietf-netconf:cancel-commit',
  ({ input, workspace }) => {
    workspace.requireNoTransaction('cancel-commit');
    return workspace.shared.confirmedCommit.cancel(workspace.actor, input.optional('persist-id'));
  },
  'confirmed-commit',
);

export const discardChanges = operation(
  'ietf-netconf:discard-changes',
  ({ workspace }) => {
    workspace.requireNoTransaction('discard-changes');
    return workspace.candidate.discard(workspace.actor);
  },
  'candidate',
);

export const update = operation(
  'ietf-netconf-private-candidate:update',
  ({ input, workspace }) => {
    workspace.requireNoTransaction('update');
    const { candidate } = workspace;
    if (!(candidate instanceof PrivateCandidate)) {
      throw operationFailed('update needs a private candidate; ask for one in the hello');
    }
    return candidate.update(workspace.actor, input.required('resolution-mode') as Resolution);
  },
  'private-candidate',
);
