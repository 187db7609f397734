const MOST_KEPT = 8;

interface Entry<Reading> {
  version: string;
  /** Present until the reading starts. */
  read: (() => Promise<Reading>) | undefined;
  readonly reading: Promise<Reading>;
}

/** The last few things read from devices, so that searching and paging do not read them again. */
export class RecentReadings<Reading> {
  readonly #kept = new Map<string, Entry<Reading>>();

  /** One reading of a key runs at a time, and all the changes during it cost only one more. */
  get(key: string, version: string, read: () => Promise<Reading>): Promise<Reading> {
    let entry = this.#kept.get(key);
    if (entry?.read) Object.assign(entry, { version, read });
    else if (entry?.version !== version) entry = this.#after(entry?.reading, key, version, read);
    this.#kept.delete(key);
    this.#kept.set(key, entry);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);
    return entry.reading;
  }

  #after(
    earlier: Promise<Reading> | undefined,
    key: string,
    version: string,
    read: () => Promise<Reading>,
  ): Entry<Reading> {
    const start = (): Promise<Reading> => {
      const latest = entry.read ?? read;
      entry.read = undefined;
      return latest();
    };
    const entry: Entry<Reading> = {
      version,
      read,
      reading: Promise.resolve(earlier).then(start, start),
    };
    entry.reading.catch(() => this.#kept.get(key) === entry && this.#kept.delete(key));
    return entry;
  }
}
