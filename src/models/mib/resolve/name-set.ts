/** Hands out names that differ: `name`, then `name_2`, `name_3` and so on (RFC 6643 7.3). */
export class NameSet {
  /** Each name, with the highest suffix tried for it. */
  private readonly taken = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    for (const name of taken) this.claim(name);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  claim(name: string): string {
    let [free, suffix] = [name, this.taken.get(name) ?? 1];
    while (this.has(free)) free = `${name}_${++suffix}`;
    this.taken.set(free, 1).set(name, suffix);
    return free;
  }
}
