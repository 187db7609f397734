import { changedKeys, type Child, childOf, isBranch, isRepeated } from '../structure/children.js';
import type { DataSchema } from '../../models/yang/index.js';
import { namingValues } from '../structure/entry-key.js';
import { revealInactive } from '../structure/inactive.js';
import type { Entry } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import {
  EMPTY_ROW,
  encodeChildRow,
  encodeRow,
  keySuffix,
  layoutOf,
  ROOT_KEY,
} from './row-format.js';

export type RowChange = [key: string, value: string | undefined];

/** 'every-row' names each deleted row; 'topmost' only the subtree or whole list that has gone. */
type Deletions = 'every-row' | 'topmost';

const STEPS_PER_BATCH = 64;

/** Two versions of a branch, and how far their children have been compared. */
interface Level {
  readonly was: Branch | undefined;
  readonly is: Branch | undefined;
  readonly rowKey: string;
  /** The place in the layout's `withOwnRows` of the next child. */
  next: number;
  /** The list whose entries are being compared. */
  list: { schema: DataSchema; name: string; keys: Iterator<string> } | undefined;
}

/** Walks depth first with a stack of its own, since a generator for each row costs more than it. */
class RowSearch {
  found: RowChange[] = [];
  private readonly levels: Level[] = [];

  constructor(private readonly deletions: Deletions) {}

  enter(was: Branch | undefined, is: Branch | undefined, rowKey: string): void {
    this.levels.push({ was, is, rowKey, next: 0, list: undefined });
  }

  /** Compares one more child. False at the end. */
  step(): boolean {
    const level = this.levels[this.levels.length - 1];
    if (level === undefined) return false;
    const { list } = level;
    const key = list?.keys.next();
    if (list && key?.done === false) this.compare(level, list.schema, list.name, key.value);
    else if (!this.nextChild(level)) this.levels.pop();
    return true;
  }

  private nextChild(level: Level): boolean {
    const { was, is } = level;
    const { withOwnRows, names } = layoutOf(((is ?? was) as Branch).schema);
    level.list = undefined;
    for (let schema; (schema = withOwnRows[level.next++]);) {
      const isGone = is?.slots[schema.slot] === undefined;
      if (isGone && was?.slots[schema.slot] === undefined) continue;
      const name = `${level.rowKey}/${names[schema.slot] ?? ''}`;
      if (isGone && this.deletions === 'topmost') this.found.push([name, undefined]);
      else level.list = { schema, name, keys: changedKeys(was, is, schema)[Symbol.iterator]() };
      return true;
    }
    return false;
  }

  private compare({ was, is }: Level, schema: DataSchema, name: string, key: string): void {
    const before = childOf(was, schema, key);
    const after = childOf(is, schema, key);
    const rowKey = isRepeated(schema)
      ? name + keySuffix(namingValues((after ?? before) as Entry))
      : name;
    const row = rowOf(is, schema, key, after);
    if (row === undefined || row !== rowOf(was, schema, key, before))
      this.found.push([rowKey, row]);
    if (before === after || (after === undefined && this.deletions === 'topmost')) return;
    if ('children' in schema && layoutOf(schema).withOwnRows.length > 0)
      this.enter(
        isBranch(before) ? before : undefined,
        isBranch(after) ? after : undefined,
        rowKey,
      );
  }
}

function rowOf(parent: Branch | undefined, schema: DataSchema, key: string, child?: Child) {
  return parent && child !== undefined ? encodeChildRow(parent, schema, key, child) : undefined;
}

/** The rows that differ between two roots, parents first, in batches that may be empty. */
export function* rowChanges(
  before: Branch,
  after: Branch,
  deletions: Deletions,
): Iterable<readonly RowChange[]> {
  if (before === after) return;
  const [was, is] = [revealInactive(before), revealInactive(after)];
  const search = new RowSearch(deletions);
  const row = encodeRow(is, false);
  if (row !== encodeRow(was, false))
    search.found.push([ROOT_KEY, row === EMPTY_ROW ? undefined : row]);
  search.enter(was, is, '');
  for (let steps = 1; search.step(); steps++) {
    if (steps % STEPS_PER_BATCH !== 0) continue;
    yield search.found;
    search.found = [];
  }
  yield search.found;
}
