import { concealInactive, overlay, type Branch } from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { stepsOf } from '../views/changed-nodes.js';
import { DerivedNodes } from './derived-nodes.js';
import { ProjectedTable } from './projected-table.js';
import { askSupplier, suppliedState, type Read } from './supplied-state.js';
import type { Wanted } from './wanted.js';

/** Lays state over a configuration: first derived, then from files, then supplied by plug-ins. */
export class DeviceState {
  private readonly tables: readonly ProjectedTable[];
  private readonly nodes: readonly DerivedNodes[];

  constructor(
    private readonly plugins: readonly HostedPlugin[],
    private readonly files: readonly Branch[],
  ) {
    this.tables = plugins.flatMap((plugin) =>
      plugin.declared.tables.map(
        ({ route, value }) => new ProjectedTable(plugin, route.target, value),
      ),
    );
    this.nodes = plugins.map((plugin) => {
      const nodes = new DerivedNodes(plugin);
      for (const { route, value } of plugin.declared.derive)
        nodes.addChild(route.through, route.target, value);
      return nodes;
    });
  }

  /** If `shown` reveals its inactive nodes, they stay in, without derived state. */
  async over(shown: Branch, wanted: Wanted): Promise<Branch> {
    const running = concealInactive(shown);
    const supplies = this.supplies(running, wanted);
    const ofEntries = this.plugins.flatMap((plugin) => entrySupplies(plugin, { running, wanted }));
    const derived = await this.derived(running, wanted);
    const supplied = (await Promise.all(supplies)).filter((tree) => tree !== undefined);
    let tree = overlay(derived, ...this.files, ...supplied);
    for (const nodes of await Promise.all(ofEntries))
      tree = (await nodes?.addTo(tree, running, wanted)) ?? tree;
    return shown === running ? tree : overlay(shown, tree);
  }

  private supplies(running: Branch, wanted: Wanted): Promise<Branch | undefined>[] {
    return this.plugins.flatMap((plugin) =>
      plugin.declared.state
        .filter(({ route }) => wanted(route.target))
        .map(({ route, value }) => suppliedState(plugin, route.target, value, { running, wanted })),
    );
  }

  private async derived(running: Branch, wanted: Wanted): Promise<Branch> {
    let tree = running;
    for (const table of this.tables) {
      const rows = wanted(table.schema) && (await table.treeFor(running));
      if (rows) tree = overlay(tree, rows);
    }
    for (const nodes of this.nodes) tree = await nodes.addTo(tree, running, wanted);
    return tree;
  }
}

function entrySupplies(plugin: HostedPlugin, read: Read): Promise<DerivedNodes | undefined>[] {
  return plugin.declared.entryState
    .filter(({ route }) => route.target.children.some((n) => holdsState(n) && read.wanted(n)))
    .map(({ route, value }) =>
      askSupplier(plugin, route.target, value, read, (stateOf) => {
        if (typeof stateOf !== 'function') throw new TypeError('it must return a function');
        const nodes = new DerivedNodes(plugin);
        nodes.addContent(stepsOf(route), stateOf);
        return nodes;
      }),
    );
}

const holdsState = (node: DataSchema): boolean =>
  !node.config || ('children' in node && node.children.some(holdsState));
