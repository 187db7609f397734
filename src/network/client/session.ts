import { withDeadline, type WaitOptions } from './deadline.js';
import { ClientError, RpcError } from './errors.js';
import type { Exchange } from './exchange.js';
import type { Hello } from './hello.js';
import type { Notification } from './notification.js';
import type { ServerIdentity } from './open-ssh.js';
import type { Reply } from './reply.js';
import { createSubscription, element, type SubscriptionParameters } from './requests.js';

const GOODBYE_MS = 5000;

/** What a client can do without knowing any datastore: send requests, listen, and close. */
export class Session implements AsyncDisposable {
  readonly sessionId: number;
  readonly capabilities: readonly string[];
  readonly server: ServerIdentity;
  /** Resolves when the session has ended, for whatever reason. */
  readonly closed: Promise<void>;
  readonly #exchange: Exchange;
  readonly #timeoutMs: number;
  #isClosing = false;

  /** Use `connect`. */
  constructor(exchange: Exchange, facts: Hello & { server: ServerIdentity; timeoutMs: number }) {
    this.#exchange = exchange;
    this.#timeoutMs = facts.timeoutMs;
    this.sessionId = facts.sessionId;
    this.capabilities = facts.capabilities;
    this.server = facts.server;
    this.closed = exchange.ended;
  }

  get isOpen(): boolean {
    return this.#exchange.isOpen;
  }

  /** The parameters of a capability, or undefined if the server does not announce it. */
  capability(uri: string): URLSearchParams | undefined {
    const found = this.capabilities.find((it) => it === uri || it.startsWith(`${uri}?`));
    return found === undefined ? undefined : new URLSearchParams(found.slice(uri.length));
  }

  /**
   * Sends the XML of any operation, whole or in pieces, at once: requests are pipelined. Rejects
   * with an `RpcError` if the server refuses it, and with a `ConnectionError` if no reply comes.
   */
  async rpc(operation: string | Iterable<string>, options: WaitOptions = {}): Promise<Reply> {
    const { signal, timeoutMs = this.#timeoutMs } = options;
    signal?.throwIfAborted();
    const request = this.#exchange.request(operation);
    const reply = await withDeadline(request, 'reply', { signal, timeoutMs });
    const errors = reply.errors.filter(({ severity }) => severity !== 'warning');
    if (errors.length > 0) throw new RpcError(errors);
    return reply;
  }

  /**
   * Subscribes (RFC 5277). The iterator ends with the subscription or with `close`, and throws if
   * the connection is lost.
   *
   * @example
   * for await (const { event } of await client.subscribe()) console.log(event.name);
   */
  async subscribe(
    options: SubscriptionParameters & WaitOptions = {},
  ): Promise<AsyncGenerator<Notification, void>> {
    await this.rpc(createSubscription(options), options);
    return this.#notifications(options.signal);
  }

  /** Ends the session politely, after the requests already sent. It never rejects. */
  async close(): Promise<void> {
    if (!this.#isClosing) {
      this.#isClosing = true;
      const timeoutMs = this.#exchange.isIdle ? GOODBYE_MS : this.#timeoutMs;
      await this.rpc(element('close-session'), { timeoutMs }).catch(() => undefined);
      this.destroy();
    }
    await this.closed;
  }

  /** Cuts the connection. */
  destroy(): void {
    this.#isClosing = true;
    this.#exchange.destroy();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#notifications(signal: AbortSignal | undefined): AsyncGenerator<Notification, void> {
    try {
      for (;;) {
        const notification = await this.#exchange.nextNotification(signal);
        if (notification.event.name === 'notificationComplete') return;
        yield notification;
      }
    } catch (error) {
      if (!(this.#isClosing && error instanceof ClientError)) throw error;
    }
  }
}
