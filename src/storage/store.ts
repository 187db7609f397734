/** Sets a key of a space, or deletes it when `value` is undefined. Keys have any length. */
export interface Write {
  readonly space: string;
  readonly key: string;
  readonly value: string | undefined;
}

export type Row = readonly [key: string, value: string];

/** How many rows a scan or a snapshot gives at a time. */
export const ROWS_PER_BATCH = 2000;

/** Disk space set aside for one later write. */
export interface Reservation {
  release(): void;
}

/** What one device keeps: text rows, grouped in named spaces. */
export interface Store {
  /** False when the rows end with the process. */
  readonly durable: boolean;
  get(space: string, key: string): Promise<string | undefined>;
  /** Every row of a space, in batches and in no promised order. */
  scan(space: string): AsyncIterable<readonly Row[]>;
  /**
   * Applies all of `writes` or none, in the order of the calls, and resolves once they are
   * flushed. Rejects with a `StoreError`. A successful write uses up its reservation.
   */
  write(writes: readonly Write[], reservation?: Reservation): Promise<void>;
  /** Sets aside what `writes`, and a few small rows more, will need; no other write can take it. */
  reserve(writes: readonly Write[]): Promise<Reservation>;
}

/** After 'full' and 'unavailable' nothing was written. After 'uncertain' nobody knows. */
export type StoreFailure = 'full' | 'unavailable' | 'uncertain';

export class StoreError extends Error {
  override readonly name = 'StoreError';

  constructor(
    readonly failure: StoreFailure,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export const isFull = (error: unknown): error is StoreError =>
  error instanceof StoreError && error.failure === 'full';
