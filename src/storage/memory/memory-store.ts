import { ROWS_PER_BATCH, type Reservation, type Row, type Store, type Write } from '../store.js';

/** Rows that end with the process. */
export class MemoryStore implements Store {
  readonly durable = false;
  readonly #spaces = new Map<string, Map<string, string>>();

  get(space: string, key: string): Promise<string | undefined> {
    return Promise.resolve(this.#spaces.get(space)?.get(key));
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the other engines must wait
  async *scan(space: string): AsyncIterable<readonly Row[]> {
    const rows = [...(this.#spaces.get(space) ?? [])];
    for (let start = 0; start < rows.length; start += ROWS_PER_BATCH) {
      yield rows.slice(start, start + ROWS_PER_BATCH);
    }
  }

  write(writes: readonly Write[]): Promise<void> {
    for (const { space, key, value } of writes) {
      const rows = this.#spaces.get(space) ?? new Map<string, string>();
      this.#spaces.set(space, rows);
      if (value === undefined) rows.delete(key);
      else rows.set(key, value);
    }
    return Promise.resolve();
  }

  reserve(): Promise<Reservation> {
    return Promise.resolve({ release: () => undefined });
  }
}
