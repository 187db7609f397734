import type { Config, PluginDevice, Transaction } from '../../../device/plugin/api.js';
import { changeOf, FlowChange, flowsOf } from '../flows/flow-change.js';
import { FlowSet } from '../flows/flow-set.js';
import { cookieOf, OUR_COOKIES, Pipeline } from '../flows/pipeline.js';
import { isAdminUp, portFlows } from '../flows/port-flows.js';
import { INTERFACES } from '../mib-tables.js';
import type { OvsSettings } from '../ovs-settings.js';
import { followBridge } from './bridge-events.js';
import { Bridge } from './bridge.js';
import { interfacesOn, type Interface } from './interfaces.js';

/** How long the switch may take to list its ports. */
const ANSWER_MS = 5000;
const RETRY_MS = 1000;
const MOST_FAULTS_LOGGED = 10;

const reasonOf = (thrown: unknown) => (thrown instanceof Error ? thrown.message : String(thrown));

/** Keeps one bridge's flows equal to what `running` asks for. */
export class SwitchKeeper {
  readonly bridge: Bridge;
  readonly pipeline: Pipeline;
  /** As the switch last listed them. */
  interfaces: readonly Interface[] = [];
  /** The ifIndexes that the settings name or the switch once had, and that it lacks now. */
  readonly missing = new Set<number>();
  isReachable = false;
  private running: Config | undefined;
  /** The port flows on the switch. Undefined unless all its flows are known to match `running`. */
  private installed: FlowSet | undefined;
  /** The end of the line of jobs, which change the switch one at a time. */
  private lastJob: Promise<unknown> = Promise.resolve();
  private isRefreshQueued = false;
  private lastComplaint: string | undefined;
  private retry: NodeJS.Timeout | undefined;
  private announced: string | undefined;
  private readonly stopping = new AbortController();

  constructor(
    private readonly settings: OvsSettings,
    private readonly device: PluginDevice,
  ) {
    [this.bridge, this.pipeline] = [new Bridge(settings.bridge), new Pipeline(settings)];
    for (const { ifIndex } of settings.interfaces ?? []) this.missing.add(ifIndex);
  }

  /** A switch that is down does not stop the device; it is brought up to date when it comes. */
  async start(running: Config): Promise<void> {
    if (this.running) return;
    this.running = running;
    let wasConnected: boolean | undefined;
    const onConnection = (isConnected: boolean) => {
      // Each try to connect ends in a disconnection, and only the first is news.
      if (wasConnected === isConnected) return;
      const isRestart = wasConnected !== undefined;
      wasConnected = isConnected;
      if (isRestart) void this.queue(() => (this.installed = undefined));
      void this.refresh();
    };
    const listener = {
      connected: () => onConnection(true),
      disconnected: () => onConnection(false),
      portsChanged: () => void this.refresh(),
    };
    followBridge(this.bridge.address, listener, this.stopping.signal);
    await this.refresh();
  }

  /** The flows stay, so that forwarding goes on. */
  stop(): void {
    this.stopping.abort();
  }

  /** Works out the change to the rows' flows, and refuses what the switch cannot do. */
  async prepare(transaction: Transaction): Promise<FlowChange> {
    const { before, after, veto } = transaction;
    const rows = await changeOf(transaction, this.pipeline);
    const listed = await this.listInterfaces().catch(reasonOf);
    const interfaces = typeof listed === 'string' ? this.interfaces : listed;
    const flowsIn = (config: Config) => portFlows(interfaces, config, this.pipeline);
    const ports = new FlowChange().include(flowsIn(before), flowsIn(after));
    if (typeof listed !== 'string') {
      for (const { message, ...place } of [rows, ports].flatMap((change) =>
        change.faultsWith(interfaces),
      )) {
        veto(message, { ...place, tag: 'invalid-value', appTag: 'cannot-forward' });
      }
    } else if (!rows.isEmpty || !ports.isEmpty || ports.uses.length > 0) {
      const message = `the switch ${this.bridge.name} is down (${listed}); start it, then try again`;
      veto(message, { tag: 'resource-denied', appTag: 'switch-down' });
    }
    return rows;
  }

