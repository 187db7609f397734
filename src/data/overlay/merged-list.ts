import type { ListSchema } from '../../models/yang/index.js';
import { entryKey, keysOf } from '../nodes.js';
import type { Branch, List } from '../tree.js';
import { ListView } from './sources-of.js';

/** The entries of two lists; those with the same keys are merged as they are read. */
export class MergedList extends ListView {
  constructor(
    private readonly schema: ListSchema,
    private readonly under: List,
    private readonly over: List,
    private readonly merge: (under: Branch, over: Branch) => Branch,
  ) {
    super([under, over]);
  }

  get size(): number {
    let size = this.under.size + this.over.size;
    if (this.schema.keys.length === 0) return size;
    for (const entry of this.over.values()) if (this.under.get(this.keyOf(entry))) size--;
    return size;
  }

  get(key: string): Branch | undefined {
    const [under, over] = [this.under.get(key), this.over.get(key)];
    return under && over ? this.merge(under, over) : (under ?? over);
  }

  values(): Iterable<Branch> {
    if (this.schema.keys.length === 0) return this.concatenated();
    return this.schema.userOrdered ? this.inUsersOrder() : this.inKeyOrder();
  }

  private *concatenated(): Iterable<Branch> {
    yield* this.under.values();
    yield* this.over.values();
  }

  private *inUsersOrder(): Iterable<Branch> {
    for (const entry of this.under.values()) {
      const over = this.over.get(this.keyOf(entry));
      yield over ? this.merge(entry, over) : entry;
    }
    for (const entry of this.over.values()) if (!this.under.get(this.keyOf(entry))) yield entry;
  }

  private *inKeyOrder(): Iterable<Branch> {
    const overs = this.keyed(this.over);
    let over = overs.next().value;
    for (const entry of this.under.values()) {
      const key = over ? this.keyOf(entry) : '';
      for (; over && over.key < key; over = overs.next().value) yield over.entry;
      if (over?.key === key) {
        yield this.merge(entry, over.entry);
        over = overs.next().value;
      } else yield entry;
    }
    for (; over; over = overs.next().value) yield over.entry;
  }

  private *keyed(list: List): Generator<{ key: string; entry: Branch }, undefined> {
    for (const entry of list.values()) yield { key: this.keyOf(entry), entry };
  }

  private keyOf(entry: Branch): string {
    return entryKey(this.schema, keysOf(entry));
  }
}
