import { withDeadline, type WaitOptions } from './deadline.js';
import { ClientError, describeRpcError, RpcError, type RpcErrorDetails } from './errors.js';
import type { Exchange } from './exchange.js';
import { standardSpelling, type Hello } from './hello.js';
import { judgeReply, operationIn } from './judge-reply.js';
import type { Notification } from './notification.js';
import type { ServerIdentity } from './open-ssh.js';
import { REPLACEMENT } from './repair.js';
import type { Reply } from './reply.js';
import { createSubscription, element, type SubscriptionParameters } from './requests.js';

const GOODBYE_MS = 5000;
const WRITES = ['edit-config', 'edit-data', 'copy-config'];

export interface SessionFacts extends Hello {
  readonly server: ServerIdentity;
  readonly timeoutMs: number;
  readonly onWarning?: ((warning: string) => void) | undefined;
}

/** The name of the operation in the first piece, and all the pieces, that one included. */
function peek(pieces: Iterable<string>): { name: string; all: Iterable<string> } {
  const iterator = pieces[Symbol.iterator]();
  const first = iterator.next();
  function* all(): Iterable<string> {
    for (let next = first; !next.done; next = iterator.next()) yield next.value;
  }
  return { name: first.done ? '' : operationIn(first.value), all: all() };
}

/** What a client can do without knowing any datastore: send requests, listen, and close. */
export class Session implements AsyncDisposable {
  readonly sessionId: number;
  readonly capabilities: readonly string[];
  readonly server: ServerIdentity;
  /** Resolves when the session has ended, for whatever reason. */
  readonly closed: Promise<void>;
  readonly #exchange: Exchange;
  readonly #timeoutMs: number;
  readonly #onWarning: SessionFacts['onWarning'];
  #isClosing = false;
  #hasReplacedCharacters = false;

  /** Use `connect`. */
  constructor(exchange: Exchange, facts: SessionFacts) {
    this.#exchange = exchange;
    this.#timeoutMs = facts.timeoutMs;
    this.sessionId = facts.sessionId;
    this.capabilities = facts.capabilities;
    this.server = facts.server;
    this.closed = exchange.ended;
    this.#onWarning = facts.onWarning;
    exchange.onReplaced = (count) => {
      this.#hasReplacedCharacters = true;
      const what = count === 1 ? 'a character' : `${count} characters`;
      this.#onWarning?.(`a reply had ${what} that XML does not allow, replaced with U+FFFD`);
    };
  }

  get isOpen(): boolean {
    return this.#exchange.isOpen;
  }

  /** The parameters of a capability, or undefined if the server does not announce it. */
  capability(uri: string): URLSearchParams | undefined {
    const isMeant = (it: string): boolean => it === uri || it.startsWith(`${uri}?`);
    const found =
      this.capabilities.find(isMeant) ?? this.capabilities.map(standardSpelling).find(isMeant);
    return found === undefined ? undefined : new URLSearchParams(found.slice(uri.length));
  }

  /**
   * Sends the XML of any operation, whole or in pieces, at once: requests are pipelined. Rejects
   * with an `RpcError` if the server refuses it, and with a `ConnectionError` if no reply comes.
   */
  async rpc(operation: string | Iterable<string>, options: WaitOptions = {}): Promise<Reply> {
    const { signal, timeoutMs = this.#timeoutMs } = options;
    signal?.throwIfAborted();
    const pieces = typeof operation === 'string' ? [operation] : operation;
    const { name, all } = peek(pieces);
    if (typeof operation === 'string' && WRITES.includes(name)) this.#refuseReplaced(operation);
    const request = this.#exchange.request(typeof operation === 'string' ? operation : all);
    const reply = await withDeadline(request, 'reply', { signal, timeoutMs });
    try {
      this.#report(judgeReply(name, reply));
      return reply;
    } catch (error) {
      if (error instanceof RpcError) this.#report(error.warnings);
      throw error;
    }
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
    return this.notifications(options.signal);
  }

  /** The notifications of a subscription that was made with `rpc`, such as one of YANG-Push. */
  async *notifications(signal?: AbortSignal): AsyncGenerator<Notification, void> {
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

  #report(warnings: readonly RpcErrorDetails[]): void {
    for (const warning of warnings) this.#onWarning?.(describeRpcError(warning));
  }

  #refuseReplaced(request: string): void {
    if (!this.#hasReplacedCharacters || !request.includes(REPLACEMENT)) return;
    throw new ClientError(
      'the edit holds U+FFFD, which stands for a character that this device sent and XML cannot carry; give that value anew, or leave it out',
    );
  }
}
