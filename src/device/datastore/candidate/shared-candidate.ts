import type { Paced } from '../../../base/index.js';
import {
  Draft,
  firstChange,
  overwrite,
  rebase,
  type Branch,
  type BranchEdit,
} from '../../../data/index.js';
import { type Actor, NO_SESSION } from '../actor.js';
import { Candidate } from './candidate.js';

interface Changes {
  readonly draft: Draft;
  /** The draft's base, but with each written node as `running` had it at the time of the write. */
  readonly overwritten: Branch;
}

const HOW_TO_SETTLE = 'write it again in the candidate to overwrite that, or send discard-changes';

/** The candidate that all sessions share. While it has no changes it follows `running`. */
export class SharedCandidate extends Candidate {
  private changes: Changes | undefined;

  get draft(): Draft {
    return this.changes?.draft ?? Draft.of(this.parts.running.root);
  }

  /** Conflicts only where the commit would lose a change that `running` got after the write. */
  *rebase(running: Branch): Paced<Branch> {
    if (!this.changes) return running;
    const { draft, overwritten } = this.changes;
    const trees = { base: overwritten, mine: draft.root, theirs: running };
    return yield* rebase(trees, draft.edits, { changesOnly: true, remedy: HOW_TO_SETTLE });
  }

  catchUp(): void {
    this.changes = undefined;
  }

  lock(actor: Actor): Promise<void> {
    const reason = 'modified; commit or discard its changes first';
    return this.gate.lock(actor, () => this.changes && { sessionId: NO_SESSION, reason });
  }

  /** Unlocking discards the edits (RFC 6241 8.3.5.2). */
  unlock(actor: Actor): void {
    this.gate.unlock(actor);
    this.dropEdits();
  }

  protected *prepareToKeep(draft: Draft, written: readonly BranchEdit[]): Paced<() => void> {
    const base = this.changes?.overwritten ?? draft.base;
    const trees = { base, mine: draft.root, theirs: this.parts.running.root };
    const { base: overwritten, mine } = yield* overwrite(trees, written);
    const changes = firstChange(overwritten, mine) && { draft: draft.withRoot(mine), overwritten };
    return () => (this.changes = changes);
  }

  protected dropEdits(): void {
    this.changes = undefined;
  }
}
