import { memo, messageOf } from '../../../base/index.js';
import type { Notice } from '../../../data/index.js';
import {
  type Device,
  type DeviceSession,
  type Selector,
  type View,
  wholeTreeFor,
} from '../../../device/index.js';
import { oidMapOf } from '../../../models/mib/index.js';

export type Snapshot = Pick<View, 'root' | 'mayRead'>;

/** What an agent serves, as each NACM user may see it. */
export interface SnmpSource {
  /** The committed configuration with the state over it, and no defaults. */
  read(user: string): Promise<Snapshot>;
  /** Resolves to the function that stops listening. */
  listen(user: string, listener: (notice: Notice) => void): Promise<() => void>;
}

/** SNMP has no sessions of its own, so the agent keeps one on the device for each NACM user. */
export class DeviceSource implements SnmpSource {
  private readonly sessions = new Map<string, DeviceSession>();
  private mibData: Selector | undefined;

  constructor(private readonly device: Device) {}

  read(user: string): Promise<Snapshot> {
    const select = (this.mibData ??= this.selectMibData());
    return this.sessionOf(user).read({
      datastore: 'running-with-state',
      select,
      defaults: 'as-stored',
    });
  }

  async listen(user: string, listener: (notice: Notice) => void): Promise<() => void> {
    const { device } = this;
    let subscription = await this.sessionOf(user).subscribe();
    let isWanted = true;
    const follow = async (): Promise<void> => {
      for await (const { notice } of subscription) listener(notice);
      if (!isWanted || device.closing.aborted) return;
      // A burst that overflows the queue ends the session. Traps are best effort, so carry on.
      subscription = await this.sessionOf(user).subscribe();
      start();
    };
    const start = (): void =>
      void follow().catch((error: unknown) =>
        device.log.warn('SNMP sends no more traps', { cause: messageOf(error) }),
      );
    start();
    return () => {
      isWanted = false;
      subscription.close();
    };
  }

  private sessionOf(user: string): DeviceSession {
    if (this.sessions.get(user)?.ending) this.sessions.delete(user);
    return memo(this.sessions, user, () => this.device.open({ user, address: '' }));
  }

  /** Keeps the whole tree, but gathers no state for modules that have no OIDs. */
  private selectMibData(): Selector {
    const { objects } = oidMapOf(this.device.schema);
    const nodes = objects.flatMap(({ leaf, containers }) => [leaf, ...containers]);
    const modules = new Set(nodes.map(({ module }) => module));
    return wholeTreeFor(({ module }) => modules.has(module));
  }
}
