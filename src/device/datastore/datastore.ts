import type { Draft } from '../../data/edit/draft.js';
import type { Edit } from '../../data/edit/edit.js';
import type { NetconfError } from '../../data/refusal.js';
import type { Branch } from '../../data/tree.js';
import type { Write } from '../../storage/store.js';
import type { Actor, DatastoreName } from './actor.js';
import type { Guard } from './commit/guard.js';

/** Who makes a change, and by what. */
export interface Cause {
  readonly actor: Actor;
  /** The operation's name, for the history. */
  readonly operation: string;
  readonly transactionId?: string | undefined;
  /** The client sent the whole tree, so a node whose `when` is false is refused, not removed. */
  readonly isWholeDocument?: boolean;
}

/** Rows that tell of a commit, and are flushed with it. */
export interface Companion {
  /** Asked for the reservation, and again at each attempt to commit. */
  writes(): Write[];
  written(): void;
}

/** A change that nobody can refuse any more. `alongside` is flushed together with its outcome. */
export interface StagedChange {
  readonly before: Branch;
  readonly after: Branch;
  /** Sets aside the disk space of the commit. */
  reserve(): Promise<void>;
  /** If this fails, the change is still staged. */
  commit(alongside?: readonly Write[]): Promise<void>;
  abort(alongside?: readonly Write[]): Promise<void>;
}

export interface Datastore {
  readonly name: DatastoreName;
  readonly guard: Guard;
  /** What is committed. */
  readonly root: Branch;
  /** A root that has passed validation, and shares as much as may be with `root`. */
  readonly validRoot: Branch;
  /** A plain write. Resolves to the errors that a `continue-on-error` edit went past. */
  write(edit: Edit, cause: Cause): Promise<readonly NetconfError[]>;
  /** Rebases and checks a transaction's draft. The caller holds the turn. */
  stage(draft: Draft, cause: Cause): Promise<StagedChange>;
  lock(actor: Actor): Promise<void>;
  unlock(actor: Actor): void;
}
