import { changedKeys, childOf, isBranch, isRepeated } from '../structure/children.js';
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

/** Stands for a row that was looked at and found unchanged, so that the caller can pause. */
export const UNCHANGED = undefined;

function* below(
  was: Branch | undefined,
  is: Branch | undefined,
  prefix: string,
  deletions: Deletions,
): Iterable<RowChange | typeof UNCHANGED> {
  const layout = layoutOf(((is ?? was) as Branch).schema);
  for (const schema of layout.withOwnRows) {
    const name = `${prefix}/${layout.names[schema.slot] ?? ''}`;
    if (deletions === 'topmost' && is?.slots[schema.slot] === undefined) {
      if (was?.slots[schema.slot] !== undefined) yield [name, undefined];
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
      yield isSame ? UNCHANGED : [rowKey, row];
      if (!hasRowsBelow || before === after || (after === undefined && deletions === 'topmost'))
        continue;
      yield* below(
        isBranch(before) ? before : undefined,
        isBranch(after) ? after : undefined,
        rowKey,
        deletions,
      );
    }
  }
}

/** The rows that differ between two roots, parents first. */
export function* rowChanges(
  before: Branch,
  after: Branch,
  deletions: Deletions,
): Iterable<RowChange | typeof UNCHANGED> {
  if (before === after) return;
  const [was, is] = [revealInactive(before), revealInactive(after)];
  const row = encodeRow(is, false);
  if (row !== encodeRow(was, false)) yield [ROOT_KEY, row === EMPTY_ROW ? undefined : row];
  yield* below(was, is, '', deletions);
}
