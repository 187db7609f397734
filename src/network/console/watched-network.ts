import { statSync } from 'node:fs';
import { formatAddress, messageOf, quoted } from '../../base/index.js';
import { connectToPlanDevice } from '../plan/connect-device.js';
import { addressesOf, nameOf, type Plan } from '../plan/plan.js';
import type { ChangeFeed } from './change-feed.js';
import { HttpError } from './http/guard.js';
import { WatchedDevice, type DeviceTarget } from './watched-device.js';

const CHECK_PLAN_MS = 1000;
/** The files that a plan names are not known here, so now and then it is read although it is unchanged. */
const REREAD_EVERY = 5;

export interface PlanSource {
  readonly file: string;
  /** Reads the plan as it is on disk at this moment. */
  readonly read: () => Promise<Plan>;
}

/** The devices that the console shows: those of a plan, as its file changes, or a single one. */
export class WatchedNetwork {
  /** The last plan that could be read. */
  plan: Plan | undefined;
  planError: string | undefined;
  #planVersion = 0;
  #devices = new Map<string, { readonly identity: string; readonly watched: WatchedDevice }>();
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(
    private readonly feed: ChangeFeed,
    private readonly dataFolder: string,
  ) {}

  get devices(): WatchedDevice[] {
    return Array.from(this.#devices.values(), ({ watched }) => watched);
  }

  /** Differs whenever the plan or any device may have changed. */
  get version(): string {
    return [this.#planVersion, ...this.devices.map(({ version }) => version)].join();
  }

  named(name: string): WatchedDevice {
    const device = this.#devices.get(name)?.watched;
    if (!device) throw new HttpError(404, `there is no device ${quoted(name)}`);
    return device;
  }

  showDevice(target: DeviceTarget): void {
    this.#show([{ target, identity: '' }]);
  }

  /** Rejects if the plan cannot be read at first. */
  async followPlan(source: PlanSource): Promise<void> {
    const stampOf = () => statSync(source.file, { throwIfNoEntry: false })?.mtimeMs;
    let [stamp, checks] = [stampOf(), 0];
    this.#take(await source.read());
    const check = async (): Promise<void> => {
      const isDue = stamp !== (stamp = stampOf()) || ++checks % REREAD_EVERY === 0;
      if (isDue) this.#take(await source.read());
    };
    const checkSoon = (): void => {
      if (this.#isStopped) return;
      const due = () => (this.feed.hasPages ? check() : Promise.resolve());
      this.#timer = setTimeout(() => {
        void due()
          .catch((error: unknown) => this.#setError(messageOf(error)))
          .then(checkSoon);
      }, CHECK_PLAN_MS);
    };
    checkSoon();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    await Promise.all(this.devices.map((device) => device.stop()));
  }

  #setError(error: string | undefined): void {
    if (this.planError !== error) this.feed.tell('overview');
    this.planError = error;
  }

  #take(plan: Plan): void {
    this.#setError(undefined);
    if (this.#isStopped || JSON.stringify(plan) === JSON.stringify(this.plan)) return;
    this.plan = plan;
    this.#planVersion++;
    this.#show(
      plan.devices.map((device) => ({
        identity: JSON.stringify({ ...device, edits: undefined, vars: undefined }),
        target: {
          name: nameOf(device),
          address: addressesOf(device).map(formatAddress).join(', '),
          connect: (signal) => connectToPlanDevice(this.plan ?? plan, device, { signal }),
        },
      })),
    );
    this.feed.tell('overview');
    this.feed.tell('data');
  }

  /** A device that is reached as before keeps its session. */
  #show(wanted: readonly { target: DeviceTarget; identity: string }[]): void {
    const before = this.#devices;
    this.#devices = new Map(
      wanted.map(({ target, identity }) => {
        const known = before.get(target.name);
        if (known?.identity === identity) return [target.name, known];
        return [
          target.name,
          { identity, watched: new WatchedDevice(target, this.dataFolder, this.feed) },
        ];
      }),
    );
    for (const [name, old] of before) if (this.#devices.get(name) !== old) void old.watched.stop();
  }
}
