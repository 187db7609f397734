import type { Paced } from '../../../base/index.js';
import { Draft, type Branch, type Resolution } from '../../../data/index.js';
import { type Actor, runFor } from '../actor.js';
import { Candidate } from './candidate.js';

/**
 * One session's own candidate (draft-ietf-netconf-privcand). It branches from `running` when it
 * is first used, and follows it only on `update` and `commit`.
 */
export class PrivateCandidate extends Candidate {
  private edited: Draft | undefined;
  /** A rollback does not wait for the candidate's turn, so it is applied at the next use. */
  private undoneTo: Branch | undefined;

  get draft(): Draft {
    const { edited, undoneTo } = this;
    this.undoneTo = undefined;
    this.edited =
      edited && undoneTo
        ? Draft.of(undoneTo).absorb(edited, edited.root)
        : (edited ?? Draft.of(this.parts.running.root));
    return this.edited;
  }

  rebase(running: Branch): Paced<Branch> {
    return this.draft.rebase(running);
  }

  /** What was committed becomes an edit again. */
  override commitUndone(rollbackPoint: Branch): void {
    this.undoneTo = rollbackPoint;
  }

  update(actor: Actor, resolution: Resolution): Promise<void> {
    return this.inTurn(actor, async () => {
      this.edited = await runFor(actor, this.draft.update(this.parts.running.root, resolution));
    });
  }

  /** Its next use branches anew. */
  delete(actor: Actor): Promise<void> {
    return this.inTurn(actor, () => {
      this.edited = undefined;
    });
  }

  catchUp(): void {
    this.undoneTo = undefined;
    this.edited = Draft.of(this.parts.running.root);
  }

  // Nobody else can reach it, so its edits neither hinder a lock nor end with one.
  lock(actor: Actor): Promise<void> {
    return this.gate.lock(actor);
  }

  unlock(actor: Actor): void {
    this.gate.unlock(actor);
  }

  protected *prepareToKeep(draft: Draft): Paced<() => void> {
    yield;
    return () => (this.edited = draft);
  }

  protected dropEdits(): void {
    this.edited = Draft.of(this.draft.base);
  }
}
