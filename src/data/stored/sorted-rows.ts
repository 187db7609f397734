import type { BranchSchema, ListSchema } from '../../models/yang/index.js';
import { fitted } from '../structure/branch-builder.js';
import type { RepeatedSchema } from '../structure/entry-key.js';
import { isVoid } from '../structure/inactive.js';
import { type Entry, SortedCollection } from '../structure/sorted-collection.js';
import type { Branch, Collection, Slot } from '../tree.js';
import { requireOneCase } from './open-branch.js';
import type { RowDecoder } from './row-decoder.js';
import { EMPTY_ROW, layoutOf, ROOT_KEY } from './row-format.js';
import { checkedKey, type Step, stepOf } from './row-step.js';

export type Row = readonly [key: string, text: string];

/** The entries of one list so far, in the order of their rows. */
interface Entries {
  readonly schema: RepeatedSchema;
  readonly keys: string[];
  readonly values: Entry[];
}

/** A branch that more rows may be below. */
interface Unfinished {
  readonly rowKey: string;
  readonly parent: Unfinished | undefined;
  readonly entryKey: string;
  readonly schema: BranchSchema;
  readonly slots: (Slot | undefined)[];
  lists: Entries[] | undefined;
}

/** The list that the last row was in, if its entries are single rows. The next is likely in it too. */
interface Table {
  /** What the keys of its rows start with, up to the `=`. */
  readonly start: string;
  readonly parent: Unfinished;
  readonly schema: ListSchema;
}

/**
 * The quick way to load rows that are sorted by key, as the embedded store has them. All the keys
 * that start with one row's key then follow that row, so each branch and each list is made once,
 * when the rows have passed it. Throws an `InputError`.
 */
export class SortedRows {
  /** For the `RowAssembler`: rows out of order, rows with marks, and those below them. */
  readonly leftOver: Row[] = [];
  /** The key of each starts with the key of the one before. The first is the root. */
  private readonly unfinished: Unfinished[];
  private table: Table | undefined;

  constructor(
    root: BranchSchema,
    private readonly decoder: RowDecoder,
  ) {
    this.unfinished = [
      { rowKey: '', parent: undefined, entryKey: '', schema: root, slots: [], lists: undefined },
    ];
  }

  add(rowKey: string, text: string): void {
    if (!this.addToTable(rowKey, text) && !this.addAnywhere(rowKey, text))
      this.leftOver.push([rowKey, text]);
  }

  /** The tree of all rows but those left over. */
  finish(): Branch {
    while (this.unfinished.length > 1) this.finishLast();
    return finished(this.unfinished[0] as Unfinished);
  }

  private parentOf(rowKey: string): Unfinished | undefined {
    const { unfinished } = this;
    while (!startsWith(rowKey, (unfinished.at(-1) as Unfinished).rowKey)) this.finishLast();
    // It need not be the last: `port=a.1` comes between `port=a` and `port=a/ip`.
    for (let depth = unfinished.length - 1; depth >= 0; depth--) {
      const branch = unfinished[depth] as Unfinished;
      const end = branch.rowKey.length;
      if (end === rowKey.length || rowKey[end] !== '/') continue;
      return rowKey === ROOT_KEY || rowKey.includes('/', end + 1) ? undefined : branch;
    }
    return undefined;
  }

  private addToTable(rowKey: string, text: string): boolean {
    const { table } = this;
    if (!table || !startsWith(rowKey, table.start)) return false;
    const step = { schema: table.schema, suffix: rowKey.slice(table.start.length - 1) };
    return !step.suffix.includes('/') && this.addBelow(table.parent, step, rowKey, text);
  }

  private addAnywhere(rowKey: string, text: string): boolean {
    this.table = undefined;
    const parent = this.parentOf(rowKey);
    if (!parent) return false;
    const step = stepOf(parent.schema, rowKey.slice(parent.rowKey.length + 1), rowKey);
    const { schema, suffix } = step;
    if (schema.kind === 'list' && !hasRowsBelow(schema))
      this.table = { start: rowKey.slice(0, rowKey.length - suffix.length + 1), parent, schema };
    return this.addBelow(parent, step, rowKey, text);
  }

  private addBelow(parent: Unfinished, step: Step, rowKey: string, text: string): boolean {
    const { schema } = step;
    const row = this.decoder.decode(rowKey, text, schema);
    if (row.inactive.length > 0 || row.rank !== undefined || row.annotations) return false;
    const { slots } = row;
    const entry = schema.kind === 'leaf-list' ? (slots[0] as string) : { schema, slots };
    const entryKey = checkedKey(step, row, rowKey);
    if (schema.kind === 'leaf-list') addEntry(parent, schema, entryKey, entry);
    else if (schema !== this.table?.schema && hasRowsBelow(schema)) {
      this.unfinished.push({ rowKey, parent, entryKey, schema, slots, lists: undefined });
    } else this.attach(parent, entryKey, entry as Branch, rowKey);
    return true;
  }

  private finishLast(): void {
    const last = this.unfinished.pop() as Unfinished;
    this.attach(last.parent as Unfinished, last.entryKey, finished(last), last.rowKey);
  }

  private attach(parent: Unfinished, entryKey: string, branch: Branch, rowKey: string): void {
    const { schema } = branch;
    requireOneCase(branch, rowKey);
    if (schema.kind === 'list') addEntry(parent, schema, entryKey, branch);
    // A tree has no empty containers, but rows that are left over may be below this one.
    else if (isVoid(branch)) this.leftOver.push([rowKey, EMPTY_ROW]);
    else if (schema.kind === 'container') parent.slots[schema.slot] = branch;
  }
}

const hasRowsBelow = (schema: BranchSchema): boolean => layoutOf(schema).withOwnRows.length > 0;

/** Keys are long and differ near their end, so that is compared first. */
function startsWith(text: string, start: string): boolean {
  const last = start.length - 1;
  if (last < 0) return true;
  return last < text.length && text[last] === start[last] && text.slice(0, last + 1) === start;
}

function addEntry(parent: Unfinished, schema: RepeatedSchema, key: string, entry: Entry): void {
  const { lists = [] } = parent;
  for (const list of lists) {
    if (list.schema !== schema) continue;
    list.keys.push(key);
    list.values.push(entry);
    return;
  }
  parent.lists = [{ schema, keys: [key], values: [entry] }, ...lists];
}

function finished({ schema, slots, lists = [] }: Unfinished): Branch {
  for (const list of lists) {
    const entries: Collection<Entry> = SortedCollection.keyed(list.schema, list.keys, list.values);
    slots[list.schema.slot] = entries as Slot;
  }
  return { schema, slots: fitted(slots) };
}
