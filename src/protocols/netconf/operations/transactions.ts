import { NAMED_TRANSACTIONS, TRANSACTIONS } from '../namespaces.js';
import { operation } from './operation.js';

export const startTransaction = operation(
  TRANSACTIONS,
  'start-transaction',
  ({ input, session, workspace, device }) => {
    const target = workspace.named(input.datastore('target'));
    device.datastores.transactions.start(session, target);
    session.transactionShowsInactive = input.has('with-inactive');
  },
  'transactions',
);

export const prepareTransaction = operation(
  TRANSACTIONS,
  'prepare-transaction',
  ({ input, session, device }) => {
    if (input.has('id')) device.capabilities.require('named-transactions');
    return device.datastores.transactions.prepare(session, input.optional('id'));
  },
  'transactions',
);

export const commitTransaction = operation(
  TRANSACTIONS,
  'commit-transaction',
  ({ session, device }) => device.datastores.transactions.commit(session),
  'transactions',
);

export const abortTransaction = operation(
  TRANSACTIONS,
  'abort-transaction',
  ({ session, device }) => device.datastores.transactions.abort(session),
  'transactions',
);

export const commitPrepared = operation(
  NAMED_TRANSACTIONS,
  'commit-prepared',
  ({ input, session, device }) =>
    device.datastores.transactions.named.resolve(input.required('id'), 'committed', session),
  'named-transactions',
);

export const abortPrepared = operation(
  NAMED_TRANSACTIONS,
  'abort-prepared',
  ({ input, session, device }) =>
    device.datastores.transactions.named.resolve(input.required('id'), 'aborted', session),
  'named-transactions',
);
