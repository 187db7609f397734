const MOST_KEPT = 8;

/** The last few things read from devices, so that searching and paging do not read them again. */
export class RecentReadings<Reading> {
  readonly #kept = new Map<string, { version: string; reading: Promise<Reading> }>();

  get(key: string, version: string, read: () => Promise<Reading>): Promise<Reading> {
    const known = this.#kept.get(key);
    const entry = known?.version === version ? known : { version, reading: read() };
    this.#kept.delete(key);
    this.#kept.set(key, entry);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);
    entry.reading.catch(() => this.#kept.get(key) === entry && this.#kept.delete(key));
    return entry.reading;
  }
}
