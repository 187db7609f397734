import type {
  Config,
  DataNode,
  IndexDefinition,
  Rule,
  Transaction,
  Value,
} from '../../device/plugin/api.js';
import { firstOf, isSameKey, type Part } from './part.js';
import type { Table } from './tables.js';

const REFUSAL = { tag: 'data-missing', appTag: 'instance-required' } as const;

/** Each row of `from` may name a row of `to`, or a group of rows by their first keys. */
export class Link {
  readonly index: IndexDefinition;

  constructor(
    readonly from: Table,
    /** The leaf of `from` that does the naming. */
    private readonly leaf: string,
    readonly to: Table,
    private readonly keysNamedBy: (row: DataNode) => readonly Value[] | undefined,
    private readonly keyCount = 1,
  ) {
    this.index = { list: from.path, key: keysNamedBy };
  }

  /** A link by a leaf that holds the target's first key, or `none`. */
  static byLeaf(from: Table, leaf: string, to: Table, none: Value): Link {
    return new Link(from, leaf, to, (row) => {
      const key = row.get(leaf);
      return key === undefined || key === none ? undefined : [key];
    });
  }

  targetsOf(row: DataNode, config: Config): Iterable<DataNode> {
    const keys = this.keysNamedBy(row);
    return keys ? this.to.rowsIn(config).startingWith(...keys) : [];
  }

  usersOf(target: DataNode, config: Config): Iterable<DataNode> {
    return config.index(this.index).find(...target.keys.slice(0, this.keyCount));
  }

  /** What is named must exist, and so cannot be deleted while it is named. */
  required(): Part {
    const exists: Rule = {
      on: this.from.path,
      check: ({ after: row }, transaction) => row && this.checkExists(row, transaction),
    };
    const unused: Rule = {
      on: this.to.path,
      check: ({ before, after }, transaction) =>
        before && !after && this.checkUnused(before, transaction),
    };
    return { indexes: [this.index], rules: [exists, unused] };
  }

  private checkExists(row: DataNode, { before, after, veto }: Transaction): void {
    const keys = this.keysNamedBy(row);
    if (!keys || firstOf(this.to.rowsIn(after).startingWith(...keys)) || this.wasNamed(row, before))
      return;
    const named = keys.length === 1 ? row.readable(this.leaf) : keys.join('/');
    const message = `${this.from.describe(row)} names ${this.to.noun} ${named ?? ''}, which does not exist; create it, or change ${this.leaf}`;
    veto(message, { at: row, leaf: this.leaf, ...REFUSAL });
  }

  private checkUnused(target: DataNode, { before, after, veto }: Transaction): void {
    const keys = target.keys.slice(0, this.keyCount);
    if (
      !after.index(this.index).first(...keys) ||
      firstOf(this.to.rowsIn(after).startingWith(...keys))
    )
      return;
    // One refusal for a group, however many rows it had.
    if (!isSameKey(firstOf(this.to.rowsIn(before).startingWith(...keys))?.keys, target.keys))
      return;
    for (const user of this.usersOf(target, after)) {
      if (!this.wasNamed(user, before)) continue;
      const message = `${this.to.noun} ${target.readableKeys.slice(0, this.keyCount).join('/')} cannot be deleted: it is in use by ${this.from.describe(user)}; delete or change that row too`;
      veto(message, { at: user, leaf: this.leaf, mentions: [target], ...REFUSAL });
      return;
    }
  }

  /** If so, it is the deletion of the target that is refused, and not the row. */
  private wasNamed(row: DataNode, before: Config): boolean {
    const was = this.from.rowsIn(before).get(...row.keys);
    return was !== undefined && isSameKey(this.keysNamedBy(was), this.keysNamedBy(row));
  }
}
