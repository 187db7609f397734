/** Text, whole or in pieces. A piece may be UTF-8 already. */
export type OutgoingMessage = string | Iterable<string | Buffer>;

/** Whole NETCONF messages over a byte stream (RFC 6242), for servers and clients alike. */
export interface MessageChannel {
  /**
   * The next message, or undefined once the peer has no more to send. Input is read only as fast
   * as it is asked for. Rejects with a `FramingError`, after which the channel is of no use.
   */
  receive(): Promise<Buffer | undefined>;
  /**
   * Sends one message, after those sent before it. Pieces are pulled as the peer takes them, with
   * returns to the event loop. Resolves, without an error, if the channel closes meanwhile.
   */
  send(message: OutgoingMessage): Promise<void>;
  /** Switches both directions, for the messages after the hellos. */
  useChunkedFraming(): void;
  /** Closes once everything sent has left. */
  close(): Promise<void>;
  /** Closes at once. */
  destroy(): void;
  /** Resolves when the channel has closed, for whatever reason. */
  readonly closed: Promise<void>;
}

/** Who is at the other end of a server's channel. */
export interface Peer {
  readonly user: string;
  readonly address: string;
  /** Absent for SSH. */
  readonly transport?: 'tls';
}

export class FramingError extends Error {
  override readonly name = 'FramingError';

  constructor(
    readonly reason: 'malformed' | 'too-big' | 'busy',
    message: string,
  ) {
    super(message);
  }
}
