import type { Branch } from '../../data/index.js';
import { runPaced, type Paced } from '../../base/index.js';
import type { HeapGuard } from './heap-guard.js';

export type DatastoreName = 'running' | 'candidate' | 'startup';

/** The session id of a holder that has no session (RFC 6241 appendix A, lock-denied). */
export const NO_SESSION = 0;

/** Whoever asks for a change: a session, or the server itself. */
export interface Actor {
  readonly id: number;
  readonly user: string;
  readonly address?: string;
  readonly isAdministrator: boolean;
  /** Fires when the session ends, so that it stops waiting for its turn. */
  readonly ended?: AbortSignal;
  /** Absent for the server itself, which is never refused for lack of memory. */
  readonly heap?: HeapGuard;
  /** Throws `access-denied` unless the actor may make the change. Absent if it may make any. */
  checkWrite?(before: Branch, after: Branch): Paced<void>;
}

export const THE_SERVER: Actor = { id: NO_SESSION, user: 'lockstep', isAdministrator: true };

/** Runs paced work for an actor, and refuses it if memory runs short. */
export function runFor<T>({ heap }: Pick<Actor, 'heap'>, work: Paced<T>): Promise<T> {
  return heap ? heap.run(work) : runPaced(work);
}

/** Throws `access-denied` unless the actor may turn `before` into `after`. */
export async function checkAccess(actor: Actor, before: Branch, after: Branch): Promise<void> {
  if (actor.checkWrite) await runPaced(actor.checkWrite(before, after));
}
