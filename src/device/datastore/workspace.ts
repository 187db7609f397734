import { Draft, throwIfAny, type Branch, type Edit } from '../../data/index.js';
import type { Actor, DatastoreName } from './actor.js';
import { editDraft } from './commit/edit-draft.js';
import type { Candidate } from './candidate/candidate.js';
import type { ChangeOrigin, Datastore } from './datastore.js';
import type { Datastores } from './datastores.js';
import { badState, invalidParameter } from './refusals.js';
import type { Transaction } from './transactions/transaction.js';

/** One session's view of the datastores, which includes its transaction and private candidate. */
export class Workspace {
  readonly candidate: Candidate;

  constructor(
    readonly shared: Datastores,
    readonly actor: Actor,
    { privateCandidate }: { privateCandidate: boolean },
  ) {
    this.candidate = privateCandidate ? shared.newPrivateCandidate() : shared.candidate;
  }

  get transaction(): Transaction | undefined {
    return this.shared.transactions.of(this.actor);
  }

  named(name: DatastoreName): Datastore {
    return name === 'candidate' ? this.candidate : this.shared[name];
  }

  /** A datastore's content, with the edits of this session's transaction if that is on it. */
  rootOf(name: DatastoreName): Branch {
    return this.viewOf(name).root;
  }

  /** For `get-config`, which in a transaction may read only its target. */
  read(source: DatastoreName): Branch {
    this.requireTarget(source);
    return this.rootOf(source);
  }

  /** Refuses a target that `edit` would refuse, before a large edit is read in vain. */
  requireWritable(target: DatastoreName): void {
    this.transaction?.requireOpen();
    this.requireTarget(target);
  }

  requireNoTransaction(operation: string): void {
    if (this.transaction) {
      throw badState(`${operation} is not allowed in a transaction; commit or abort it first`);
    }
  }

  async edit(
    target: DatastoreName,
    edit: Edit,
    how: Omit<ChangeOrigin, 'actor'> & Partial<ChangeOrigin>,
  ) {
    this.requireWritable(target);
    const { transaction } = this;
    const applied =
      transaction?.edit(edit) ?? this.named(target).write(edit, { actor: this.actor, ...how });
    throwIfAny(await applied);
  }

  /** `test-only` (RFC 6241 8.6.4.1). */
  async tryEdit(target: DatastoreName, edit: Edit): Promise<void> {
    this.requireWritable(target);
    const { draft, errors } = await editDraft(Draft.of(this.rootOf(target)), edit, this.actor);
    throwIfAny(errors);
    await this.check(target, draft.root);
  }

  /** RFC 6241 8.6.4.1. */
  validate(source: DatastoreName | Branch): Promise<void> {
    if (typeof source !== 'string') return this.check('running', source, true);
    const isStored = source !== 'candidate' && this.transaction?.target.name !== source;
    if (!isStored) return this.check(source, this.rootOf(source));
    const origin = { actor: this.actor, operation: 'validate' };
    return this.shared.checker.checkAll(this.rootOf(source), origin);
  }

  unlock(target: DatastoreName): void {
    const { transaction } = this;
    const datastore = this.named(target);
    const isPreparedOnIt = transaction?.state === 'prepared' && transaction.target === datastore;
    if (target === 'candidate' && isPreparedOnIt && this.hasLocked(datastore)) {
      throw badState('unlocking discards the candidate; commit or abort the transaction first');
    }
    datastore.unlock(this.actor);
  }

  /** Gives up all that the session held. No request of it may still be under way. */
  async close(): Promise<void> {
    const { actor, shared } = this;
    await shared.transactions.sessionEnded(actor);
    await shared.confirmedCommit.sessionEnded(actor);
    shared.running.partialLocks.removeAllOf(actor);
    for (const datastore of [shared.running, shared.candidate, shared.startup]) {
      if (this.hasLocked(datastore)) datastore.unlock(actor);
    }
  }

  private hasLocked({ currentLock }: Datastore): boolean {
    return currentLock?.sessionId === this.actor.id;
  }

  /** The transaction if it is on that datastore, and otherwise the datastore. */
  private viewOf(name: DatastoreName): Pick<Datastore, 'root' | 'validRoot'> {
    const { transaction } = this;
    return transaction?.target.name === name ? transaction : this.named(name);
  }

  private async check(base: DatastoreName, root: Branch, isWholeDocument = false): Promise<void> {
    const {
      actor,
      shared: { checker },
    } = this;
    const left =
      base === 'candidate' ? await checker.withoutLapsed(this.candidate.root, root, actor) : root;
    await checker.check(this.viewOf(base).validRoot, left, {
      actor,
      operation: 'validate',
      isWholeDocument,
    });
  }

  private requireTarget(name: DatastoreName): void {
    const target = this.transaction?.target.name ?? name;
    if (target !== name) {
      throw invalidParameter(
        `this session's transaction is on ${target}, so ${name} is out of reach`,
      );
    }
  }
}
