import type { Paced } from '../../base/index.js';
import { changedKeys, childOf, isBranch, isRepeated } from '../structure/children.js';
import { namingValues } from '../structure/entry-key.js';
import { revealInactive } from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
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

interface Search {
  readonly deletions: Deletions;
  readonly pace: Pace;
  readonly found: RowChange[];
}

function* below(
  was: Branch | undefined,
  is: Branch | undefined,
  prefix: string,
  search: Search,
): Paced<void> {
  const { deletions, pace, found } = search;
  const layout = layoutOf(((is ?? was) as Branch).schema);
  for (const schema of layout.withOwnRows) {
    const name = `${prefix}/${layout.names[schema.slot] ?? ''}`;
    if (deletions === 'topmost' && is?.slots[schema.slot] === undefined) {
      if (was?.slots[schema.slot] !== undefined) found.push([name, undefined]);
      continue;
    }
    const hasRowsBelow = 'children' in schema && layoutOf(schema).withOwnRows.length > 0;
    for (const key of changedKeys(was, is, schema)) {
      const [before, after] = [childOf(was, schema, key), childOf(is, schema, key)];
      const rowKey = isRepeated(schema)
        ? name + keySuffix(namingValues((after ?? before) as Entry))
        : name;
      const row = is && after !== undefined ? encodeChildRow(is, schema, key, after) : undefined;
      const isSame =
        row !== undefined &&
        was &&
        before !== undefined &&
        row === encodeChildRow(was, schema, key, before);
      if (!isSame) found.push([rowKey, row]);
      if (pace.isDue()) yield;
      if (!hasRowsBelow || before === after || (after === undefined && deletions === 'topmost'))
        continue;
      yield* below(
        isBranch(before) ? before : undefined,
        isBranch(after) ? after : undefined,
        rowKey,
        search,
      );
    }
  }
}

/** The rows that differ between two roots, parents first, in batches that may be empty. */
export function* rowChanges(
  before: Branch,
  after: Branch,
  deletions: Deletions,
): Iterable<readonly RowChange[]> {
  if (before === after) return;
  const [was, is] = [revealInactive(before), revealInactive(after)];
  const row = encodeRow(is, false);
  const found: RowChange[] = [];
  if (row !== encodeRow(was, false)) found.push([ROOT_KEY, row === EMPTY_ROW ? undefined : row]);
  const search = below(was, is, '', { deletions, pace: new Pace(), found });
  while (!search.next().done) yield found.splice(0);
  yield found;
}
