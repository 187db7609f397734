import type { DataSchema } from '../../yang/index.js';
import { oidOf } from './smi-extensions.js';

const entryOf = (column: DataSchema): string | undefined => oidOf(column)?.slice(0, -1).join('.');

/**
 * A list holds the columns of its own table and of each that AUGMENTS it. These are the writable
 * ones of the table that `column` came from, if that is not the list's own; keys are left out.
 */
export function augmentingColumns(column: DataSchema): DataSchema[] | undefined {
  const list = column.parent;
  if (list.kind !== 'list') return undefined;
  const [entry, own] = [entryOf(column), oidOf(list)?.join('.')];
  if (entry === undefined || entry === own) return undefined;
  const writable = list.children.filter(({ config, slot }) => config && slot >= list.keys.length);
  const columns = writable.filter((other) => entryOf(other) === entry);
  // Over a read-only table, they are all that the entry is configured for.
  return columns.length < writable.length ? columns : undefined;
}
