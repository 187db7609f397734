import { runPaced, type Paced } from '../../../base/index.js';
import {
  NetconfErrors,
  refusalsIn,
  type Branch,
  type Draft,
  type Edit,
  type NetconfError,
  type Path,
} from '../../../data/index.js';
import type { Reservation, Store, Write } from '../../../storage/index.js';
import { type Actor, checkAccess, runFor } from '../actor.js';
import type { ChangeOrigin, Datastore } from '../datastore.js';
import type { DatastoreLimits } from '../limits.js';
import { heldError } from '../refusals.js';
import { type Checker, proposalOf } from './checker.js';
import { type CommitRecorders, CommitWrites } from './commit-writes.js';
import { type PartialLock, PartialLocks } from './partial-locks.js';
import type { Participants, PreparedParticipants } from './participants.js';
import { type Alongside, type ChangeSteps, PreparedChange } from './prepared-change.js';
import type { WaitClock } from './wait-clock.js';
import { type Admission, type Lock, WriteGate } from './write-gate.js';

export interface CommitterParts extends CommitRecorders {
  readonly store: Store;
  readonly checker: Checker;
  readonly clock: WaitClock;
  readonly limits: Pick<DatastoreLimits, 'maxLockedNodes'>;
  /** Only `running` has them. */
  readonly participants?: Participants;
}

/** What a writer wants done to a datastore. */
export interface Intent extends Admission {
  readonly origin: ChangeOrigin;
  /** Called when the writer's turn has come: the content that it wants in place of `present`. */
  readonly treeFrom: (present: Branch) => Branch | Promise<Branch>;
  /** Skips access rights, validation and vetoes, for a change such as a promised rollback. */
  readonly isImposed?: boolean;
}

/** A change that has passed every check. */
interface Promised {
  readonly after: Branch;
  readonly writes: CommitWrites;
  readonly updateLocks: () => void;
  readonly participants: PreparedParticipants | undefined;
}

/** Owns `running` or `startup`. Every change to it goes through `prepare` and then `secondPhase`. */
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
    const heap = isImposed ? undefined : origin.actor.heap;
    const turn = await this.gate.enter(origin.actor, intent);
    try {
      const wanted = await intent.treeFrom(this.root);
      const { proposal, updateLocks } = await this.check(wanted, intent);
      const writes = await CommitWrites.of(this.name, proposal, origin, this.parts, heap);
      // Prepare the plug-ins last: once they have prepared, the caller must be able to abort them.
      const asked = writes.changesNothing ? undefined : this.parts.participants;
      const participants = await (isImposed ? asked?.impose(proposal) : asked?.prepare(proposal));
      const steps = this.secondPhase({ after: proposal.after, writes, updateLocks, participants });
      return new PreparedChange(proposal, turn, steps);
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  /** Access rights, then partial locks, then the models' constraints and the plug-ins' rules. */
  private async check(wanted: Branch, { origin, isImposed, ignoresLocks }: Intent) {
    const { root } = this;
    const checkLocks = (after: Branch) =>
      runPaced(this.partialLocks.check(root, after, ignoresLocks ? 'anyone' : origin.actor));
    if (!isImposed) await checkAccess(origin.actor, root, wanted);
    const updateLocks = await checkLocks(wanted);
    if (isImposed) return { proposal: proposalOf(root, wanted, origin), updateLocks };
    const proposal = await this.parts.checker.check(root, wanted, origin);
    // Validation removes the nodes whose `when` has become false, and those may be locked.
    return {
      proposal,
      updateLocks: proposal.after === wanted ? updateLocks : await checkLocks(proposal.after),
    };
  }

  /** Readers and plug-ins learn of an outcome only once it is flushed. */
  private secondPhase({ after, writes, updateLocks, participants }: Promised): ChangeSteps {
    return {
      reserve: () => this.parts.store.reserve(writes.writes()),
      commit: async (moreRows, reservation) => {
        await this.flush(writes.writes().concat(moreRows), reservation);
        if (!writes.changesNothing) this.committed = after;
        updateLocks();
        writes.written();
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
    const writes = await CommitWrites.of(
      this.name,
      proposal,
      origin,
      this.parts,
      origin.actor.heap,
    );
    return this.parts.store.reserve(writes.writes());
  }

  lock(actor: Actor): Promise<void> {
    return this.gate.lock(actor, () => this.partialLocks.holder);
  }

  /** RFC 5717 2.4.1. `choose` is asked for the nodes when the actor's turn has come. */
  lockNodes(
    actor: Actor,
    selects: readonly string[],
    choose: (root: Branch) => Paced<Path[]>,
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

  private async flush(rows: readonly Write[], reservation: Reservation | undefined): Promise<void> {
    if (rows.length > 0) await this.parts.store.write(rows, reservation);
    else reservation?.release();
  }
}
