import type { Paced } from '../../base/index.js';
import {
  branchOf,
  NetconfError,
  type Applied,
  type Branch,
  type BranchEdit,
  type Edit,
  type Slot,
} from '../../data/index.js';
import type { Policy } from '../access/policy.js';
import type { Edited, EditOptions } from '../device.js';

/** Several edits as one. It is applied in the writer's turn, so its condition holds for the commit. */
export class EditSequence implements Edit {
  readonly top: BranchEdit;
  private applied: { before: Branch; lastCommit: number; changes: boolean } | undefined;

  constructor(
    private readonly edits: readonly Edit[],
    private readonly options: EditOptions,
    private readonly history: { readonly lastNumber: number },
  ) {
    this.top = joined(edits.map(({ top }) => top));
  }

  *check(policy: Policy): Paced<void> {
    for (const [index, edit] of this.edits.entries())
      yield* this.step(index, policy.checkEdit(edit));
  }

  *applyTo(before: Branch): Paced<Applied> {
    const [{ ifCommit }, lastCommit] = [this.options, this.history.lastNumber];
    if (ifCommit !== undefined && ifCommit !== lastCommit) {
      const message = `running is at commit ${lastCommit}, not ${ifCommit}; read it again`;
      throw new NetconfError('operation-failed', message, {
        type: 'protocol',
        appTag: 'precondition-failed',
      });
    }
    let root = before;
    const errors: NetconfError[] = [];
    for (const [index, edit] of this.edits.entries()) {
      const applied = yield* this.step(index, edit.applyTo(root));
      root = applied.root;
      errors.push(...applied.errors);
      yield;
    }
    this.applied = { before, lastCommit, changes: root !== before };
    return { root, errors };
  }

  outcome(policy: Policy): Edited {
    if (!this.applied) throw new Error('the edits have not been applied');
    const { before, lastCommit, changes } = this.applied;
    return {
      // Another writer may have committed since.
      commit: Math.min(this.history.lastNumber, lastCommit + Number(changes)),
      get before() {
        return policy.readable(before);
      },
    };
  }

  private *step<T>(index: number, work: Paced<T>): Paced<T> {
    try {
      return yield* work;
    } catch (error) {
      this.options.onRefused?.(index);
      throw error;
    }
  }
}

/** All that the edits name, by which a transaction finds its conflicts. */
function joined(tops: readonly BranchEdit[]): BranchEdit {
  const [first, second] = tops;
  if (!first) throw new Error('a change needs at least one edit');
  if (!second) return first;
  const leaves: (Slot | undefined)[] = [];
  for (const { value } of tops) value.slots.forEach((leaf, slot) => (leaves[slot] ??= leaf));
  return {
    operation: tops.some(({ operation }) => operation === 'replace') ? 'replace' : 'merge',
    value: branchOf(first.value.schema, leaves),
    children: tops.flatMap(({ children }) => children),
  };
}
