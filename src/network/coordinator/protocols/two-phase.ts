import { TRANSACTIONS } from '../../client/protocol.js';
import { offers, type Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';

/** The transactions of tailf-netconf-transactions, which end with their session. */
export const TWO_PHASE: Protocol = {
  name: 'two-phase',
  target: 'running',
  stagesEdits: true,
  goesLive: false,
  recovery: {
    commit: 'read it back, since its transaction has ended with its session',
    abort: 'send nothing, since its transaction has ended with its session',
  },
  isOffered: (client) =>
    !!client.capability(TRANSACTIONS) && offers(client, 'writable-running:1.0'),
  isDurable: () => false,
  guarantee: () =>
    'nothing is live before the decision, but a session lost after it loses the change',
  begin: (client, wait) => client.startTransaction('running', wait),
  check: (client, _edits, wait) => client.prepareTransaction(wait),
  prepare: (client, { run, signal }) => client.prepareTransaction({ run, signal }),
  discard: (client) => client.abortTransaction(),
  finish: (client, { decision }) =>
    decision === 'commit' ? client.commitTransaction() : client.abortTransaction(),

  async recover(open, errand) {
    // Only the lost session could have committed, and it was never told to.
    if (errand.decision === 'abort') return { outcome: 'not-applied' };
    const client = await open();
    // The lock shows that the old session is gone, so no commit of its can still be on the way.
    await client.lock();
    const mishap = 'its session ended without acknowledging the commit';
    return readBackVerdict(client, errand, { mishap });
  },
};
