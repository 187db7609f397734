import type { SchemaNode } from '../../device/plugin/api.js';
import { nameOf } from './mib-nodes.js';
import type { Reference } from './references.js';

const targetOf = ({ type }: SchemaNode) => type?.target;

function referenceTo(list: SchemaNode, holder: SchemaNode): Reference[] {
  const leaves = list.keys.map((key) => holder.keys.filter((own) => targetOf(own) === key));
  const leaf = leaves.at(-1)?.[0];
  // A key that is used twice names two rows, and nothing says which keys go together.
  if (!leaf || leaves.length < 2 || leaves.some((uses) => uses.length !== 1)) return [];
  const names = leaves.flat().map(nameOf);
  const keysIn: Reference['targetOf'] = (row) => ({
    list,
    keys: names.map((name) => row.text(name) ?? ''),
    get readableKeys() {
      return names.map((name) => row.readable(name) ?? '');
    },
  });
  return [{ holder, leaf, remedy: 'leave this one out', targetOf: keysIn }];
}

/**
 * A row indexed by all the keys of another table extends one row of it. RFC 6643 gives each key a
 * leafref of its own, which keys taken from different rows would satisfy.
 */
export function parentRows(holder: SchemaNode): Reference[] {
  if (holder.kind !== 'list') return [];
  const parents = new Set(holder.keys.map((key) => targetOf(key)?.parent));
  return [...parents].flatMap((list) => (list?.kind === 'list' ? referenceTo(list, holder) : []));
}
