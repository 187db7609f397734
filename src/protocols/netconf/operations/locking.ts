// The operations by which a session takes a datastore for itself.
import type { DatastoreName } from '../../../device/index.js';
import { BASE, TRANSACTIONS } from '../namespaces.js';
import { type Call, operation } from './operation.js';

/** A personality may have one lock for the shared candidate and running together. */
function lockedTogether({ input, session }: Call): DatastoreName[] {
  const target = input.datastore('target');
  const { server, agreement } = session;
  const isShared = server.device.capabilities.offers('candidate') && !agreement.privateCandidate;
  const isSingle = server.personality.singleLock && isShared && target !== 'startup';
  return isSingle ? ['candidate', 'running'] : [target];
}

export const lock = operation(BASE, 'lock', async (call) => {
  const taken: DatastoreName[] = [];
  try {
    for (const target of lockedTogether(call)) {
      await call.request.lock(target);
      taken.push(target);
    }
  } catch (error) {
    for (const target of taken) call.request.unlock(target);
    throw error;
  }
});

export const unlock = operation(BASE, 'unlock', (call) => {
  for (const target of lockedTogether(call)) call.request.unlock(target);
});

export const startTransaction = operation(
  TRANSACTIONS,
  'start-transaction',
  ({ input, request, session }) => {
    request.transaction.start(input.datastore('target'));
    session.transactionShowsInactive = input.has('with-inactive');
  },
  'transactions',
);
