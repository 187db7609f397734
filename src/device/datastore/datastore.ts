import type { Branch, Draft, Edit, NetconfError } from '../../data/index.js';
import type { Write } from '../../storage/index.js';
import type { Actor, DatastoreName } from './actor.js';
import type { PreparedChange } from './commit/prepared-change.js';
import type { Lock } from './commit/write-gate.js';

/** What a client says about a commit, for the history. The device does not check it. */
export interface RunLabel {
  /** The same on every device that one change of the network touches. */
  readonly id?: string | undefined;
  readonly comment?: string | undefined;
  /** Who ran the change, which need not be the user who logged in. */
  readonly operator?: string | undefined;
}

/** Who makes a change, and with which operation. */
export interface ChangeOrigin {
  readonly actor: Actor;
  /** The operation's name, for the history. */
  readonly operation: string;
  readonly transactionId?: string | undefined;
  readonly run?: RunLabel | undefined;
  /** The client sent the whole tree, so a node whose `when` is false is refused, not removed. */
  readonly isWholeDocument?: boolean;
}

/** Stores a record of a commit, such as its history entry, in the same flush as the commit. */
export interface CommitRecordWriter {
  /** Called to size the reservation, and again at each attempt to commit. */
  writes(): Write[];
  written(): void;
}

export interface Datastore {
  readonly name: DatastoreName;
  /** What is committed. */
  readonly root: Branch;
  /** A root that has passed validation, and shares as many nodes as possible with `root`. */
  readonly validRoot: Branch;
  readonly currentLock: Lock | undefined;
  /** A plain write. Resolves to the errors that a `continue-on-error` edit went past. */
  write(edit: Edit, origin: ChangeOrigin): Promise<readonly NetconfError[]>;
  /** Moves a transaction's edits onto the present content, and checks the result. */
  prepareDraft(draft: Draft, origin: ChangeOrigin): Promise<PreparedChange>;
  lock(actor: Actor): Promise<void>;
  unlock(actor: Actor): void;
}
