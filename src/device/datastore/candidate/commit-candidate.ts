import { encodePatch } from '../../../data/index.js';
import { type Actor, runFor } from '../actor.js';
import type { Committer } from '../commit/committer.js';
import type { PreparedChange } from '../commit/prepared-change.js';
import type { RunLabel } from '../datastore.js';
import { patchRows } from '../patch-rows.js';
import type { Candidate } from './candidate.js';
import { ROLLBACK_ROW, type ConfirmedCommit } from './confirmed-commit.js';

/** The parameters of `<commit>` (RFC 6241 8.4.5.1). */
export interface CommitTerms {
  /** Present for a confirmed commit. */
  readonly timeoutSeconds?: number | undefined;
  readonly persist?: string | undefined;
  readonly persistId?: string | undefined;
  readonly run?: RunLabel | undefined;
}

interface Commit {
  readonly change: PreparedChange;
  readonly candidate: Candidate;
  readonly actor: Actor;
}

/** It also confirms a commit that is pending. */
function commitForGood(
  { change, candidate, actor }: Commit,
  confirmed: ConfirmedCommit,
): Promise<void> {
  const { pending } = confirmed;
  return change.commit({
    rows: pending && patchRows(ROLLBACK_ROW, [], pending.pieces),
    reservation: pending?.reservation,
    onEnded: () => {
      candidate.catchUp();
      if (pending) confirmed.end('complete', actor);
    },
  });
}

/** Stores the way back together with the change. */
async function commitUntil(
  timeoutSeconds: number,
  persist: string | undefined,
  { change, candidate, actor }: Commit,
  confirmed: ConfirmedCommit,
): Promise<void> {
  const earlier = confirmed.pending;
  const rollbackPoint = earlier?.rollbackPoint ?? change.before;
  const patch = await runFor(actor, encodePatch(change.after, rollbackPoint));
  const [rows, pieces] = [patchRows(ROLLBACK_ROW, patch, earlier?.pieces), patch.length];
  const reservation = await confirmed.reserveRollback(change.after, rollbackPoint, actor);
  const token = persist ?? earlier?.token;
  const pending = { rollbackPoint, pieces, reservation, candidate, actor, token, hasSession: true };
  const onEnded = (): void => {
    candidate.catchUp();
    confirmed.startCountdown(pending, timeoutSeconds);
  };
  try {
    await change.commit({ rows, onEnded });
  } catch (error) {
    reservation.release();
    throw error;
  }
}

/** Takes the candidate to `running`, for good or until a time-out (RFC 6241 8.3.4.1). */
export function commitCandidate(
  { running, confirmedCommit }: { running: Committer; confirmedCommit: ConfirmedCommit },
  candidate: Candidate,
  actor: Actor,
  { run, timeoutSeconds, persist, persistId }: CommitTerms,
): Promise<void> {
  return candidate.inTurn(actor, async (deadline) => {
    const change = await running.prepare({
      origin: { actor, operation: 'commit', run },
      followsUp: true,
      deadline,
      treeFrom: (present) => {
        confirmedCommit.requireConfirmer(actor, persistId);
        return runFor(actor, candidate.rebase(present));
      },
    });
    const commit = { change, candidate, actor };
    await change.abortIfFails(() =>
      timeoutSeconds === undefined
        ? commitForGood(commit, confirmedCommit)
        : commitUntil(timeoutSeconds, persist, commit, confirmedCommit),
    );
  });
}
