import { EventEmitter, once } from 'node:events';
import type { MessageChannel } from '../../protocols/transport/index.js';
import { attributeOf, messageOf } from '../../base/index.js';
import { withDeadline } from './deadline.js';
import { ConnectionError } from './errors.js';
import { Message } from './message.js';
import { Notification } from './notification.js';
import { BASE } from './protocol.js';
import { withoutPadding } from './repair.js';
import { Reply } from './reply.js';

const QUEUED_NOTIFICATIONS = 1000;
const HEAD_BYTES = 512;
const PLAIN_REPLY = /^(?:<\?xml[^>]*>\s*)?<(?:[\w.-]+:)?rpc-reply\s(?:[^>]*?\s)?message-id="(\d+)"/;

interface Waiter {
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/** The root's name and message id. The usual reply gives them away without being parsed. */
function envelopeOf(bytes: Buffer): { name: string; id: string | undefined } {
  const id = PLAIN_REPLY.exec(bytes.toString('latin1', 0, HEAD_BYTES))?.[1];
  if (id !== undefined) return { name: 'rpc-reply', id };
  const { element } = new Message(bytes);
  return { name: element.name, id: attributeOf(element, 'message-id') };
}

function* enveloped(id: string, operation: string | Iterable<string>): Iterable<string> {
  yield `<rpc xmlns="${BASE}" message-id="${id}">`;
  yield* typeof operation === 'string' ? [operation] : operation;
  yield '</rpc>';
}

/** Sends requests without waiting for earlier ones, and sorts what comes back. */
export class Exchange {
  readonly #waiting = new Map<string, Waiter>();
  readonly #notifications: Notification[] = [];
  readonly #changes = new EventEmitter();
  #lastId = 0;
  #failure: ConnectionError | undefined;
  /** Resolves when nothing more will come. */
  readonly ended: Promise<void>;

  /** Is told how many characters of a message had to be replaced. */
  onReplaced: ((count: number) => void) | undefined;

  constructor(private readonly channel: MessageChannel) {
    this.ended = this.#readAll();
  }

  get isOpen(): boolean {
    return this.#failure === undefined;
  }

  get isIdle(): boolean {
    return this.#waiting.size === 0;
  }

  request(operation: string | Iterable<string>): Promise<Reply> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = String(++this.#lastId);
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      this.#changes.emit('room');
      this.channel.send(enveloped(id, operation)).catch((error: unknown) => {
        this.#waiting.delete(id);
        reject(error instanceof Error ? error : new Error(messageOf(error)));
      });
    });
  }

  /** Rejects once the session has ended and all that came before has been taken. */
  async nextNotification(signal?: AbortSignal): Promise<Notification> {
    for (;;) {
      signal?.throwIfAborted();
      const notification = this.#notifications.shift();
      this.#changes.emit('room');
      if (notification) return notification;
      if (this.#failure) throw this.#failure;
      await withDeadline(once(this.#changes, 'news'), 'notification', { signal });
    }
  }

  destroy(): void {
    this.#failure ??= new ConnectionError('closed', 'the session has been closed');
    this.channel.destroy();
    this.#notifications.length = 0;
    this.#changes.emit('room');
  }

  async #readAll(): Promise<void> {
    try {
      for (let bytes; (bytes = await this.channel.receive());) {
        this.#deliver(withoutPadding(bytes));
        // A slow subscriber holds the server back, except that a reply must always get through.
        while (this.#notifications.length >= QUEUED_NOTIFICATIONS && this.#waiting.size === 0) {
          await once(this.#changes, 'room');
        }
      }
      this.#failure ??= new ConnectionError('closed', 'the connection was closed');
    } catch (cause) {
      this.#failure ??= new ConnectionError('protocol', messageOf(cause), { cause });
    }
    for (const waiter of this.#waiting.values()) waiter.reject(this.#failure);
    this.#waiting.clear();
    this.#changes.emit('news');
    await this.channel.close();
  }

  #deliver(bytes: Buffer): void {
    // The answer to a request that could not be read has no id, but answers come in order.
    const { name, id = this.#waiting.keys().next().value } = envelopeOf(bytes);
    if (name === 'notification') {
      this.#notifications.push(new Notification(bytes, this.onReplaced));
      this.#changes.emit('news');
      return;
    }
    const waiter = this.#waiting.get(id ?? '');
    if (name !== 'rpc-reply' || !waiter) {
      throw new Error(`the server sent <${name}>, which answers none of the requests`);
    }
    this.#waiting.delete(id ?? '');
    waiter.resolve(new Reply(bytes, this.onReplaced));
  }
}
