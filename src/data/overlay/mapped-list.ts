import type { Branch, List } from '../tree.js';
import { ListView } from './sources-of.js';

/** `source` with each entry replaced, as it is read, by one that has the same keys. */
export class MappedList extends ListView {
  constructor(
    private readonly source: List,
    private readonly map: (entry: Branch) => Branch,
    derivedSlots: readonly number[],
  ) {
    super([source], derivedSlots);
  }

  get size(): number {
    return this.source.size;
  }

  get(key: string): Branch | undefined {
    const entry = this.source.get(key);
    return entry && this.map(entry);
  }

  *values(): Iterable<Branch> {
    for (const entry of this.source.values()) yield this.map(entry);
  }
}
