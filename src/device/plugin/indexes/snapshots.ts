import type { Branch } from '../../../data/index.js';
import type { Paced } from '../../../base/index.js';
import type { IndexDefinition } from '../api.js';
import type { Declarations } from '../declarations.js';
import type { PluginWatchdog } from '../plugin-watchdog.js';
import { conditionsIn } from '../views/conditions.js';
import { ConfigView } from '../views/config-view.js';
import { NodeView, type Scope } from '../views/node-view.js';
import { indexTree } from './index-tree.js';
import { PerSnapshot } from './per-snapshot.js';
import { type IndexVersion, updateIndexes } from './update-indexes.js';

interface Indexes {
  readonly versions: readonly IndexVersion[];
  /** What the key of a row threw that was new in this snapshot. */
  readonly failures: readonly unknown[];
}

/** One plug-in's views of configurations, with its indexes. */
export class Snapshots {
  private readonly indexes: PerSnapshot<Indexes>;
  private readonly positions: ReadonlyMap<IndexDefinition, number>;

  constructor(
    readonly scope: Scope,
    private readonly declared: Declarations,
    private readonly watchdog: PluginWatchdog,
  ) {
    const versions = declared.indexes.map(({ route, value }) => ({
      definition: value,
      route,
      tree: indexTree(),
    }));
    this.positions = new Map(versions.map(({ definition }, position) => [definition, position]));
    this.indexes = new PerSnapshot<Indexes>({ versions, failures: [] }, (indexes, from, to) =>
      watchdog.watch(this.update(indexes, from, to)),
    );
  }

  viewOf(root: Branch): ConfigView {
    const { schema, paths } = this.scope;
    const scope = { schema, paths, conditions: conditionsIn(root, schema) };
    return new ConfigView(scope, root, (definition) => this.versionOf(definition, root));
  }

  /** Readies the indexes of a committed configuration, which later ones are then made from. */
  async follow(running: Branch): Promise<void> {
    if (this.positions.size > 0) await this.indexes.follow(running);
  }

  /** Readies the indexes of both. Throws if a new row has no key: rules would then overlook it. */
  async ready(before: Branch, after: Branch): Promise<void> {
    if (this.positions.size === 0) return;
    await this.indexes.paced(before);
    const { failures } = await this.indexes.paced(after, before);
    if (failures.length > 0 && after !== before) throw failures[0];
  }

  private versionOf(definition: IndexDefinition, root: Branch): IndexVersion | undefined {
    const position = this.positions.get(definition);
    if (position !== undefined) return this.indexes.now(root).versions[position];
    if (this.declared.definition.indexes?.includes(definition)) return undefined;
    throw new Error('index() takes one of the objects that the plug-in lists in indexes');
  }

  private *update({ versions }: Indexes, from: Branch, to: Branch): Paced<Indexes> {
    const failures: unknown[] = [];
    const onFailure = (thrown: unknown): void => {
      if (failures.length === 0) this.watchdog.report('the key of an index', thrown);
      failures[0] ??= thrown;
    };
    const before = new NodeView(this.scope, from, undefined);
    const after = new NodeView(this.scope, to, undefined);
    return { versions: yield* updateIndexes(versions, { before, after }, onFailure), failures };
  }
}
