import { setImmediate } from 'node:timers/promises';
import type { ByteLink } from './byte-link.js';
import { SerialQueue } from '../../../base/index.js';
import { Deframer } from './deframer.js';
import { frames } from './frames.js';
import { FramingError, type MessageChannel, type OutgoingMessage } from './message-channel.js';
import type { Quota } from '../quota.js';

const LARGEST_WRITE = 256 * 1024;
const SLICE_MS = 10;
/** So much of a message is outside the budget: large messages cannot shut out ordinary ones. */
const FREE_BYTES = 64 * 1024;

export interface ReceiveLimits {
  readonly messageBytes: number;
  /** Bytes shared with other channels. A message holds its part until the next is asked for. */
  readonly budget?: Quota;
  /** A peer that stalls would hold its part of the budget, or a reply's snapshot, for ever. */
  readonly stallSeconds?: number;
}

/** The one message channel, for both ends of a session. */
export class FramedChannel implements MessageChannel {
  readonly closed: Promise<void>;
  readonly #deframer: Deframer;
  #chunked = false;
  #isOpen = true;
  #isReading = true;
  #charged = 0;
  #sliceEnd = 0;
  readonly #sends = new SerialQueue();
  #wakeReader: (() => void) | undefined;
  #wakeWriter: (() => void) | undefined;

  constructor(
    private readonly link: ByteLink,
    private readonly limits: ReceiveLimits,
  ) {
    this.#deframer = new Deframer(limits.messageBytes);
    const wake = (): void => this.#wakeReader?.();
    link.input.on('readable', wake).on('end', wake);
    this.closed = link.closed.then(() => this.#onClosed());
  }

  async receive(): Promise<Buffer | undefined> {
    this.#charge(0);
    try {
      return await this.#readMessage();
    } catch (error) {
      this.#stopReading();
      throw error;
    }
  }

  send(message: OutgoingMessage): Promise<void> {
    const framed = frames(message, this.#chunked);
    return this.#sends.run(() => this.#writeAll(framed));
  }

  useChunkedFraming(): void {
    this.#chunked = true;
    this.#deframer.useChunkedFraming();
  }

  async close(): Promise<void> {
    this.#stopReading();
    await this.#sends.idle();
    if (this.#isOpen) this.link.end();
    await this.closed;
  }

  destroy(): void {
    this.#stopReading();
    if (this.#isOpen) this.link.destroy();
    this.#onClosed();
  }

  async #readMessage(): Promise<Buffer | undefined> {
    const { input } = this.link;
    while (this.#isReading) {
      const message = this.#deframer.next();
      this.#charge(message?.length ?? this.#deframer.pendingBytes);
      if (message) return message;
      const bytes = input.read() as Buffer | null;
      if (bytes) this.#deframer.feed(bytes);
      else if (input.readableEnded || !this.#isOpen) this.#stopReading();
      else await this.#moreInput();
    }
    return undefined;
  }

  async #moreInput(): Promise<void> {
    const timer = this.#charged > 0 ? this.#stallTimer() : undefined;
    await new Promise<void>((resolve) => (this.#wakeReader = resolve));
    clearTimeout(timer);
    this.#sliceEnd = performance.now() + SLICE_MS;
  }

  #stallTimer(): NodeJS.Timeout | undefined {
    const { stallSeconds } = this.limits;
    return stallSeconds ? setTimeout(() => this.destroy(), stallSeconds * 1000) : undefined;
  }

  #charge(messageBytes: number): void {
    const { budget } = this.limits;
    const wanted = this.#isOpen ? Math.max(0, messageBytes - FREE_BYTES) : 0;
    if (!budget || wanted === this.#charged) return;
    if (!budget.take(wanted - this.#charged)) {
      throw new FramingError(
        'busy',
        `the server is at its limit of ${budget.size} bytes being received; try again shortly`,
      );
    }
    this.#charged = wanted;
  }

  async #writeAll(framed: Iterable<Buffer>): Promise<void> {
    let hasBegun = false;
    try {
      for (const frame of framed) {
        hasBegun = true;
        for (let start = 0; start < frame.length; start += LARGEST_WRITE) {
          if (!this.#isOpen) return;
          await this.#write(frame.subarray(start, start + LARGEST_WRITE));
        }
      }
    } catch (error) {
      // Nothing can follow half a message.
      if (hasBegun) this.destroy();
      throw error;
    }
  }

  /** Also the pause that keeps a long reply, or a flood of requests, from holding the event loop. */
  async #write(bytes: Buffer): Promise<void> {
    const wait = { isOver: false };
    this.link.write(bytes, () => {
      wait.isOver = true;
      this.#wakeWriter?.();
    });
    // Most writes find room at once, and need no timer.
    if (!wait.isOver && this.#isOpen) await this.#room();
    if (performance.now() < this.#sliceEnd) return;
    await setImmediate();
    this.#sliceEnd = performance.now() + SLICE_MS;
  }

  async #room(): Promise<void> {
    const timer = this.#stallTimer();
    await new Promise<void>((resolve) => (this.#wakeWriter = resolve));
    clearTimeout(timer);
  }

  #stopReading(): void {
    this.#isReading = false;
    this.#deframer.discard();
    this.#charge(0);
    this.#wakeReader?.();
    // A peer that is still sending may not read our last words until it has finished.
    this.link.input.removeAllListeners('readable').resume();
  }

  #onClosed(): void {
    this.#isOpen = false;
    this.#charge(0);
    this.#wakeReader?.();
    this.#wakeWriter?.();
  }
}
