import { Draft, type Branch, type Edit, type NetconfError } from '../../../data/index.js';
import type { Write } from '../../../storage/index.js';
import { printable } from '../../../base/index.js';
import { type Actor, NO_SESSION } from '../actor.js';
import { editDraft } from '../commit/edit-draft.js';
import type { Datastore, RunLabel } from '../datastore.js';
import type { TransactionFacts, TransactionState } from '../events.js';
import { badState, type Holder } from '../refusals.js';
import type { PreparedChange } from '../commit/prepared-change.js';

interface Preparation {
  readonly change: PreparedChange;
  readonly id: string | undefined;
  readonly run: RunLabel | undefined;
  readonly at: string;
}

/** The id of a named transaction, and the way to store it before its prepare is answered. */
export interface Naming {
  readonly id: string;
  store(change: PreparedChange, preparedAt: string): Promise<void>;
}

/** One two-phase transaction: open, then prepared, then committed or aborted. */
export class Transaction {
  /** Absent once its session has ended. */
  sessionId: number | undefined;
  /** The target's valid root when it started, which `validate` compares its edits with. */
  readonly validRoot: Branch;
  private currentState: TransactionState = 'open';
  private draft: Draft;
  private preparation: Preparation | undefined;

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
    return this.preparation?.id;
  }

  /** Its own edits over the snapshot that it started from; once prepared, what it will commit. */
  get root(): Branch {
    return this.preparation?.change.after ?? this.draft.root;
  }

  /** Undefined until it is prepared. */
  get change(): Pick<PreparedChange, 'before' | 'after'> | undefined {
    return this.preparation?.change;
  }

  get facts(): TransactionFacts {
    const { state, id, sessionId, preparation, target, actor } = this;
    return {
      state,
      id,
      sessionId,
      target: target.name,
      user: actor.user,
      preparedAt: preparation?.at,
      run: preparation?.run,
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
    const { draft, errors } = await editDraft(this.draft, edit, this.actor);
    this.draft = draft;
    return errors;
  }

  /** A failure leaves the transaction open. */
  async prepare(run: RunLabel | undefined, naming?: Naming): Promise<void> {
    this.requireOpen();
    const id = naming?.id;
    const origin = { actor: this.actor, operation: 'commit-transaction', transactionId: id, run };
    const change = await this.target.prepareDraft(this.draft, origin);
    const at = new Date().toISOString();
    await change.abortIfFails(async () => {
      await change.reserve();
      await naming?.store(change, at);
    });
    this.hold({ change, id, run, at });
  }

  /** Becomes prepared: keeps the change, and with it the datastore, until the decision. */
  hold(preparation: Preparation): void {
    this.preparation = preparation;
    preparation.change.holdFor(() => this.holder());
    this.enter('prepared');
  }

  /** `rows` are flushed with the outcome. If that fails, the transaction stays prepared. */
  async commit(rows?: readonly Write[]): Promise<void> {
    if (!this.preparation) {
      throw badState('the transaction is not prepared; send prepare-transaction');
    }
    await this.preparation.change.commit({ rows, onEnded: () => this.enter('committed') });
  }

  async abort(rows?: readonly Write[]): Promise<void> {
    const onEnded = (): void => this.enter('aborted');
    if (this.preparation) await this.preparation.change.abort({ rows, onEnded });
    else onEnded();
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
