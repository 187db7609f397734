import {
  diffEntries,
  entryKey,
  keysOf,
  treeMap,
  type Branch,
  type List,
  type TreeMap,
} from '../../../data/index.js';
import { encodeIndex, type MibTable, type Oid } from '../../../models/mib/index.js';
import type { Paced } from '../../../base/index.js';

/** A row's place in the order of OIDs, and its key in the list. */
export type PlacedRow = readonly [place: string, key: string];

const ROWS_PER_TURN = 256;
const WIDE = 0xff;

/** Text that sorts as the arcs do. It starts no arc with the codes 0 and 1. */
function sortable(suffix: Oid): string {
  const codes = suffix.flatMap((arc) =>
    arc + 2 < WIDE
      ? arc + 2
      : [WIDE, arc >>> 24, (arc >>> 16) & 0xff, (arc >>> 8) & 0xff, arc & 0xff],
  );
  return Buffer.from(codes).toString('latin1');
}

/** What the places of rows with this index start with. Two spellings of a key can share one. */
export const placeAt = (suffix: Oid) => `${sortable(suffix)}\x00`;
export const placeAfter = (suffix: Oid) => `${sortable(suffix)}\x01`;

/** A character for each slot: 1 if the entry fills it. */
function shapeOf({ slots }: Branch): string {
  let shape = '';
  for (const slot of slots) shape += slot === undefined ? '0' : '1';
  return shape;
}

/**
 * The rows of one concrete list in the order of their OIDs. They are grouped by which columns they
 * have, so that finding the next row with some column never steps over rows without it.
 */
export class RowIndex {
  private readonly byShape = new Map<string, TreeMap<string, string>>();
  private followed: List | undefined;

  constructor(private readonly table: MibTable) {}

  get list(): List | undefined {
    return this.followed;
  }

  /** Costs the difference from the list that it followed before. */
  *follow(list: List): Paced<void> {
    let count = 0;
    for (const [before, after] of diffEntries(this.followed, list)) {
      if (before) this.remove(before);
      if (after) this.add(after);
      if (++count % ROWS_PER_TURN === 0) yield;
    }
    this.followed = list;
  }

  /** For each group that has `slot` (every group, if undefined), its first row after `place`. */
  *firstRows(place: string, slot: number | undefined): Iterable<PlacedRow> {
    for (const [shape, rows] of this.byShape) {
      const row =
        slot === undefined || shape[slot] === '1' ? rows.nextHigherPair(place) : undefined;
      if (row) yield row;
    }
  }

  private add(entry: Branch): void {
    const row = this.placed(entry);
    if (!row) return;
    const shape = shapeOf(entry);
    const rows = this.byShape.get(shape) ?? treeMap<string, string>();
    rows.set(...row);
    this.byShape.set(shape, rows);
  }

  private remove(entry: Branch): void {
    const [row, shape] = [this.placed(entry), shapeOf(entry)];
    const rows = this.byShape.get(shape);
    if (row && rows?.delete(row[0]) && rows.size === 0) this.byShape.delete(shape);
  }

  private placed(entry: Branch): PlacedRow | undefined {
    const keys = keysOf(entry);
    const suffix = encodeIndex(this.table.index, keys);
    const key = entryKey(this.table.list, keys);
    return suffix && [[placeAt(suffix), key].join('\x00'), key];
  }
}
