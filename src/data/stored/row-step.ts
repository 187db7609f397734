import { quoted } from '../../base/index.js';
import type { BranchSchema, ContainerSchema } from '../../models/yang/index.js';
import { entryKey, type RepeatedSchema } from '../structure/entry-key.js';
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
export function checkedKey({ schema, suffix }: Step, row: DecodedRow, rowKey: string): string {
  if (schema.kind === 'container') return '';
  // The keys of a list are in its first slots.
  const values = row.slots as string[];
  if (!isSuffixOf(suffix, values, schema.kind === 'list' ? schema.keys.length : 1))
    throw misfit(rowKey, `the keys of ${schema.name} have changed`);
  if (schema.userOrdered && row.rank === undefined) {
    throw misfit(rowKey, `${schema.name} is now ordered-by user, but was stored without an order`);
  }
  return entryKey(schema, values);
}

/** By the code of an ASCII character, its escape in a key if it has one. */
const ESCAPES = Array.from({ length: 128 }, (_, code) => {
  const written = keySuffix([String.fromCharCode(code)]).slice(1);
  return written.length > 1 ? written : undefined;
});

/** Whether `suffix` is the `keySuffix` of the first `count` values. It saves making that text. */
function isSuffixOf(suffix: string, values: readonly (string | undefined)[], count: number) {
  let at = 1;
  for (let index = 0; index < count; index++) {
    const value = values[index];
    if (value === undefined || (index > 0 && suffix[at++] !== ',')) return false;
    for (let place = 0; place < value.length; place++) {
      const code = value.charCodeAt(place);
      const escape = code < ESCAPES.length ? ESCAPES[code] : undefined;
      if (escape ? !suffix.startsWith(escape, at) : suffix.charCodeAt(at) !== code) return false;
      at += escape ? escape.length : 1;
    }
  }
  return at === suffix.length;
}
