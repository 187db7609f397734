import { branchOf, type Branch } from '../../../data/index.js';
import { runNow, runPaced, type Paced } from '../../../base/index.js';

export type Update<T> = (value: T, from: Branch, to: Branch) => Paced<T>;

/**
 * A value that follows from a configuration. It lives as long as the snapshot does, and is made
 * from that of another snapshot at the cost of their difference.
 */
export class PerSnapshot<T extends object> {
  private readonly known = new WeakMap<Branch, T>();
  private readonly coming = new WeakMap<Branch, Promise<T>>();
  private base: { readonly root: Branch; readonly value: T } | undefined;

  constructor(
    private readonly ofNothing: T,
    private readonly update: Update<T>,
  ) {}

  /** Computes it without pausing if nobody waited for `paced`. */
  now(root: Branch): T {
    return this.known.get(root) ?? runNow(this.compute(root, root));
  }

  /** `near` is a snapshot that is likely to share much with `root`. */
  paced(root: Branch, near: Branch = root): T | Promise<T> {
    const value = this.known.get(root) ?? this.coming.get(root);
    if (value) return value;
    const coming = runPaced(this.compute(root, near)).finally(() => this.coming.delete(root));
    this.coming.set(root, coming);
    return coming;
  }

  /** Also makes `root` the start for the snapshots that have no nearer one. */
  async follow(root: Branch): Promise<T> {
    const value = await this.paced(root);
    this.base = { root, value };
    return value;
  }

  private *compute(root: Branch, near: Branch): Paced<T> {
    const nearValue = this.known.get(near);
    const from = nearValue ? { root: near, value: nearValue } : this.base;
    const start = from ?? { root: branchOf(root.schema, []), value: this.ofNothing };
    const value = yield* this.update(start.value, start.root, root);
    this.known.set(root, value);
    return value;
  }
}
