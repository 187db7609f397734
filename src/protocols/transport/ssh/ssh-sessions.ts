import type { Socket } from 'node:net';
import type { Connection, ServerChannel, Session } from 'ssh2';
import type { ByteLink } from '../framing/byte-link.js';
import type { MessageChannel, Peer } from '../framing/message-channel.js';
import type { SharedLimits } from '../shared-limits.js';
import { sshWriter } from './ssh-writer.js';

const MOST_CHANNELS = 64;
/** Twice what ssh2 buffers and grants together. It does not enforce its window itself. */
const MOST_UNREAD_BYTES = 8 * 1024 * 1024;

export interface SessionOptions {
  readonly limits: SharedLimits;
  readonly onSession: (channel: MessageChannel, peer: Peer) => void;
}

/** The channels of a connection that has logged in. They offer the netconf subsystem alone. */
export class SshSessions {
  /** Each running subsystem, with the function that marks it closed. */
  readonly #running = new Map<ServerChannel, () => void>();
  #channels = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly peer: Peer,
    private readonly options: SessionOptions,
  ) {}

  serve(connection: Connection): void {
    this.socket.setMaxListeners(MOST_CHANNELS + 1);
    this.socket.on('data', () => {
      for (const channel of this.#running.keys()) {
        if (channel.readableLength > MOST_UNREAD_BYTES) this.socket.destroy();
      }
    });
    this.socket.once('close', () => {
      for (const markClosed of this.#running.values()) markClosed();
      clearTimeout(this.#idleTimer);
    });
    connection.on('session', (accept, reject) => {
      if (this.#channels < MOST_CHANNELS) this.#offerNetconf(accept());
      else reject();
    });
    this.#closeIfLeftIdle();
  }

  #offerNetconf(session: Session): void {
    this.#channels++;
    // Some clients ask for a terminal first. ssh2 gives no callbacks when no reply is wanted.
    session.on('pty', (accept?: () => void) => accept?.());
    session.on('subsystem', (accept: () => ServerChannel | undefined, reject, { name }) => {
      const channel = name === 'netconf' && this.#takePlace() ? accept() : null;
      if (channel) this.#run(session, channel);
      else if (channel === undefined) this.#givePlaceBack();
      else (reject as (() => void) | undefined)?.();
    });
  }

  /** The place of a connection's first session was taken when it logged in. */
  #takePlace(): boolean {
    if (this.socket.destroyed) return false;
    return this.#running.size === 0 || this.options.limits.sessions.take();
  }

  #givePlaceBack(): void {
    if (this.#running.size > 0) this.options.limits.sessions.giveBack();
  }

  #run(session: Session, channel: ServerChannel): void {
    const { limits, onSession } = this.options;
    clearTimeout(this.#idleTimer);
    const link = this.#linkOf(channel);
    // A channel that never started a subsystem stays counted, since ssh2 never lets go of it.
    session.once('close', () => {
      this.#channels--;
      this.#running.get(channel)?.();
    });
    channel.on('error', () => link.destroy());
    const framed = limits.frame(link);
    onSession(framed, this.peer);
  }

  #linkOf(channel: ServerChannel): ByteLink {
    const closed = new Promise<void>((resolve) => {
      this.#running.set(channel, () => {
        this.#running.delete(channel);
        this.#givePlaceBack();
        this.#closeIfLeftIdle();
        resolve();
      });
    });
    const closeWith = (close: () => void) => (): void => {
      const markClosed = this.#running.get(channel);
      if (markClosed && this.socket.writable) close();
      markClosed?.();
    };
    return {
      input: channel,
      write: sshWriter(channel, this.socket),
      end: closeWith(() => {
        channel.exit(0);
        channel.end();
      }),
      destroy: closeWith(() => {
        if (this.#running.size > 1) channel.close();
        else this.socket.destroy();
      }),
      closed,
    };
  }

  #closeIfLeftIdle(): void {
    if (this.#running.size > 0) return;
    const { loginSeconds } = this.options.limits.values;
    this.#idleTimer = setTimeout(() => this.socket.destroy(), loginSeconds * 1000);
  }
}
