import { memo, type Paced } from '../../base/index.js';
import { diff } from '../diff.js';
import type { Excuse, NetconfError } from '../refusal.js';
import { nodeAt } from '../nodes.js';
import type { Path } from '../path.js';
import { isBranch, isSameChild, type Child } from '../structure/children.js';
import type { Branch } from '../tree.js';
import type { AccessibleTree } from '../xpath/accessible-tree.js';
import { pathOf, type DataNode } from '../xpath/data-node.js';
import { locationOf } from '../xpath/location.js';
import { isOutOfUse } from './in-use.js';
import { STEPS_PER_NODE } from './limits.js';
import { isWithin, type WatchedRule } from './watched-rule.js';

/** The tree that passed before, and what the client made of it. */
export interface Edit {
  readonly valid: Branch;
  readonly changed: Branch;
}

/** Checks rules, and keeps what they find. */
export class Findings {
  readonly errors: NetconfError[] = [];
  private readonly lapsed = new Map<WatchedRule, Path[]>();
  private readonly reported = new Map<WatchedRule, Set<string>>();

  constructor(
    private readonly tree: AccessibleTree,
    private readonly mostErrors: number,
    private readonly edit: Edit | undefined,
    private readonly excuse?: Excuse,
  ) {}

  /** True if there is no need to `check`. */
  dismisses({ rule }: WatchedRule, node: DataNode): boolean {
    this.tree.budget.grant(STEPS_PER_NODE);
    const isFull = this.errors.length >= this.mostErrors;
    // Removing a node may still mend the errors so far, so `when`s are checked to the end.
    if (rule.kind === 'when' ? node.implicit || (isFull && !this.edit) : isFull) return true;
    if (this.tree.schema.isLenient && isOutOfUse(rule, node)) return true;
    return rule.plainlyHolds(node, this.tree);
  }

  /** Whether the rule holds. */
  *check(watched: WatchedRule, node: DataNode): Paced<boolean> {
    const fault = yield* watched.rule.check(node, this.tree);
    if (!fault) return true;
    const path = pathOf(node);
    if (watched.rule.kind === 'when' && this.edit && isUntouched(path, this.edit)) {
      memo(this.lapsed, watched, () => []).push(path);
    } else if (this.errors.length < this.mostErrors) {
      const reported = memo(this.reported, watched, () => new Set<string>());
      const place = locationOf(fault.about);
      const error = reported.has(place) ? undefined : fault.error();
      if (error && !this.excuse?.(error)) this.errors.push(error);
      reported.add(place);
    }
    return false;
  }

  /** The nodes whose `when` has become false. One that another's removal may save waits its turn. */
  toRemove(): Path[] {
    const rules = [...this.lapsed.keys()];
    const waits = (watched: WatchedRule): boolean =>
      rules.some(
        ({ rule: { owner } }) =>
          owner !== watched.rule.owner &&
          watched.triggers.some(({ schema }) => isWithin(schema, owner)),
      );
    const first = rules.filter((watched) => !waits(watched));
    return (first.length > 0 ? first : rules).flatMap((watched) => this.lapsed.get(watched) ?? []);
  }
}

function isUntouched(path: Path, { valid, changed }: Edit): boolean {
  const [was, is] = [valid, changed].map((root) => nodeAt(root, path) as Child | undefined);
  if (!isBranch(was) || !isBranch(is)) return isSameChild(was, is);
  return diff(was, is)[Symbol.iterator]().next().done === true;
}
