import type { Config, PluginDevice, StateChange } from '../../../device/plugin/api.js';
import type { Notifier } from '../notifications/notifier.js';
import { CROSS_CONNECTS, INTERFACES, PSEUDOWIRES, TUNNELS, VRFS } from '../tables.js';
import { Statuses } from './oper-status.js';
import type { Stamps } from './stamps.js';

export const INTERFACE_STATUS = `${INTERFACES.path}/ifOperStatus`;

/** Follows the `ifOperStatus` that a data plane's plug-in supplies and announces. */
export class LinkWatcher {
  statuses = new Statuses();

  constructor(
    private readonly device: PluginDevice,
    private readonly notifier: Notifier,
    private readonly stamps: Stamps,
  ) {}

  async follow({ state, config }: StateChange): Promise<void> {
    const interfaces = new Map<number, boolean>();
    for (const row of state.list(INTERFACES.path)) {
      const status = row.text('ifOperStatus');
      if (status && status !== 'unknown') interfaces.set(Number(row.keys[0]), status === 'up');
    }
    const before = this.statuses;
    const changed = [...new Set([...before.interfaces.keys(), ...interfaces.keys()])].filter(
      (ifIndex) => before.interfaces.get(ifIndex) !== interfaces.get(ifIndex),
    );
    if (changed.length === 0) return;
    this.statuses = new Statuses(interfaces);
    for (const { path } of [CROSS_CONNECTS, TUNNELS, PSEUDOWIRES, VRFS]) {
      if (this.device.serves(path)) this.device.announce(path);
    }
    // An interface's first status is no change.
    for (const ifIndex of changed.filter((each) => before.interfaces.has(each)))
      this.tellOfInterface(ifIndex, config);
    await this.notifier.tellOfLinks(config, before, this.statuses);
  }

  private tellOfInterface(ifIndex: number, config: Config): void {
    this.stamps.recordLinkChange(ifIndex);
    const isUp = this.statuses.interfaces.get(ifIndex) === true;
    this.notifier.tellOfInterface(ifIndex, isUp, config);
  }
}
