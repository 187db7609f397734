import { Draft } from '../../../data/edit/draft.js';
import type { Edit } from '../../../data/edit/edit.js';
import type { NetconfError } from '../../../data/refusal.js';
import type { Branch } from '../../../data/tree.js';
import { type Actor, checkAccess, NO_SESSION, runFor } from '../actor.js';
import { applyEdit } from '../commit/apply-edit.js';
import type { Checker } from '../commit/checker.js';
import type { Cause, Datastore, StagedChange } from '../datastore.js';
import { during, Guard } from '../commit/guard.js';

export interface CandidateParts {
  readonly running: Datastore;
  readonly checker: Checker;
  readonly writeWaitMs: number;
}

/** A long-lived transaction on `running`, kept in memory. While it is clean it follows `running`. */
export class Candidate implements Datastore {
  readonly name = 'candidate';
  readonly guard: Guard;
  protected edited: Draft | undefined;

  constructor(protected readonly parts: CandidateParts) {
    this.guard = new Guard(this.name, parts.writeWaitMs);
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

  /** Constraints wait for `validate` or `commit` (RFC 7950 8.3.3). */
  write(edit: Edit, { actor, isWholeDocument }: Cause): Promise<readonly NetconfError[]> {
    return during(this.guard.enter(actor), async () => {
      const before = this.draft;
      const { draft, errors } = await applyEdit(before, edit, actor);
      const root = isWholeDocument
        ? draft.root
        : await this.parts.checker.withoutLapsed(before.root, draft.root, actor);
      this.keep(draft.withRoot(root));
      return errors;
    });
  }

  async stage(transaction: Draft, cause: Cause): Promise<StagedChange> {
    const { draft } = this;
    const changed = await runFor(cause.actor, transaction.rebase(draft.root));
    await checkAccess(cause.actor, draft.root, changed);
    const { checker } = this.parts;
    const left = await checker.withoutLapsed(draft.root, changed, cause.actor);
    const { after } = await checker.check(draft.base, left, cause);
    return {
      before: draft.root,
      after,
      reserve: () => Promise.resolve(),
      abort: () => Promise.resolve(),
      commit: () => {
        this.keep(draft.absorb(transaction, after));
        return Promise.resolve();
      },
    };
  }

  /** RFC 6241 8.3.4.2. */
  discard(actor: Actor): Promise<void> {
    return during(this.guard.enter(actor), () => this.dropEdits());
  }

  /** `copy-config` from `running`, which leaves the candidate clean. */
  copyRunning(actor: Actor): Promise<void> {
    return during(this.guard.enter(actor), async () => {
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
    return this.guard.lock(actor, () => this.edited && { sessionId: NO_SESSION, reason });
  }

  /** Unlocking discards the edits (RFC 6241 8.3.5.2). */
  unlock(actor: Actor): void {
    this.guard.unlock(actor);
    this.dropEdits();
  }

  protected keep(draft: Draft): void {
    this.edited = draft.isClean ? undefined : draft;
  }

  protected dropEdits(): void {
    this.edited = undefined;
  }
}
