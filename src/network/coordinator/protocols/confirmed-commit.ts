import type { Client } from '../../client/client.js';
import { ClientError, RpcError } from '../../client/errors.js';
import { digestOf, readBack } from '../recovery/evidence.js';
import { outcomeOf, type Verdict } from '../results.js';
import { draftIn, THROUGH_CANDIDATE } from './candidate.js';
import { holderIn, refusalOf, takeLocks } from './locks.js';
import { offers, type Errand, type Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';
import { rewrite } from './rewrite.js';

/** These say "not now" or "not you", and nothing about whether the commit is still pending. */
const PASSING_REFUSALS = ['in-use', 'lock-denied', 'resource-denied', 'access-denied'];

const NOT_PENDING = 'its confirmed commit was no longer pending';

/** A confirming commit takes the whole candidate with it (RFC 6241 8.4.1). */
export class DraftInTheWay extends ClientError {
  constructor(draft: string) {
    super(
      `its candidate holds someone's draft, which confirming would commit too; have it discarded, and recover again before the timer runs out:\n${draft}`,
    );
  }
}

/** Confirms in the session that committed, and checks that the change is still there. */
export async function confirm(client: Client, { device }: Errand, persistId?: string) {
  await client.commit({ persistId });
  if ((await readBack(client, device.probes).catch(() => 'unknown')) !== 'not-applied') return;
  const message = 'it said ok, but had already undone the commit';
  throw new RpcError([{ type: '', tag: 'operation-failed', severity: 'error', message, info: [] }]);
}

const runningDigest = async (client: Client) => digestOf((await client.getConfig()).data);

/** Confirms with a candidate that has just been found clean, and keeps it so meanwhile. */
async function confirmAlone(client: Client, { device, warn }: Errand): Promise<void> {
  const refusal = await refusalOf(client.lock('candidate'));
  const isLocked = !refusal || holderIn(refusal) === client.sessionId;
  // Some devices grant no lock at all while a commit is pending.
  const before = isLocked ? undefined : await runningDigest(client);
  const draft = isLocked ? undefined : await draftIn(client);
  if (draft) throw new DraftInTheWay(draft);
  await client.commit({ persistId: device.id });
  if (before === undefined || before === (await runningDigest(client))) return;
  warn('someone edited its candidate at the moment of confirming, and that edit is live too');
}

async function cancel(client: Client, { device, warn }: Errand, draft: string | undefined) {
  await client.cancelCommit({ persistId: device.id });
  if (draft) warn(`cancelling may have dropped or changed this draft in its candidate:\n${draft}`);
}

async function sendAgain(client: Client, errand: Errand): Promise<Verdict> {
  await Promise.allSettled([client.unlock('candidate'), client.unlock('running')]);
  await takeLocks(client, 'candidate');
  return rewrite(client, 'candidate', errand).catch((error: unknown) => {
    if (!(error instanceof RpcError)) throw error;
    return readBackVerdict(client, errand, { mishap: error.message });
  });
}

/** For an ordinary device: a confirmed commit with `persist` (RFC 6241 8.4) stands in for prepare. */
export const CONFIRMED_COMMIT: Protocol = {
  ...THROUGH_CANDIDATE,
  name: 'confirmed-commit',
  goesLive: 'on-a-timer',
  recovery: {
    commit: 'confirm its commit, unless its timer has run out or its candidate holds a draft',
    abort: 'cancel its confirmed commit',
  },
  isOffered: (client) => offers(client, 'candidate:1.0', 'confirmed-commit:1.1'),
  guarantee: () =>
    'live just before the decision, and undone by a restart or by its timer unless confirmed in time',
  prepare: (client, { id, run, signal, confirmTimeoutSeconds }) =>
    client.commit({ confirmed: true, confirmTimeoutSeconds, persist: id, run, signal }),
  finish: (client, errand) =>
    errand.decision === 'commit'
      ? confirm(client, errand, errand.device.id)
      : client.cancelCommit({ persistId: errand.device.id }),

  async recover(open, errand) {
    const client = await open();
    const isCommit = errand.decision === 'commit';
    // With the lock, the old session is gone and no commit of its can still be on the way. A
    // pending commit denies the lock (RFC 6241 7.5), and then the token has to work.
    const lockRefusal = await refusalOf(client.lock());
    const draft = await draftIn(client);
    if (draft && isCommit) {
      const verdict = await readBackVerdict(client, errand, { mishap: NOT_PENDING });
      if (verdict.outcome !== 'not-applied') throw new DraftInTheWay(draft);
      return errand.wasRefused ? sendAgain(client, errand) : verdict;
    }
    const refusal = await refusalOf(
      isCommit ? confirmAlone(client, errand) : cancel(client, errand, draft),
    );
    if (refusal && PASSING_REFUSALS.includes(refusal.tag)) throw refusal;
    if (refusal && lockRefusal) throw lockRefusal;
    // A device that ignores a token which has expired says ok as well.
    const claimed = refusal ? undefined : outcomeOf(errand.decision);
    const mishap = refusal ? NOT_PENDING : 'its first session was lost';
    const verdict = await readBackVerdict(client, errand, { mishap, claimed });
    if (verdict.outcome === claimed) return { outcome: claimed };
    // On the NCS 2000, any request between a commit and its confirmation may fail the commit.
    const isLost = isCommit && verdict.outcome === 'not-applied';
    return isLost && errand.wasRefused ? sendAgain(client, errand) : verdict;
  },
};
