import { Draft, type Resolution } from '../data/edit/draft.js';
import { type Edit, replaceAll } from '../data/edit/edit.js';
import { throwIfAny } from '../data/netconf-error.js';
import type { Branch } from '../data/tree.js';
import { runPaced } from '../work/work.js';
import type { Actor, DatastoreName } from './actor.js';
import { applyEdit } from './apply-edit.js';
import type { Candidate } from './candidate.js';
import type { CommitTerms } from './confirmed-commit.js';
import type { Cause, Datastore } from './datastore.js';
import type { Datastores } from './datastores.js';
import { commitAtOnce } from './durable-datastore.js';
import { during } from './guard.js';
import { PrivateCandidate } from './private-candidate.js';
import { badState, invalidParameter, operationFailed } from './refusals.js';
import type { Transaction } from './transaction.js';

/** The datastores as one session has them: through its transaction, and with its own candidate. */
export class Workspace {
  private readonly candidate: Candidate;

  constructor(
    private readonly shared: Datastores,
    private readonly actor: Actor,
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
    const { transaction } = this;
    return transaction?.target.name === name ? transaction.root : this.named(name).root;
  }

  /** For `get-config`, which in a transaction may read only its target. */
  read(source: DatastoreName): Branch {
    this.requireTarget(source);
    return this.rootOf(source);
  }

  /** Refuses early what `edit` would, so that a large edit is not read in vain. */
  requireWritable(target: DatastoreName): void {
    this.transaction?.requireOpen();
    this.requireTarget(target);
  }

  async edit(target: DatastoreName, edit: Edit, how: Omit<Cause, 'actor'>, actor = this.actor) {
    this.requireWritable(target);
    const { transaction } = this;
    const applied = transaction?.edit(edit) ?? this.named(target).write(edit, { ...how, actor });
    throwIfAny(await applied);
  }

  /** `test-only` (RFC 6241 8.6.4.1). */
  async tryEdit(target: DatastoreName, edit: Edit): Promise<void> {
    this.requireWritable(target);
    const { draft, errors } = await applyEdit(Draft.of(this.rootOf(target)), edit, this.actor);
    throwIfAny(errors);
    await this.check(target, draft.root);
  }

  /** RFC 6241 7.3. */
  async copy(source: DatastoreName | Branch, target: DatastoreName): Promise<void> {
    this.requireWritable(target);
    if (source === target) throw invalidParameter(`source and target are both ${target}`);
    const isPlain = !this.transaction;
    if (isPlain && source === 'running' && target === 'candidate') {
      const { candidate } = this;
      return during(candidate.guard.enter(this.actor), () => candidate.catchUp());
    }
    const whole = typeof source === 'string' ? this.rootOf(source) : source;
    const root = target === 'startup' ? await runPaced(this.shared.forStartup(whole)) : whole;
    // Saving the configuration needs only the right to the operation (RFC 8341 3.2.6).
    const isSave = source === 'running' && target === 'startup';
    const actor = isSave ? withEveryRight(this.actor) : this.actor;
    const how = { operation: 'copy-config', isWholeDocument: typeof source !== 'string' };
    await this.edit(target, replaceAll(root), how, actor);
  }

  /** RFC 6241 7.4. */
  async delete(target: DatastoreName): Promise<void> {
    this.requireNoTransaction('delete-config');
    const { actor, candidate } = this;
    if (target === 'candidate' && candidate instanceof PrivateCandidate) {
      return candidate.delete(actor);
    }
    if (target !== 'startup') throw invalidParameter(`${target} cannot be deleted; startup can`);
    const { startup } = this.shared;
    await during(startup.guard.enter(actor), async () => {
      const empty = { schema: startup.root.schema, slots: [] };
      await commitAtOnce(await startup.impose(empty, { actor, operation: 'delete-config' }));
    });
  }

  /** RFC 6241 8.6.4.1. */
  validate(source: DatastoreName | Branch): Promise<void> {
    if (typeof source === 'string') return this.check(source, this.rootOf(source));
    return this.check('running', source, true);
  }

  /** Takes the candidate to `running` (RFC 6241 8.3.4.1). */
  async commit(terms: CommitTerms): Promise<void> {
    this.requireNoTransaction('commit');
    const { actor, candidate } = this;
    const { running, confirmedCommit } = this.shared;
    await during(candidate.guard.enter(actor), () =>
      during(running.guard.enter(actor, { followsUp: true }), async () => {
        const stage = () => running.stage(candidate.draft, { actor, operation: 'commit' });
        await confirmedCommit.commit(actor, terms, stage);
        candidate.catchUp();
      }),
    );
  }

  async cancelCommit(persistId: string | undefined): Promise<void> {
    this.requireNoTransaction('cancel-commit');
    await this.shared.confirmedCommit.cancel(this.actor, persistId);
  }

  async discard(): Promise<void> {
    this.requireNoTransaction('discard-changes');
    await this.candidate.discard(this.actor);
  }

  async update(resolution: Resolution): Promise<void> {
    this.requireNoTransaction('update');
    if (!(this.candidate instanceof PrivateCandidate)) {
      throw operationFailed('update needs a private candidate; ask for one in the hello');
    }
    await this.candidate.update(this.actor, resolution);
  }

  /** Makes `running` what commit `number` left, as a new commit. */
  async rollback(number: number): Promise<void> {
    this.requireNoTransaction('rollback');
    const { actor } = this;
    const { running, history } = this.shared;
    await during(running.guard.enter(actor), async () => {
      const root = await history.rootAfter(number, running.root);
      await commitAtOnce(await running.stageRoot(root, { actor, operation: 'rollback' }));
    });
  }

  unlock(target: DatastoreName): void {
    const { transaction } = this;
    const datastore = this.named(target);
    const isPreparedOnIt = transaction?.state === 'prepared' && transaction.target === datastore;
    if (target === 'candidate' && isPreparedOnIt && datastore.guard.isLockedBy(this.actor)) {
      throw badState('unlocking discards the candidate; commit or abort the transaction first');
    }
    datastore.unlock(this.actor);
  }

  /** Gives up all that the session held. No request of it may still be under way. */
  async close(): Promise<void> {
    const { actor, shared } = this;
    await shared.transactions.sessionEnded(actor);
    await shared.confirmedCommit.sessionEnded(actor);
    for (const datastore of [shared.running, shared.candidate, shared.startup]) {
      if (datastore.guard.isLockedBy(actor)) datastore.unlock(actor);
    }
  }

  private async check(base: DatastoreName, root: Branch, isWholeDocument = false): Promise<void> {
    const cause = { actor: this.actor, operation: 'validate', isWholeDocument };
    await this.shared.checker.check(this.named(base).validRoot, root, cause);
  }

  private requireTarget(name: DatastoreName): void {
    const target = this.transaction?.target.name ?? name;
    if (target !== name) {
      throw invalidParameter(
        `this session's transaction is on ${target}, so ${name} is out of reach`,
      );
    }
  }

  private requireNoTransaction(operation: string): void {
    if (this.transaction) {
      throw badState(`${operation} is not allowed in a transaction; commit or abort it first`);
    }
  }
}

function withEveryRight({ id, user, address, ended }: Actor): Actor {
  return { id, user, address, ended, isAdministrator: true };
}
