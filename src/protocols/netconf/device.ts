import type { Notice } from '../../data/notice.js';
import type { Branch } from '../../data/tree.js';
import { DeviceStore } from '../../device/datastore/commit/device-store.js';
import type { MessageChannel, Peer } from '../transport/framing/message-channel.js';
import { messageOf } from '../../base/util/message-of.js';
import type { Fault } from '../../device/faults.js';
import { type DeviceOptions, openServices } from './open-services.js';
import { serveSession } from './serve-session.js';
import type { Services } from './services.js';
import type { DeviceCounters } from './session/counters.js';

export interface DeviceStatistics extends Readonly<DeviceCounters> {
  readonly sessions: number;
  readonly openTransactions: number;
  readonly preparedTransactions: number;
}

/** One NETCONF device: it is given channels, and serves a session on each. */
export class Device {
  private readonly attended = new Map<MessageChannel, Promise<void>>();
  private lastSessionId = 0;
  private closing: Promise<void> | undefined;

  private constructor(private readonly services: Services) {}

  /** Throws an `InputError` if the store, the models and the options do not fit together. */
  static async open(options: DeviceOptions): Promise<Device> {
    const store = new DeviceStore(options.store);
    const device = new Device(await openServices({ ...options, store }));
    store.whenHalted((reason) => {
      options.log.error(`closing all sessions: ${reason.message}`);
      void device.close().then(() => options.onHalt?.(reason));
    });
    return device;
  }

  accept(channel: MessageChannel, peer: Peer): void {
    if (this.closing) {
      channel.destroy();
      return;
    }
    const { services } = this;
    const served = serveSession(++this.lastSessionId, channel, peer, services)
      .catch((error: unknown) => {
        services.log.error('a session failed inside the server', { error: messageOf(error) });
        channel.destroy();
      })
      .finally(() => this.attended.delete(channel));
    this.attended.set(channel, served);
  }

  /** The committed configuration. */
  get running(): Branch {
    return this.services.datastores.running.root;
  }

  /** The committed configuration with its state, and without the server's own. */
  operational(): Promise<Branch> {
    return this.services.plugins.state(this.running);
  }

  /** Tells of the plug-ins' notifications. Returns the way to stop listening. */
  onNotification(listener: (notice: Notice) => void): () => void {
    return this.services.notifier.listen(listener);
  }

  /** Replaces the scripted faults. */
  setFaults(faults: readonly Fault[]): void {
    this.services.faults.set(faults);
  }

  get statistics(): DeviceStatistics {
    const { counters, sessions, datastores } = this.services;
    const { unnamed, named } = datastores.transactions;
    const states = [...unnamed, ...named.facts].map(({ state }) => state);
    return {
      ...counters,
      sessions: sessions.all.length,
      openTransactions: states.filter((state) => state === 'open').length,
      preparedTransactions: states.filter((state) => state === 'prepared').length,
    };
  }

  /** Ends every session, lets the writes under way finish, and leaves the store open. */
  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    const { sessions, datastores, plugins, notifier } = this.services;
    for (const session of sessions.all) session.finish({ reason: 'other' });
    for (const channel of this.attended.keys()) channel.destroy();
    await Promise.all([datastores.stop(), ...this.attended.values()]);
    await plugins.stop();
    await notifier.stop();
  }
}
