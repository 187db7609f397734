import type { Paced } from '../../base/index.js';
import type { NetconfError } from '../refusal.js';
import type { Branch } from '../tree.js';
import type { BranchEdit } from './edit-node.js';
import type { Edit } from './edit.js';
import { rebase, type Resolution } from './rebase.js';

export type { Resolution };

/** The edits so far, newest first. A chain, so that each edit costs the same. */
interface History {
  readonly edit: BranchEdit;
  /** False for a continue-on-error edit of which a part was left out. */
  readonly isWhole: boolean;
  readonly earlier: History | undefined;
  readonly length: number;
}

function extended(earlier: History | undefined, edit: BranchEdit, isWhole: boolean): History {
  return { edit, isWhole, earlier, length: (earlier?.length ?? 0) + 1 };
}

function oldestFirst(history: History | undefined): History[] {
  const links: History[] = [];
  for (let link = history; link !== undefined; link = link.earlier) links.push(link);
  return links.reverse();
}

/** Edits held over a snapshot: a transaction or a candidate. Immutable. */
export class Draft {
  private constructor(
    /** The snapshot that the edits started from. */
    readonly base: Branch,
    /** `base` with the edits applied. */
    readonly root: Branch,
    private readonly history: History | undefined,
  ) {}

  static of(base: Branch): Draft {
    return new Draft(base, base, undefined);
  }

  /** True until an edit changes something. */
  get isClean(): boolean {
    return this.root === this.base;
  }

  get editCount(): number {
    return this.history?.length ?? 0;
  }

  /** Oldest first. */
  get edits(): BranchEdit[] {
    return oldestFirst(this.history).map(({ edit }) => edit);
  }

  /** The edits that wrote every node that they name. */
  get wholeEdits(): BranchEdit[] {
    return oldestFirst(this.history).flatMap(({ edit, isWhole }) => (isWhole ? [edit] : []));
  }

  /** Throws a refusal, unless the edit is continue-on-error. */
  *apply(edit: Edit): Paced<{ draft: Draft; errors: readonly NetconfError[] }> {
    const { root, errors } = yield* edit.applyTo(this.root);
    const history = extended(this.history, edit.top, errors.length === 0);
    return { draft: new Draft(this.base, root, history), errors };
  }

  /** This draft's changes made to `present`. Throws a refusal with app-tag `conflict`. */
  *rebase(present: Branch): Paced<Branch> {
    return (yield* this.update(present, 'revert-on-conflict')).root;
  }

  /** The same edits over `present`, with conflicts settled as `resolution` says. */
  *update(present: Branch, resolution: Resolution): Paced<Draft> {
    if (present === this.base) return this;
    const trees = { base: this.base, mine: this.root, theirs: present };
    const root = yield* rebase(trees, this.edits, { resolution });
    return new Draft(present, root, this.history);
  }

  withRoot(root: Branch): Draft {
    return new Draft(this.base, root, this.history);
  }

  /** This draft with `root` as its tree, having also named what `other` named. */
  absorb(other: Draft, root: Branch): Draft {
    let history = this.history;
    for (const { edit, isWhole } of oldestFirst(other.history))
      history = extended(history, edit, isWhole);
    return new Draft(this.base, root, history);
  }
}
