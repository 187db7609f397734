import type { Branch } from '../data/tree.js';
import type { Work } from '../work/work.js';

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
  /** Throws `access-denied` unless the actor may make the change. Absent if it may make any. */
  checkWrite?(before: Branch, after: Branch): Work<void>;
}

export const THE_SERVER: Actor = { id: NO_SESSION, user: 'lockstep', isAdministrator: true };
