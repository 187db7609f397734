import { branchFromJson } from '../../../codec/index.js';
import { entryKey, keysOf, SortedCollection, type Branch, type List } from '../../../data/index.js';
import type { Paced } from '../../../base/index.js';
import type { ListSchema } from '../../../models/yang/index.js';
import type { Table } from '../declarations.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { entryFor, type IndexTree, indexTree, probe } from '../indexes/index-tree.js';
import { PerSnapshot } from '../indexes/per-snapshot.js';
import { requireSynchronous } from '../plugin-watchdog.js';
import { isShared, ROWS_PER_YIELD, stepsOf, unsharedNodes } from '../views/changed-nodes.js';
import { treeHolding } from '../views/holding.js';
import { NodeView } from '../views/node-view.js';

interface Projection {
  /** Each source's row, by that row's key. Of several with one key, the first is shown. */
  readonly offered: IndexTree<Branch>;
  readonly rows: SortedCollection;
}

/** A derived table. It catches up when it is read, so a commit pays nothing for it. */
export class ProjectedTable {
  private readonly projections: PerSnapshot<Projection>;

  constructor(
    private readonly plugin: HostedPlugin,
    readonly schema: ListSchema,
    private readonly table: Table,
  ) {
    const ofNothing = { offered: indexTree<Branch>(), rows: SortedCollection.of(schema) };
    this.projections = new PerSnapshot(ofNothing, (projection, from, to) =>
      plugin.watchdog.watch(this.update(projection, from, to)),
    );
  }

  /** A root that holds just the table; undefined if the table is empty. Never rejects. */
  async treeFor(running: Branch): Promise<Branch | undefined> {
    try {
      const { rows } = await this.projections.follow(running);
      return rows.size > 0 ? treeHolding(this.schema, rows as List) : undefined;
    } catch (thrown) {
      this.report(thrown);
      return undefined;
    }
  }

  private *update(projection: Projection, from: Branch, to: Branch): Paced<Projection> {
    const route = this.table.from;
    if (isShared(route, from, to)) return projection;
    const next = { offered: projection.offered.clone(), rows: projection.rows.clone() };
    const viewOf = (root: Branch) => new NodeView(this.plugin.snapshots.scope, root, undefined);
    const roots = { before: viewOf(from), after: viewOf(to) };
    let rows = 0;
    for (const { before, after } of unsharedNodes(stepsOf(route), roots)) {
      if (before) this.apply(next, before, 'withdraw');
      if (after) this.apply(next, after, 'offer');
      if (++rows % ROWS_PER_YIELD === 0) yield;
    }
    return next;
  }

  private apply({ offered, rows }: Projection, source: NodeView, how: 'offer' | 'withdraw'): void {
    const row = this.rowFor(source);
    if (!row) return;
    const key = entryKey(this.schema, keysOf(row));
    const entry = entryFor([key], source, this.table.from.crossesList);
    if (how === 'offer') offered.set(entry, row);
    else offered.delete(entry);
    const [next, shown] = offered.nextHigherPair(probe([key], -1)) ?? [];
    if (shown && next?.first === key) rows.set(key, shown);
    else rows.delete(key);
  }

  private rowFor(source: NodeView): Branch | undefined {
    try {
      const json = requireSynchronous(this.table.definition.row(source));
      return json && branchFromJson(this.schema, json, this.plugin.snapshots.scope.schema);
    } catch (thrown) {
      this.report(thrown);
      return undefined;
    }
  }

  private report(thrown: unknown): void {
    this.plugin.watchdog.report(`deriving ${this.schema.name}`, thrown);
  }
}
