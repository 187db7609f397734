import { printable, type Log } from '../../../base/index.js';
import {
  diff,
  formatPath,
  isBranch,
  isSameChild,
  nodeAt,
  type Branch,
  type Child,
  type NetconfError,
} from '../../../data/index.js';

const MOST_LOGGED = 20;

const describe = ({ message, details: { path = [] } }: NetconfError): string =>
  path.length > 0 ? `${formatPath(path)}: ${message}` : message;

function isSame(a: Child | undefined, b: Child | undefined): boolean {
  if (!isBranch(a) || !isBranch(b)) return isSameChild(a, b);
  return diff(a, b)[Symbol.iterator]().next().done === true;
}

/** What is wrong with stored data by a rule or a type check that is newer than that data. */
export class OldFaults {
  private readonly faults = new Set<string>();

  get isEmpty(): boolean {
    return this.faults.size === 0;
  }

  /** Returns true, so that a check which takes it as its excuse goes on to find every fault. */
  readonly record = (refusal: NetconfError): true => {
    this.faults.add(describe(refusal));
    return true;
  };

  readonly has = (refusal: NetconfError): boolean => this.faults.has(describe(refusal));

  readonly recordValue = (rowKey: string, reason: string): void => {
    this.faults.add(`${rowKey}: ${reason}`);
  };

  /** Whether a refusal of `tree` is an old fault, in a node that one of `stored` still has so. */
  excuses(refusal: NetconfError, tree: Branch, stored: readonly Branch[]): boolean {
    if (!this.has(refusal)) return false;
    const nodeIn = (root: Branch) => nodeAt(root, refusal.details.path ?? []) as Child | undefined;
    return stored.some((root) => isSame(nodeIn(root), nodeIn(tree)));
  }

  warn(log: Log): void {
    const all = [...this.faults];
    for (const fault of all.slice(0, MOST_LOGGED))
      log.warn(
        `stored data breaks a check that is newer than it, and is kept: ${printable(fault)}`,
      );
    if (all.length > MOST_LOGGED) log.warn(`it has ${all.length - MOST_LOGGED} more such faults`);
  }
}
