import { runPaced, type Work } from '../../../base/work/work.js';
import type { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { Path } from '../../../data/path.js';
import { type NetconfError, NetconfErrors, refusalsIn } from '../../../data/refusal.js';
import { changedRows } from '../../../data/stored/rows.js';
import type { Branch } from '../../../data/tree.js';
import type { Reservation, Store, Write } from '../../../storage/store.js';
import { type Actor, checkAccess, runFor } from '../actor.js';
import type { ChangeOrigin, CommitRecordWriter, Datastore } from '../datastore.js';
import type { DatastoreEvents } from '../events.js';
import type { HeapGuard } from '../heap-guard.js';
import type { DatastoreLimits } from '../limits.js';
import { heldError } from '../refusals.js';
import { type Checker, proposalOf } from './checker.js';
import type { History } from './history.js';
import { type PartialLock, PartialLocks } from './partial-locks.js';
import type { Participants, PreparedParticipants, Proposal } from './participants.js';
import { type Alongside, type ChangeSteps, PreparedChange } from './prepared-change.js';
import type { WaitClock } from './wait-clock.js';
import { type Admission, type Lock, WriteGate } from './write-gate.js';

export interface CommitterParts {
  readonly store: Store;
  readonly checker: Checker;
  readonly events: DatastoreEvents;
  readonly clock: WaitClock;
  readonly limits: Pick<DatastoreLimits, 'maxLockedNodes'>;
  /** Only `running` has these two. */
  readonly history?: History;
  readonly participants?: Participants;
}

/** What a writer wants done to a datastore. */
export interface Intent extends Admission {
  readonly origin: ChangeOrigin;
  /** Called when the writer's turn has come: the content that it wants in place of `present`. */
  readonly treeFrom: (present: Branch) => Branch | Promise<Branch>;
  /** Skips every check, for a change that must not be refused, such as a promised rollback. */
  readonly isImposed?: boolean;
}

/** What a commit writes: the rows that change, its history entry and its event. */
interface CommitWrites {
  readonly rows: readonly Write[];
  readonly records: readonly CommitRecordWriter[];
}

/** Owns `running` or `startup`. Every change to it goes through `prepare` and then `stepsOf`. */
export class Committer implements Datastore {
  readonly gate: WriteGate;
  readonly partialLocks: PartialLocks;

  constructor(
    readonly name: 'running' | 'startup',
    private committed: Branch,
    private readonly parts: CommitterParts,
  ) {
    this.gate = new WriteGate(name, parts.clock);
    this.partialLocks = new PartialLocks(parts.limits.maxLockedNodes);
  }

  get root(): Branch {
    return this.committed;
  }

  get validRoot(): Branch {
    return this.committed;
  }

  get currentLock(): Lock | undefined {
    return this.gate.currentLock;
  }

  /** The first phase. Only this can refuse a change; afterwards only the store can fail. */
  async prepare(intent: Intent): Promise<PreparedChange> {
    const { origin, isImposed } = intent;
    const turn = await this.gate.enter(origin.actor, intent);
    try {
      const wanted = await intent.treeFrom(this.root);
      const proposal = isImposed
        ? proposalOf(this.root, wanted, origin)
        : await this.check(wanted, origin);
      const writer = intent.ignoresLocks ? 'anyone' : origin.actor;
      const updateLocks = await runPaced(
        this.partialLocks.check(this.root, proposal.after, writer),
      );
      const writes = await this.writesOf(
        proposal,
        origin,
        isImposed ? undefined : origin.actor.heap,
      );
      // Prepare the plug-ins last: once they have prepared, the caller must be able to abort them.
      const asked = writes.rows.length > 0 ? this.parts.participants : undefined;
      const participants = await (isImposed ? asked?.impose(proposal) : asked?.prepare(proposal));
      return new PreparedChange(
        proposal,
        turn,
        this.stepsOf(proposal, writes, participants, updateLocks),
      );
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  /** The second phase. Readers and plug-ins learn of an outcome only once it is flushed. */
  private stepsOf(
    { after }: Proposal,
    writes: CommitWrites,
    participants: PreparedParticipants | undefined,
    updateLocks: () => void,
  ): ChangeSteps {
    return {
      reserve: () => this.parts.store.reserve(allRows(writes)),
      commit: async (moreRows, reservation) => {
        await this.flush(allRows(writes).concat(moreRows), reservation);
        if (writes.rows.length > 0) this.committed = after;
        updateLocks();
        for (const record of writes.records) record.written();
        await participants?.commit();
      },
      abort: async (moreRows, reservation) => {
        await this.flush(moreRows, reservation);
        await participants?.abort();
      },
    };
  }

  /** Both phases, one straight after the other. */
  async submit(intent: Intent, alongside?: Alongside): Promise<void> {
    const change = await this.prepare(intent);
    await change.abortIfFails(() => change.commit(alongside));
  }

  async write(edit: Edit, origin: ChangeOrigin): Promise<readonly NetconfError[]> {
    let skipped: readonly NetconfError[] = [];
    const treeFrom = async (present: Branch): Promise<Branch> => {
      origin.actor.heap?.require('small');
      const { root, errors } = await runFor(origin.actor, edit.applyTo(present));
      skipped = errors;
      return root;
    };
    try {
      await this.submit({ origin, treeFrom });
    } catch (error) {
      const refusals = refusalsIn(error);
      // A user who may not make the edit must not learn from its errors what is stored.
      if (!refusals || refusals.some(({ tag }) => tag === 'access-denied')) throw error;
      throw new NetconfErrors([...skipped, ...refusals]);
    }
    return skipped;
  }

  prepareDraft(draft: Draft, origin: ChangeOrigin): Promise<PreparedChange> {
    const treeFrom = (present: Branch) => runFor(origin.actor, draft.rebase(present));
    return this.prepare({ origin, treeFrom });
  }

  /** Sets aside the disk space of a later commit that will turn `before` into `after`. */
  async reserveFor(before: Branch, after: Branch, origin: ChangeOrigin): Promise<Reservation> {
    const proposal = proposalOf(before, after, origin);
    const writes = await this.writesOf(proposal, origin, origin.actor.heap);
    return this.parts.store.reserve(allRows(writes));
  }

  lock(actor: Actor): Promise<void> {
    return this.gate.lock(actor, () => this.partialLocks.holder);
  }

  /** RFC 5717 2.4.1. `choose` is asked for the nodes when the actor's turn has come. */
  lockNodes(
    actor: Actor,
    selects: readonly string[],
    choose: (root: Branch) => Work<Path[]>,
  ): Promise<PartialLock> {
    return this.gate.whenLockable(actor, async () => {
      const pending = this.gate.pendingCommit?.();
      if (pending) throw heldError('in-use', this.name, pending, 'outstanding-confirmed-commit');
      const nodes = await runFor(actor, choose(this.root));
      return runPaced(this.partialLocks.add(actor, selects, nodes));
    });
  }

  unlock(actor: Actor): void {
    this.gate.unlock(actor);
  }

  private async check(wanted: Branch, origin: ChangeOrigin): Promise<Proposal> {
    await checkAccess(origin.actor, this.root, wanted);
    return this.parts.checker.check(this.root, wanted, origin);
  }

  private async writesOf(
    proposal: Proposal,
    origin: ChangeOrigin,
    heap: HeapGuard | undefined,
  ): Promise<CommitWrites> {
    const { before, after } = proposal;
    const changed = await runFor({ heap }, changedRows(before, after));
    const rows = changed.map(([key, value]) => ({ space: this.name, key, value }));
    if (rows.length === 0) return { rows, records: [] };
    // Rows share the text of their parents' keys until they are written, when each gets a copy.
    const keyBytes = rows.reduce((sum, { key }) => sum + key.length, 0);
    heap?.require('small', keyBytes);
    const entry = await this.parts.history?.entryFor(proposal, origin, heap);
    const event = this.parts.events.change(this.name, before, after, origin.actor);
    return { rows, records: entry ? [entry, event] : [event] };
  }

  private async flush(rows: readonly Write[], reservation: Reservation | undefined): Promise<void> {
    if (rows.length > 0) await this.parts.store.write(rows, reservation);
    else reservation?.release();
  }
}

function allRows({ rows, records }: CommitWrites): Write[] {
  return rows.concat(...records.map((record) => record.writes()));
}
