import { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import { type NetconfError, NetconfErrors, refusalsIn } from '../../../data/refusal.js';
import { changedRows } from '../../../data/stored/rows.js';
import type { Branch } from '../../../data/tree.js';
import type { Store, Write } from '../../../storage/store.js';
import type { Work } from '../../../base/work/work.js';
import { type Actor, checkAccess, runFor } from '../actor.js';
import { applyEdit } from './apply-edit.js';
import { type Checker, proposalOf } from './checker.js';
import type { Cause, Companion, Datastore, StagedChange } from '../datastore.js';
import type { DatastoreEvents } from '../events.js';
import { during, Guard } from './guard.js';
import type { History } from './history.js';
import type { Participants, Proposal } from './participants.js';
import { commitAtOnce, StoredChange } from './stored-change.js';

export interface DurableParts {
  readonly store: Store;
  readonly checker: Checker;
  readonly events: DatastoreEvents;
  readonly writeWaitMs: number;
  /** Only `running` has these two. */
  readonly history?: History;
  readonly participants?: Participants;
}

/** `running` or `startup`, and the one pipeline that every write to them goes through. */
export class DurableDatastore implements Datastore {
  readonly guard: Guard;

  constructor(
    readonly name: 'running' | 'startup',
    private committed: Branch,
    private readonly parts: DurableParts,
  ) {
    this.guard = new Guard(name, parts.writeWaitMs);
  }

  get root(): Branch {
    return this.committed;
  }

  get validRoot(): Branch {
    return this.committed;
  }

  write(edit: Edit, cause: Cause): Promise<readonly NetconfError[]> {
    return during(this.guard.enter(cause.actor), async () => {
      const { draft, errors } = await applyEdit(Draft.of(this.root), edit, cause.actor);
      try {
        await commitAtOnce(await this.propose(draft.root, cause));
      } catch (error) {
        const refusals = refusalsIn(error);
        throw refusals ? new NetconfErrors([...errors, ...refusals]) : error;
      }
      return errors;
    });
  }

  async stage(draft: Draft, cause: Cause): Promise<StagedChange> {
    return this.stageRoot(await runFor(cause.actor, draft.rebase(this.root)), cause);
  }

  /** Stages a whole tree, if the actor may make the change. The caller holds the turn. */
  async stageRoot(changed: Branch, cause: Cause): Promise<StagedChange> {
    await checkAccess(cause.actor, this.root, changed);
    return this.propose(changed, cause);
  }

  /** Stages a tree that nobody may refuse. The caller holds the turn. */
  impose(after: Branch, cause: Cause): Promise<StagedChange> {
    return this.assemble(proposalOf(this.root, after, cause), cause, 'impose');
  }

  lock(actor: Actor): Promise<void> {
    return this.guard.lock(actor);
  }

  unlock(actor: Actor): void {
    this.guard.unlock(actor);
  }

  private async propose(changed: Branch, cause: Cause): Promise<StagedChange> {
    const proposal = await this.parts.checker.check(this.root, changed, cause);
    return this.assemble(proposal, cause, 'prepare');
  }

  private async assemble(
    proposal: Proposal,
    cause: Cause,
    how: 'prepare' | 'impose',
  ): Promise<StagedChange> {
    const { store, events, history, participants } = this.parts;
    const { before, after } = proposal;
    const heap = how === 'prepare' ? cause.actor.heap : undefined;
    const rows = await runFor({ heap }, this.rowsBetween(before, after));
    heap?.require('small', roomToWrite(rows));
    const changes = rows.length > 0;
    const companions: Companion[] = [];
    if (changes && history) companions.push(await history.entryFor(proposal, cause, heap));
    if (changes) companions.push(events.change(this.name, before, after, cause.actor));
    return new StoredChange({
      before,
      after,
      store,
      rows,
      companions,
      // Last, so that nothing can fail between their promise and the caller's hold on it.
      participants: changes ? await participants?.[how](proposal) : undefined,
      publish: () => {
        if (changes) this.committed = after;
      },
    });
  }

  private *rowsBetween(before: Branch, after: Branch): Work<Write[]> {
    const rows = yield* changedRows(before, after);
    return rows.map(([key, value]) => ({ space: this.name, key, value }));
  }
}

/** Rows share their parents' keys until they are written, so they may still grow to this. */
function roomToWrite(rows: readonly Write[]): number {
  return rows.reduce((sum, { key }) => sum + key.length, 0);
}
