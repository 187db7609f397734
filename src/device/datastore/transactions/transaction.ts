import { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { NetconfError } from '../../../data/refusal.js';
import type { Branch } from '../../../data/tree.js';
import type { Write } from '../../../storage/store.js';
import { printable } from '../../../base/text/printable.js';
import { type Actor, NO_SESSION } from '../actor.js';
import { applyEdit } from '../commit/apply-edit.js';
import type { Datastore, StagedChange } from '../datastore.js';
import type { TransactionFacts, TransactionState } from '../events.js';
import { badState, type Holder } from '../refusals.js';
import { orAbort } from '../commit/stored-change.js';
import type { Turn } from '../commit/write-queue.js';

interface Promised {
  readonly change: StagedChange;
  readonly turn: Turn;
  readonly id: string | undefined;
  readonly at: string;
}

/** Gives a transaction its id, and keeps it before the prepare is answered. */
export interface Naming {
  readonly id: string;
  keep(change: StagedChange, preparedAt: string): Promise<void>;
}

/** One two-phase transaction: open, then prepared, then committed or aborted. */
export class Transaction {
  /** Absent once its session has ended. */
  sessionId: number | undefined;
  /** The target's valid root when it started, which `validate` compares its edits with. */
  readonly validRoot: Branch;
  private currentState: TransactionState = 'open';
  private draft: Draft;
  private promised: Promised | undefined;

  constructor(
    readonly target: Datastore,
    readonly actor: Actor,
    private readonly onState: (transaction: Transaction) => void,
  ) {
    this.draft = Draft.of(target.root);
    this.validRoot = target.validRoot;
    this.sessionId = actor.id === NO_SESSION ? undefined : actor.id;
  }

  get state(): TransactionState {
    return this.currentState;
  }

  get id(): string | undefined {
    return this.promised?.id;
  }

  /** Its own edits over the snapshot that it started from; once prepared, what it will commit. */
  get root(): Branch {
    return this.promised?.change.after ?? this.draft.root;
  }

  get facts(): TransactionFacts {
    const { state, id, sessionId, promised, target, actor } = this;
    return {
      state,
      id,
      sessionId,
      target: target.name,
      user: actor.user,
      preparedAt: promised?.at,
    };
  }

  /** Refuses what only an open transaction can do. */
  requireOpen(): void {
    if (this.state !== 'open') {
      throw badState('the transaction is prepared; send commit-transaction or abort-transaction');
    }
  }

  async edit(edit: Edit): Promise<readonly NetconfError[]> {
    this.requireOpen();
    const { draft, errors } = await applyEdit(this.draft, edit, this.actor);
    this.draft = draft;
    return errors;
  }

  /** A failure leaves the transaction open. */
  async prepare(naming?: Naming): Promise<void> {
    this.requireOpen();
    const { actor, target } = this;
    const turn = await target.guard.enter(actor);
    try {
      const cause = { actor, operation: 'commit-transaction', transactionId: naming?.id };
      const change = await target.stage(this.draft, cause);
      const at = new Date().toISOString();
      await orAbort(change, async () => {
        await change.reserve();
        await naming?.keep(change, at);
      });
      this.hold({ change, turn, id: naming?.id, at });
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  /** Becomes prepared, with a change that is staged and a turn that is held. */
  hold(promised: Promised): void {
    this.promised = promised;
    promised.turn.reserve(() => this.holder());
    this.enter('prepared');
  }

  /** If the outcome cannot be stored, the transaction stays prepared. */
  async commit(alongside?: readonly Write[]): Promise<void> {
    if (!this.promised) throw badState('the transaction is not prepared; send prepare-transaction');
    await this.promised.change.commit(alongside);
    this.enter('committed');
    this.promised.turn.release();
  }

  async abort(alongside?: readonly Write[]): Promise<void> {
    await this.promised?.change.abort(alongside);
    this.enter('aborted');
    this.promised?.turn.release();
  }

  private enter(state: TransactionState): void {
    this.currentState = state;
    this.onState(this);
  }

  private holder(): Holder {
    const { id, sessionId, actor } = this;
    const which =
      id === undefined ? 'a prepared transaction' : `prepared transaction ${printable(id)}`;
    const whose = sessionId === undefined ? actor.user : `session ${sessionId} (${actor.user})`;
    return {
      sessionId: sessionId ?? NO_SESSION,
      reason: `reserved by ${which} of ${whose}, until that is committed or aborted`,
    };
  }
}
