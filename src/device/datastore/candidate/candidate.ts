import type { Branch, BranchEdit, Draft, Edit, NetconfError } from '../../../data/index.js';
import { type Actor, checkAccess, runFor } from '../actor.js';
import { editDraft } from '../commit/edit-draft.js';
import type { Checker } from '../commit/checker.js';
import type { ChangeOrigin, Datastore } from '../datastore.js';
import { PreparedChange } from '../commit/prepared-change.js';
import type { WaitClock } from '../commit/wait-clock.js';
import { type Lock, WriteGate } from '../commit/write-gate.js';
import type { Paced } from '../../../base/index.js';

export interface CandidateParts {
  readonly running: Datastore;
  readonly checker: Checker;
  readonly clock: WaitClock;
}

/** A long-lived transaction on `running`, kept in memory (RFC 6241 8.3). */
export abstract class Candidate implements Datastore {
  readonly name = 'candidate';
  protected readonly gate: WriteGate;

  constructor(protected readonly parts: CandidateParts) {
    this.gate = new WriteGate(this.name, parts.clock);
  }

  abstract get draft(): Draft;

  /** What a commit of the candidate would make of `running`. Throws `conflict`. */
  abstract rebase(running: Branch): Paced<Branch>;

  /** Makes the candidate equal to `running`, which has taken its edits or is to replace them. */
  abstract catchUp(): void;

  /** A confirmed commit of this candidate has been rolled back to `rollbackPoint`. */
  commitUndone?(rollbackPoint: Branch): void;

  abstract lock(actor: Actor): Promise<void>;

  abstract unlock(actor: Actor): void;

  /** Returns the step that makes `draft` the content. `written` are the edits just applied. */
  protected abstract prepareToKeep(draft: Draft, written: readonly BranchEdit[]): Paced<() => void>;

  protected abstract dropEdits(): void;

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

  /** Constraints wait for `validate` or `commit` (RFC 7950 8.3.3). */
  write(edit: Edit, { actor, isWholeDocument }: ChangeOrigin): Promise<readonly NetconfError[]> {
    return this.inTurn(actor, async () => {
      const before = this.draft;
      const { draft, errors } = await editDraft(before, edit, actor);
      const root = isWholeDocument
        ? draft.root
        : await this.parts.checker.withoutLapsed(before.root, draft.root, actor);
      // An edit that went past errors names nodes that it did not write.
      const written = errors.length === 0 ? [edit.top] : [];
      const keep = await runFor(actor, this.prepareToKeep(draft.withRoot(root), written));
      keep();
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
      const keeping = this.prepareToKeep(draft.absorb(transaction, after), transaction.wholeEdits);
      const commit = await runFor(actor, keeping);
      return new PreparedChange({ before: draft.root, after }, turn, { commit });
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
}
