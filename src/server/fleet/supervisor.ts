import type { NetconfStatistics } from '../../protocols/netconf/index.js';
import type { Fault } from '../../device/hosting.js';
import { Deferred, messageOf, SerialQueue } from '../../base/index.js';
import type { DeviceStatus } from '../server.js';
import { runDevice, type RunningDevice } from './running-device.js';
import type { DeviceSetup, FleetShared } from './setup.js';

const LONGEST_RETRY_MS = 5000;

/** Keeps one device served: it waits while another server owns it, and reloads it after a failure. */
export class Supervisor {
  #status: DeviceStatus = 'loading';
  #running: RunningDevice | undefined;
  readonly #served = new Deferred<undefined>();
  readonly #tasks = new SerialQueue();
  #retry: NodeJS.Timeout | undefined;

  /** `pollMs` is how often a standby asks whether the device is free. */
  constructor(
    private readonly shared: FleetShared,
    private current: DeviceSetup,
    private readonly pollMs: number,
  ) {}

  /** Its ports are the real ones once the device has been served. */
  get setup(): DeviceSetup {
    return this.current;
  }

  get status(): DeviceStatus {
    return this.#status;
  }

  /** Resolves when the device is first served. */
  get ready(): Promise<void> {
    return this.#served.promise;
  }

  get statistics(): NetconfStatistics | undefined {
    return this.#running?.netconf.statistics;
  }

  /** Rejects if the device cannot be loaded. Only this load boots from `startup`. */
  start(): Promise<void> {
    return this.#inTurn(() => this.#load(this.shared.settings.boot));
  }

  setFaults(faults: readonly Fault[]): void {
    this.current = { ...this.current, faults };
    this.#running?.device.setFaults(faults);
  }

  restart(changes: Partial<DeviceSetup> = {}): Promise<void> {
    return this.#inTurn(async () => {
      this.current = { ...this.current, ...changes };
      await this.#reload();
    });
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#unload('stopped'));
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    return this.#tasks.run(() => (this.#status === 'stopped' ? undefined : task()));
  }

  async #load(boot?: DeviceSetup['boot']): Promise<void> {
    const store = await this.shared.storage.claim(this.current.name);
    if (!store) {
      if (this.#status !== 'standby')
        this.current.log.info('standing by: another server owns the device');
      this.#status = 'standby';
      this.#reloadLater(this.pollMs);
      return;
    }
    if (this.#status === 'standby') this.current.log.info('taking over the device');
    this.#status = 'loading';
    const running = await runDevice(this.shared, { ...this.current, boot }, store);
    const { port, tlsPort, restconfPort, snmpPort } = running;
    this.current = { ...this.current, port, tlsPort, restconfPort, snmpPort };
    [this.#running, this.#status] = [running, 'serving'];
    this.#served.resolve(undefined);
    void running.failed.then((reason) => this.#recoverFrom(running, reason));
  }

  async #unload(status: DeviceStatus): Promise<void> {
    const running = this.#running;
    clearTimeout(this.#retry);
    [this.#running, this.#status] = [undefined, status];
    await running?.close();
  }

  /** Tries again by itself after a failure, with which it also rejects. */
  async #reload(waitedMs = 0): Promise<void> {
    try {
      await this.shared.storage.recovering(async () => {
        await this.#unload(this.#status === 'standby' ? 'standby' : 'loading');
        await this.#load();
      });
    } catch (error) {
      this.current.log.error(`cannot load the device, and will try again: ${messageOf(error)}`);
      await this.#unload('loading');
      this.#reloadLater(Math.min(LONGEST_RETRY_MS, this.pollMs + 2 * waitedMs));
      throw error;
    }
  }

  #reloadLater(waitMs: number): void {
    this.#retry = setTimeout(() => this.#unattended(() => this.#reload(waitMs)), waitMs);
  }

  #recoverFrom(failed: RunningDevice, reason: string): void {
    this.#unattended(async () => {
      if (this.#running !== failed) return;
      this.current.log.warn(`reloading the device: ${reason}`);
      await this.#reload();
    });
  }

  /** A reload logs its own failure. */
  #unattended(task: () => Promise<void>): void {
    this.#inTurn(task).catch(() => undefined);
  }
}
