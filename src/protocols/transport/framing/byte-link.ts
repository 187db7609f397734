import type { Readable } from 'node:stream';

/** The bytes under a message channel. */
export interface ByteLink {
  readonly input: Readable;
  /** Calls `done` once there is room for more. It may never do so if the link closes. */
  write(bytes: Buffer, done: () => void): void;
  /** Closes after what has been written. */
  end(): void;
  destroy(): void;
  readonly closed: Promise<void>;
}
