import { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { NetconfError } from '../../../data/refusal.js';
import type { Branch } from '../../../data/tree.js';
import { type Actor, checkAccess, NO_SESSION, runFor } from '../actor.js';
import { editDraft } from '../commit/edit-draft.js';
import type { Checker } from '../commit/checker.js';
import type { ChangeOrigin, Datastore } from '../datastore.js';
import { PreparedChange } from '../commit/prepared-change.js';
import type { WaitClock } from '../commit/wait-clock.js';
import { type Lock, WriteGate } from '../commit/write-gate.js';
import type { Work } from '../../../base/work/work.js';

export interface CandidateParts {
  readonly running: Datastore;
  readonly checker: Checker;
  readonly clock: WaitClock;
}

/** A long-lived transaction on `running`, kept in memory. While it is clean it follows `running`. */
export class Candidate implements Datastore {
  readonly name = 'candidate';
  protected readonly gate: WriteGate;
  protected edited: Draft | undefined;

  constructor(protected readonly parts: CandidateParts) {
    this.gate = new WriteGate(this.name, parts.clock);
  }

  get draft(): Draft {
    return this.edited ?? Draft.of(this.parts.running.root);
  }

  get root(): Branch {
    return this.draft.root;
  }

  get validRoot(): Branch {
    return this.draft.base;
  }

  get currentLock(): Lock | undefined {
    return this.gate.currentLock;
  }

  /** Runs `action` in the actor's turn. Any further wait must end at the same `deadline`. */
  async inTurn<T>(actor: Actor, action: (deadline: number) => T | Promise<T>): Promise<T> {
    const deadline = this.parts.clock.deadline();
    const turn = await this.gate.enter(actor, { deadline });
    try {
      return await action(deadline);
    } finally {
      turn.release();
    }
  }

  /** What a commit of the candidate would make of `running`. Throws `conflict`. */
  rebase(running: Branch): Work<Branch> {
    return this.draft.rebase(running);
  }

  /** Constraints wait for `validate` or `commit` (RFC 7950 8.3.3). */
  write(edit: Edit, { actor, isWholeDocument }: ChangeOrigin): Promise<readonly NetconfError[]> {
    return this.inTurn(actor, async () => {
      const before = this.draft;
      const { draft, errors } = await editDraft(before, edit, actor);
      const root = isWholeDocument
        ? draft.root
        : await this.parts.checker.withoutLapsed(before.root, draft.root, actor);
      this.keep(draft.withRoot(root));
      return errors;
    });
  }

  async prepareDraft(transaction: Draft, origin: ChangeOrigin): Promise<PreparedChange> {
    const [{ actor }, { checker }] = [origin, this.parts];
    const turn = await this.gate.enter(actor);
    try {
      const { draft } = this;
      const changed = await runFor(actor, transaction.rebase(draft.root));
      await checkAccess(actor, draft.root, changed);
      const left = await checker.withoutLapsed(draft.root, changed, actor);
      const { after } = await checker.check(draft.base, left, origin);
      return new PreparedChange({ before: draft.root, after }, turn, {
        commit: () => this.keep(draft.absorb(transaction, after)),
      });
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  /** RFC 6241 8.3.4.2. */
  discard(actor: Actor): Promise<void> {
    return this.inTurn(actor, () => this.dropEdits());
  }

  /** `copy-config` from `running`, which leaves the candidate clean. */
  copyRunning(actor: Actor): Promise<void> {
    return this.inTurn(actor, async () => {
      await checkAccess(actor, this.root, this.parts.running.root);
      this.catchUp();
    });
  }

  /** Makes the candidate equal to `running`, which has taken its edits or is to replace them. */
  catchUp(): void {
    this.edited = undefined;
  }

  /** A confirmed commit of this candidate has been rolled back to `rollbackPoint`. */
  commitUndone?(rollbackPoint: Branch): void;

  lock(actor: Actor): Promise<void> {
    const reason = 'modified; commit or discard its changes first';
    return this.gate.lock(actor, () => this.edited && { sessionId: NO_SESSION, reason });
  }

  /** Unlocking discards the edits (RFC 6241 8.3.5.2). */
  unlock(actor: Actor): void {
    this.gate.unlock(actor);
    this.dropEdits();
  }

  protected keep(draft: Draft): void {
    this.edited = draft.isClean ? undefined : draft;
  }

  protected dropEdits(): void {
    this.edited = undefined;
  }
}
