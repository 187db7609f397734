import type { Client } from '../../client/client.js';
import { RpcError } from '../../client/errors.js';
import { NAMED_TRANSACTIONS, TRANSACTIONS } from '../../client/protocol.js';
import { outcomeOf } from '../results.js';
import type { Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';
import { TWO_PHASE } from './two-phase.js';

function isDurable(client: Client): boolean {
  return client.capability(NAMED_TRANSACTIONS)?.get('durable') !== 'false';
}

/** Transactions that, once prepared, wait for their decision whatever happens. */
export const NAMED: Protocol = {
  ...TWO_PHASE,
  name: 'named',
  recovery: { commit: 'commit its prepared transaction', abort: 'abort its prepared transaction' },
  isOffered: (client) => [TRANSACTIONS, NAMED_TRANSACTIONS].every((it) => client.capability(it)),
  isDurable,
  guarantee: (client) =>
    isDurable(client)
      ? 'follows the decision through every failure'
      : 'follows the decision unless the device restarts, since it keeps its data in memory',
  prepare: (client, { id, run, signal }) => client.prepareTransaction({ id, run, signal }),
  finish: (client, { device: { id }, decision }) =>
    decision === 'commit' ? client.commitPrepared(id) : client.abortPrepared(id),

  async recover(open, errand) {
    const { decision } = errand;
    const client = await open();
    try {
      await NAMED.finish(client, errand);
      return { outcome: outcomeOf(decision) };
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      const facts = { mishap: error.message };
      if (error.appTag === 'unknown-transaction') return readBackVerdict(client, errand, facts);
      if (error.appTag !== 'bad-state') throw error;
      // An operator has decided the other way.
      const claimed = outcomeOf(decision === 'commit' ? 'abort' : 'commit');
      return readBackVerdict(client, errand, { ...facts, claimed });
    }
  },
};