  /** Without `rows`, every flow is written. A failure is mended later, from `running`. */
  async commit(after: Config, rows: FlowChange | undefined): Promise<void> {
    await this.queue(async () => {
      // The server repeats a commit that took too long.
      if (this.running === after) return;
      this.running = after;
      if (!rows) this.installed = undefined;
      await this.attempt(() => this.update(after, rows));
    });
  }

  private queue(job: () => unknown): Promise<unknown> {
    return (this.lastJob = this.lastJob.then(job, job));
  }

  /** Reads the ports again, and makes the flows fit them. */
  private refresh(): Promise<unknown> {
    if (this.isRefreshQueued) return this.lastJob;
    this.isRefreshQueued = true;
    return this.queue(() => {
      this.isRefreshQueued = false;
      return this.attempt(async () => {
        const interfaces = await this.listInterfaces();
        for (const { ifIndex } of this.interfaces) this.missing.add(ifIndex);
        for (const { ifIndex } of interfaces) this.missing.delete(ifIndex);
        this.interfaces = interfaces;
        this.isReachable = true;
        if (this.running) await this.update(this.running);
      });
    });
  }

  private async attempt(job: () => Promise<void>): Promise<void> {
    const { log, announce, serves } = this.device;
    try {
      await job();
      if (this.lastComplaint) log.info(`the switch ${this.bridge.name} matches running again`);
      this.lastComplaint = undefined;
    } catch (thrown) {
      if (this.stopping.signal.aborted) return;
      [this.installed, this.isReachable] = [undefined, false];
      const complaint = `cannot program the switch ${this.bridge.name}: ${reasonOf(thrown)}`;
      if (complaint !== this.lastComplaint) log.warn(`${complaint}; trying again`);
      this.lastComplaint = complaint;
      clearTimeout(this.retry);
      this.retry = setTimeout(() => void this.refresh(), RETRY_MS).unref();
    }
    const statuses = this.statusesNow();
    if (statuses !== this.announced && serves(INTERFACES.path))
      announce(`${INTERFACES.path}/ifOperStatus`);
    this.announced = statuses;
  }

  private statusesNow(): string {
    const { running } = this;
    const isUp = (own: Interface) => running && this.isUp(own, running);
    return this.interfaces.map((own) => `${own.ifIndex} ${String(isUp(own))}`).join();
  }

  isUp({ ifIndex, port }: Interface, config: Config): boolean {
    return this.isReachable && port.isUp && isAdminUp(ifIndex, config);
  }

  private async listInterfaces(): Promise<Interface[]> {
    const signal = AbortSignal.timeout(ANSWER_MS);
    this.stopping.signal.throwIfAborted();
    return interfacesOn(await this.bridge.ports(signal), this.settings);
  }

  /** Sends one bundle: the change, or else every flow and the deletion of those that are stale. */
  private async update(config: Config, rows?: FlowChange): Promise<void> {
    const { installed, pipeline, bridge } = this;
    const { signal } = this.stopping;
    if (!this.isReachable) throw new Error('it is down');
    const ports = portFlows(this.interfaces, config, pipeline);
    const change = installed ? (rows ?? new FlowChange()) : await flowsOf(config, pipeline);
    change.include(installed ?? new FlowSet(pipeline), ports);
    const stale = installed ? [] : await this.staleCookies(change);
    if (!installed) this.logFaults(change);
    const deletions = stale.map((cookie) => `delete cookie=${cookie}/-1`);
    if (!change.isEmpty) await bridge.apply(concatenated(deletions, change.commands()), signal);
    this.installed = ports;
  }

  private async staleCookies(all: FlowChange): Promise<string[]> {
    const present = await this.bridge.flowCounts(OUR_COOKIES, this.stopping.signal);
    for (const key of all.added.keys()) present.delete(cookieOf(key));
    return [...present.keys()];
  }

  private logFaults(all: FlowChange): void {
    for (const { message } of all.faultsWith(this.interfaces).slice(0, MOST_FAULTS_LOGGED))
      this.device.log.warn(`not forwarded: ${message}`);
  }
}

function* concatenated<Item>(...parts: Iterable<Item>[]): Iterable<Item> {
  for (const part of parts) yield* part;
}
