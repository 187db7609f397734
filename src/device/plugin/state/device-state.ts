import { overlay } from '../../../data/overlay/overlay.js';
import { concealInactive } from '../../../data/structure/inactive.js';
import type { Branch } from '../../../data/tree.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { DerivedLeaves } from './derived-leaves.js';
import { ProjectedTable } from './projected-table.js';
import { suppliedState } from './supplied-state.js';
import type { Wanted } from './wanted.js';

/** Lays state over a configuration: first derived, then from files, then supplied by plug-ins. */
export class DeviceState {
  private readonly tables: readonly ProjectedTable[];
  private readonly leaves: readonly DerivedLeaves[];

  constructor(
    private readonly plugins: readonly HostedPlugin[],
    private readonly files: readonly Branch[],
  ) {
    this.tables = plugins.flatMap((plugin) =>
      plugin.declared.tables.map(
        ({ route, value }) => new ProjectedTable(plugin, route.target, value),
      ),
    );
    this.leaves = plugins.map((plugin) => new DerivedLeaves(plugin));
  }

  /** If `shown` reveals its inactive nodes, they stay in, without derived state. */
  async over(shown: Branch, wanted: Wanted): Promise<Branch> {
    const running = concealInactive(shown);
    const supplies = this.supplies(running, wanted);
    const derived = await this.derived(running, wanted);
    const supplied = (await Promise.all(supplies)).filter((tree) => tree !== undefined);
    const tree = overlay(derived, ...this.files, ...supplied);
    return shown === running ? tree : overlay(shown, tree);
  }

  private supplies(running: Branch, wanted: Wanted): Promise<Branch | undefined>[] {
    return this.plugins.flatMap((plugin) =>
      plugin.declared.state
        .filter(({ route }) => wanted(route.target))
        .map(({ route, value }) => suppliedState(plugin, route.target, value, running)),
    );
  }

  private async derived(running: Branch, wanted: Wanted): Promise<Branch> {
    let tree = running;
    for (const table of this.tables) {
      const rows = wanted(table.schema) && (await table.treeFor(running));
      if (rows) tree = overlay(tree, rows);
    }
    for (const leaves of this.leaves) tree = await leaves.addTo(tree, running, wanted);
    return tree;
  }
}
