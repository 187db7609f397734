import type { Branch } from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import type { Wanted } from './wanted.js';

export type StateListener = (node: DataSchema) => void;

function isAtOrBelow(node: DataSchema, ancestor: DataSchema): boolean {
  const { parent } = node;
  const hasMore = parent.kind === 'container' || parent.kind === 'list';
  return node === ancestor || (hasMore && isAtOrBelow(parent, ancestor));
}

const overlaps = (a: DataSchema, b: DataSchema) => isAtOrBelow(a, b) || isAtOrBelow(b, a);

/** Passes the plug-ins' announcements on to the plug-ins that watch, and then to the device. */
export class StateChanges {
  /** Undefined before the start and after the stop. */
  running: Branch | undefined;
  readonly listeners = new Set<StateListener>();
  private readonly pending = new Set<DataSchema>();
  private isTelling = false;

  constructor(
    private readonly plugins: () => readonly HostedPlugin[],
    private readonly stateOf: (running: Branch, wanted: Wanted) => Promise<Branch>,
  ) {}

  announce(node: DataSchema): void {
    this.pending.add(node);
    if (this.isTelling) return;
    this.isTelling = true;
    // Not at once, so that a burst is told once and a watcher that announces cannot hang the device.
    setImmediate(() => void this.tellPending());
  }

  private async tellPending(): Promise<void> {
    const nodes = [...this.pending];
    this.pending.clear();
    for (const plugin of this.plugins()) await this.tellWatchers(plugin, nodes);
    for (const listener of this.running ? this.listeners : []) nodes.forEach((n) => listener(n));
    this.isTelling = false;
    for (const node of [...this.pending]) this.announce(node);
  }

  private async tellWatchers(plugin: HostedPlugin, nodes: readonly DataSchema[]): Promise<void> {
    const { watchdog, snapshots, declared } = plugin;
    for (const { route, value: watcher } of declared.watch) {
      const { running } = this;
      if (!running || !nodes.some((node) => overlaps(node, route.target))) continue;
      try {
        const tree = await this.stateOf(running, (node) => overlaps(node, route.target));
        const latest = this.running ?? running;
        await plugin.follow(latest);
        const [state, config] = [snapshots.viewOf(tree), snapshots.viewOf(latest)];
        await watchdog.call((context) => watcher({ state, config }, context));
      } catch (thrown) {
        if (this.running) watchdog.report(`watching ${route.target.name}`, thrown);
      }
    }
  }
}
