import type { Capabilities } from '../capabilities.js';
import type { Workspace } from '../datastore/workspace.js';
import type { TransactionControl } from '../device.js';
import { changesIn } from './history.js';
import { type Call, operation } from './operation.js';

export function transactionControl(
  workspace: Workspace,
  capabilities: Capabilities,
): TransactionControl {
  const {
    actor,
    shared: { transactions },
  } = workspace;
  return {
    get exists() {
      return workspace.transaction !== undefined;
    },
    start(target) {
      capabilities.require('transactions');
      transactions.start(actor, workspace.named(capabilities.requireDatastore(target)));
    },
    prepare(id, run) {
      if (id !== undefined) capabilities.require('named-transactions');
      return transactions.prepare(actor, id, run);
    },
    commit: () => transactions.commit(actor),
    abort: () => transactions.abort(actor),
  };
}

const own = ({ workspace, capabilities }: Call) => transactionControl(workspace, capabilities);

function decide(decision: 'committed' | 'aborted') {
  return ({ input, workspace: { shared, actor } }: Call) =>
    shared.transactions.named.resolve(input.required('id'), decision, actor);
}

async function preparedChanges(call: Call) {
  const { input, workspace, heap } = call;
  const change = workspace.shared.transactions.named.changeOf(
    input.required('id'),
    workspace.actor,
  );
  return { change: await heap.run(changesIn(change, call)) };
}

export const TRANSACTION_OPERATIONS = [
  operation(
    'tailf-netconf-transactions:prepare-transaction',
    (call) => own(call).prepare(call.input.optional('id'), call.input.runLabel(call.capabilities)),
    'transactions',
  ),
  operation(
    'tailf-netconf-transactions:commit-transaction',
    (call) => own(call).commit(),
    'transactions',
  ),
  operation(
    'tailf-netconf-transactions:abort-transaction',
    (call) => own(call).abort(),
    'transactions',
  ),
  operation('lockstep-runs:get-prepared-changes', preparedChanges, 'runs'),
  operation('lockstep-transactions:commit-prepared', decide('committed'), 'named-transactions'),
  operation('lockstep-transactions:abort-prepared', decide('aborted'), 'named-transactions'),
];
