import { quoted } from '../../base/index.js';
import type { BranchSchema, ContainerSchema } from '../../models/yang/index.js';
import { entryKey, namingValues, type RepeatedSchema } from '../structure/entry-key.js';
import type { Entry } from '../structure/sorted-collection.js';
import { type DecodedRow, misfit } from './row-decoder.js';
import { hasOwnRow, keySuffix, layoutOf, parseKeySuffix } from './row-format.js';

/** One step of a row's key. `suffix` holds an entry's keys, and is '' for no entry. */
export interface Step {
  readonly schema: ContainerSchema | RepeatedSchema;
  readonly suffix: string;
}

export function stepOf(
  parent: BranchSchema,
  step: string,
  rowKey: string,
  mayBeWholeList = false,
): Step {
  const equals = step.indexOf('=');
  const [name, suffix] = equals < 0 ? [step, ''] : [step.slice(0, equals), step.slice(equals)];
  const schema = layoutOf(parent).named.get(name);
  const fits =
    (schema?.kind === 'container') === (suffix === '') || (mayBeWholeList && suffix === '');
  if (schema !== undefined && hasOwnRow(schema) && fits)
    return { schema: schema as Step['schema'], suffix };
  const kind = suffix === '' ? 'container' : 'list';
  throw misfit(rowKey, `they have no configuration ${kind} ${quoted(name)} there`);
}

export function entryKeyOf({ schema, suffix }: Step): string {
  return schema.kind === 'container' ? '' : entryKey(schema, parseKeySuffix(suffix));
}

/** The entry key of a row's node, once it is clear that the models would store it the same way. */
export function checkedKey(
  { schema, suffix }: Step,
  entry: Entry,
  row: DecodedRow,
  rowKey: string,
): string {
  if (schema.kind === 'container') return '';
  const values = namingValues(entry);
  const lacksKey =
    schema.kind === 'list' && schema.keys.some(({ slot }) => row.slots[slot] === undefined);
  if (lacksKey || keySuffix(values) !== suffix)
    throw misfit(rowKey, `the keys of ${schema.name} have changed`);
  if (schema.userOrdered && row.rank === undefined) {
    throw misfit(rowKey, `${schema.name} is now ordered-by user, but was stored without an order`);
  }
  return entryKey(schema, values);
}
