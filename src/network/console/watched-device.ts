import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../base/index.js';
import { CAPABILITIES } from '../../data/index.js';
import type { Client } from '../client/client.js';
import { ConnectionError, RpcError } from '../client/errors.js';
import { DeviceSchemas } from '../schemas/device-schemas.js';
import type { DeviceStatus } from './api.js';
import type { ChangeFeed } from './change-feed.js';

const RECONNECT_MS = 2000;
/** A refused login is tried seldom, since routers lock an account that fails often. */
const RETRY_LOGIN_MS = 300_000;
/** How often a device is asked whether it is there, and one without notifications whether it has changed. */
const POLL_MS = 15_000;

export interface DeviceTarget {
  readonly name: string;
  readonly address: string;
  readonly connect: (signal: AbortSignal) => Promise<Client>;
}

/** Keeps one session to a device, opens another when it ends, and tells of what changes there. */
export class WatchedDevice {
  status: DeviceStatus;
  /** Grows whenever what was read from the device may be out of date. */
  version = 0;
  readonly stopped: Promise<void>;
  readonly #stopping = new AbortController();
  #client: Client | undefined;
  #schemas: Promise<DeviceSchemas> | undefined;

  constructor(
    private readonly target: DeviceTarget,
    private readonly dataFolder: string,
    private readonly feed: ChangeFeed,
  ) {
    this.status = { name: target.name, address: target.address, reachability: 'connecting' };
    this.stopped = this.#keepWatching().catch(() => undefined);
  }

  get openSession(): Client | undefined {
    return this.#client?.isOpen ? this.#client : undefined;
  }

  get client(): Client {
    if (this.#client) return this.#client;
    const { name, reason = 'the first connection is under way' } = this.status;
    throw new ConnectionError('unreachable', `${name} cannot be reached: ${reason}`);
  }

  get schemas(): Promise<DeviceSchemas> {
    this.#schemas ??= DeviceSchemas.of(this.client, this.dataFolder);
    return this.#schemas;
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    this.#client?.destroy();
    return this.stopped;
  }

  /** Ends only by `stop`, which makes a wait reject. */
  async #keepWatching(): Promise<void> {
    const { signal } = this.#stopping;
    for (;;) {
      const failure = await this.#watchOneSession(signal).catch((error: unknown) => error);
      this.#client?.destroy();
      [this.#client, this.#schemas] = [undefined, undefined];
      signal.throwIfAborted();
      this.#become('lost', failure ? messageOf(failure) : 'it closed the session');
      const isRefused = failure instanceof ConnectionError && failure.reason === 'login';
      await setTimeout(isRefused ? RETRY_LOGIN_MS : RECONNECT_MS, undefined, { signal });
    }
  }

  async #watchOneSession(signal: AbortSignal): Promise<void> {
    const client = (this.#client = await this.target.connect(signal));
    signal.throwIfAborted();
    const events = client.capability(CAPABILITIES.interleave)
      ? await client.subscribe().catch(() => undefined)
      : undefined;
    this.#become('reachable');
    const ended = new AbortController();
    try {
      const listening = events ? [this.#listen(events)] : [];
      await Promise.race([client.closed, this.#poll(client, !events, ended.signal), ...listening]);
    } finally {
      ended.abort();
    }
  }

  async #listen(events: Awaited<ReturnType<Client['subscribe']>>): Promise<void> {
    for await (const { event } of events) {
      if (event.name === 'netconf-session-start') continue;
      // A session that ends may leave its prepared transaction behind.
      const isAboutTransactions = ['transaction-event', 'netconf-session-end'].includes(event.name);
      if (isAboutTransactions) this.feed.tell('transactions');
      else this.#changed();
    }
  }

  async #poll(client: Client, isSilent: boolean, signal: AbortSignal): Promise<void> {
    for (let known: string | undefined; ;) {
      await setTimeout(POLL_MS, undefined, { signal });
      const isCompared = isSilent && this.feed.hasPages;
      try {
        // An empty filter selects nothing (RFC 6241 6.4.2).
        const { text } = await client.getConfig(isCompared ? {} : { filter: '' });
        const content = text.slice(text.search(/<(\w+:)?data\b/));
        const digest = createHash('sha256').update(content).digest('hex');
        if (isCompared && known !== (known = digest)) this.#changed();
      } catch (error) {
        // A refusal is a sign of life too.
        if (!(error instanceof RpcError)) throw error;
      }
    }
  }

  #changed(): void {
    this.version++;
    this.feed.tell('data');
  }

  #become(reachability: DeviceStatus['reachability'], reason?: string): void {
    const isSame = this.status.reachability === reachability;
    if (isSame && this.status.reason === reason) return;
    this.status = { ...this.status, reachability, reason };
    this.feed.tell('overview');
    if (isSame) return;
    this.#changed();
    this.feed.tell('transactions');
  }
}
