import { ClientError, RpcError } from '../../client/errors.js';
import { discardedDraftWarning, draftIn, THROUGH_CANDIDATE } from './candidate.js';
import { confirm } from './confirmed-commit.js';
import { takeLocks } from './locks.js';
import { offers, type Protocol } from './protocol.js';
import { readBackVerdict } from './read-back-verdict.js';
import { rewrite } from './rewrite.js';

/**
 * A confirmed commit without `persist` or `cancel-commit` (RFC 4741 8.4). The end of the session
 * should undo it. Junos keeps it until its timer runs out, and lets any session confirm it.
 */
export const SESSION_CONFIRMED: Protocol = {
  ...THROUGH_CANDIDATE,
  name: 'session-confirmed',
  goesLive: 'on-a-timer',
  abortsByClosing: true,
  recovery: {
    commit: 'confirm its commit, or send the change again if it has been undone',
    abort: 'read it back, and send the reverse of the change if it is still there',
  },
  isOffered: (client) => offers(client, 'candidate:1.0', 'confirmed-commit:1.0'),
  guarantee: () =>
    'live just before the decision; undone by its timer or the end of its session, and then sent again if the decision was to commit',
  prepare: (client, { run, signal, confirmTimeoutSeconds }) =>
    client.commit({ confirmed: true, confirmTimeoutSeconds, run, signal }),
  finish: (client, errand) => confirm(client, errand),

  async recover(open, errand) {
    const client = await open();
    // The locks show that the old session is gone, and that nobody has a draft in the candidate.
    await takeLocks(client, 'candidate');
    const followDecision = () =>
      rewrite(client, 'candidate', errand).catch((error: unknown) => {
        if (!(error instanceof RpcError) || errand.decision === 'abort') throw error;
        return readBackVerdict(client, errand, { mishap: error.message });
      });
    const verdict = await followDecision();
    // A change that was found in place may still be on its timer.
    if (errand.decision === 'commit' && verdict.outcome !== 'not-applied') {
      const draft = await draftIn(client);
      if (draft) errand.warn(discardedDraftWarning(draft));
      await client.discardChanges();
      await client.commit();
      // The timer may have run out since the reading, and then that commit confirmed nothing.
      return { ...verdict, ...(await followDecision()) };
    }
    if (errand.decision === 'abort' && verdict.outcome === 'unknown' && !hasRunOut(errand.device)) {
      throw new ClientError('its change cannot be reversed from here; its timer will undo it');
    }
    return verdict;
  },
};

function hasRunOut({ timerEndsAt = 0 }: { timerEndsAt?: number | undefined }): boolean {
  return Date.now() > timerEndsAt;
}
