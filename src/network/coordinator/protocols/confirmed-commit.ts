import { RpcError } from '../../client/errors.js';
import { outcomeOf } from '../results.js';
import { offers, type Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';

/** These say "not now" or "not you", and nothing about whether the commit is still pending. */
const PASSING_REFUSALS = ['in-use', 'lock-denied', 'resource-denied', 'access-denied'];

function refusalOf(request: Promise<unknown>): Promise<RpcError | undefined> {
  return request.then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof RpcError) return error;
      throw error;
    },
  );
}

/** For an ordinary device: a confirmed commit with `persist` (RFC 6241 8.4) stands in for prepare. */
export const CONFIRMED_COMMIT: Protocol = {
  name: 'confirmed-commit',
  locks: ['candidate', 'running'],
  target: 'candidate',
  goesLive: true,
  isOffered: (client) =>
    offers(client, 'candidate:1.0', 'confirmed-commit:1.1') &&
    (offers(client, 'validate:1.1') || offers(client, 'validate:1.0')),
  isDurable: () => false,
  guarantee: () =>
    'live just before the decision, and undone by a restart or by its timer unless confirmed in time',
  // A candidate that is not modified may still lag behind running, and would take it back.
  begin: (client, wait) => client.discardChanges(wait),
  check: (client, wait) => client.validate('candidate', wait),
  prepare: (client, persist, { signal, confirmTimeoutSeconds }) =>
    client.commit({ confirmed: true, confirmTimeoutSeconds, persist, signal }),
  discard: (client) => client.discardChanges(),
  finish: (client, persistId, decision) =>
    decision === 'commit' ? client.commit({ persistId }) : client.cancelCommit({ persistId }),

  async recover(open, device, decision) {
    const client = await open();
    // With the lock, the old session is gone and no commit of its can still be on the way. A
    // pending commit denies the lock (RFC 6241 7.5), and then the token has to work.
    const lockRefusal = await refusalOf(client.lock());
    const refusal = await refusalOf(CONFIRMED_COMMIT.finish(client, device.id, decision));
    if (!refusal) {
      // A device that ignores a token which has expired says ok as well.
      const facts = {
        decision,
        mishap: 'its first session was lost',
        claimed: outcomeOf(decision),
      };
      const verdict = await readBackVerdict(client, device, facts);
      return verdict.outcome === facts.claimed ? { outcome: verdict.outcome } : verdict;
    }
    if (PASSING_REFUSALS.includes(refusal.tag)) throw refusal;
    if (lockRefusal) throw lockRefusal;
    const mishap = 'its confirmed commit was no longer pending';
    return readBackVerdict(client, device, { decision, mishap });
  },
};
