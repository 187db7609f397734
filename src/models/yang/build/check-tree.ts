import { memo } from '../../../base/index.js';
import type { Problems } from '../problems.js';
import type { BranchSchema, DataSchema, YangType } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import { type BranchSource, LazyBranch } from './lazy-branch.js';

/** What checking a branch has shown of it. */
interface Extent {
  /** How many levels above the branch its leafrefs climb. */
  readonly climb: number;
  readonly height: number;
}

interface Checked extends Extent {
  readonly source: Pick<BranchSource, 'inherited'> & { readonly module: unknown };
  readonly statements: number;
}

/**
 * Compiles every branch once, so that all faults are known at the start. The first `kept` nodes
 * stay in the schema. The rest are compiled in scratch copies, and a branch that a grouping repeats
 * is skipped if nothing around it can change the outcome.
 */
export class TreeCheck {
  readonly #checked = new Map<Statement, Checked[]>();
  #room: number;

  constructor(
    kept: number,
    private readonly problems: Problems,
  ) {
    this.#room = kept;
  }

  /** Whether some of the schema was left to be compiled on demand. */
  get isOverflowing(): boolean {
    return this.#room < 0;
  }

  check(branch: BranchSchema): Extent {
    const source = LazyBranch.sourceOf(branch);
    if (!source || !this.isOverflowing) return this.#checkContents(branch);
    const { node, inherited } = source;
    if (node.isChanged) return this.#checkContents(LazyBranch.scratchCopy(branch, source));
    const earlier = memo(this.#checked, node.statement, () => []);
    const same = earlier.find((other) => isAlike(other, source));
    if (same) {
      this.problems.spend(node.statement, same.statements);
      this.problems.checkNesting(node.statement, node.depth + same.height, 'nodes');
      return same;
    }
    const before = this.problems.spent;
    const extent = this.#checkContents(LazyBranch.scratchCopy(branch, source));
    const statements = this.problems.spent - before;
    if (extent.climb <= 0) {
      earlier.push({ ...extent, statements, source: { inherited, module: node.module } });
    }
    return extent;
  }

  #checkContents(branch: BranchSchema): Extent {
    let [climb, height] = [0, 0];
    this.#room -= branch.children.length;
    for (const child of partsOf(branch)) {
      const below = 'children' in child ? this.check(child) : { climb: climbOf(child), height: 0 };
      climb = Math.max(climb, below.climb - 1);
      height = Math.max(height, below.height + 1);
    }
    return { climb, height };
  }
}

function partsOf(branch: BranchSchema): readonly (BranchSchema | DataSchema)[] {
  if (!('operations' in branch)) return branch.children;
  const { children, operations, notifications } = branch;
  if (operations.length + notifications.length === 0) return children;
  const parameters = operations.flatMap(({ input, output }) => [input, output]);
  return [...children, ...parameters, ...notifications];
}

function isAlike({ source: { module, inherited: a } }: Checked, source: BranchSource): boolean {
  const b = source.inherited;
  const hasSameRole = a.config === b.config && a.inMessage === b.inMessage;
  return module === source.node.module && hasSameRole && a.inKeylessList === b.inKeylessList;
}

function climbOf(node: DataSchema): number {
  return 'type' in node ? stepsUp(node.type) : 0;
}

function stepsUp(type: YangType): number {
  if (type.kind === 'union')
    return type.members.reduce((most, one) => Math.max(most, stepsUp(one)), 0);
  if (type.kind !== 'leafref') return 0;
  return type.path.text.includes('deref') ? Infinity : type.path.text.split('..').length - 1;
}
