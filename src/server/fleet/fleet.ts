import { NetconfError } from '../../data/index.js';
import { InputError } from '../../base/index.js';
import type { FleetShared, DeviceSetup } from './setup.js';
import { Supervisor } from './supervisor.js';

/** Enough to share flushes, and few enough for a pool of database connections. */
const DEVICES_AT_ONCE = 32;
const SHORTEST_POLL_MS = 250;
const POLL_MS_PER_DEVICE = 3;

/** The devices of one server. */
export class Fleet {
  readonly supervisors: readonly Supervisor[];

  constructor(
    private readonly shared: Omit<FleetShared, 'schema'>,
    setups: readonly (DeviceSetup & Pick<FleetShared, 'schema'>)[],
  ) {
    const pollMs = Math.max(SHORTEST_POLL_MS, setups.length * POLL_MS_PER_DEVICE);
    this.supervisors = setups.map((setup) => {
      const { schema, host = shared.host } = setup;
      return new Supervisor({ ...shared, schema, host }, setup, pollMs);
    });
  }

  /** Stops at the first device that cannot be loaded. */
  start(): Promise<void> {
    const { supervisors } = this;
    return this.shared.storage.recovering(async () => {
      for (let first = 0; first < supervisors.length; first += DEVICES_AT_ONCE) {
        await Promise.all(
          supervisors.slice(first, first + DEVICES_AT_ONCE).map((one) => this.#start(one)),
        );
      }
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.supervisors.map((supervisor) => supervisor.close()));
  }

  async #start(supervisor: Supervisor): Promise<void> {
    try {
      await supervisor.start();
    } catch (cause) {
      const isRefusal = cause instanceof InputError || cause instanceof NetconfError;
      if (!isRefusal) throw cause;
      const device = this.supervisors.length > 1 ? `${supervisor.setup.name}: ` : '';
      throw new InputError(device + cause.message, { cause });
    }
  }
}
