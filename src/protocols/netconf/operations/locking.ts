// The operations by which a session takes a datastore for itself.
import { BASE, TRANSACTIONS } from '../namespaces.js';
import { operation } from './operation.js';

export const lock = operation(BASE, 'lock', ({ input, request }) =>
  request.lock(input.datastore('target')),
);

export const unlock = operation(BASE, 'unlock', ({ input, request }) =>
  request.unlock(input.datastore('target')),
);

export const startTransaction = operation(
  TRANSACTIONS,
  'start-transaction',
  ({ input, request, session }) => {
    request.transaction.start(input.datastore('target'));
    session.transactionShowsInactive = input.has('with-inactive');
  },
  'transactions',
);
