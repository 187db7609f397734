import { quoted } from '../../../base/index.js';
import type { DataSchema, ListSchema, NameResolver } from '../../../models/yang/index.js';
import type { Placement } from '../edit-node.js';
import { isRepeated } from '../../structure/children.js';
import { entryKey, type RepeatedSchema } from '../../structure/entry-key.js';
import type { Attributes } from './attributes.js';
import type { Leaf } from './edit-source.js';
import { Fault } from './fault.js';

/** Reads the values that the attributes of one node refer to. */
export interface AttributeValues {
  readonly names: NameResolver;
  /** The node's own value. */
  ofNode(leaf: Leaf): string;
  parse(leaf: Leaf, text: string): string;
}

const KEY_PREDICATE =
  /\s*\[\s*(?:([\w.-]+):)?([\w.-]+)\s*=\s*(?:'([^']*)'|"([^"]*)"|([\d.-]+))\s*\]/gy;

/** The text of each key in predicates such as `[ex:first='fred'][ex:last='flintstone']`. */
function keyTexts(
  attributes: Attributes,
  list: ListSchema,
  predicates: string,
  names: NameResolver,
): string[] {
  const texts = new Map<string, string>();
  let length = 0;
  for (const [whole, prefix, name = '', single, double, bare] of predicates.matchAll(
    KEY_PREDICATE,
  )) {
    const isOurs = prefix === undefined || names.moduleOf(prefix)?.name === list.module.name;
    if (!isOurs)
      attributes.refuse(
        'bad-attribute',
        'key',
        names.notation === 'xml'
          ? `needs prefix ${quoted(prefix)} declared as ${list.module.namespace}`
          : `has the prefix ${quoted(prefix)}; leave it out`,
      );
    if (texts.has(name)) break;
    texts.set(name, single ?? double ?? bare ?? '');
    length += whole.length;
  }
  const keys = list.keys.flatMap(({ name }) => texts.get(name) ?? []);
  if (
    length === predicates.trimEnd().length &&
    keys.length === list.keys.length &&
    texts.size === keys.length
  )
    return keys;
  const form = list.keys.map(({ name }) => `[${name}='…']`).join('');
  return attributes.refuse('bad-attribute', 'key', `must name an entry as ${form}`);
}

function anchorValues(
  attributes: Attributes,
  schema: RepeatedSchema,
  text: string,
  values: Omit<AttributeValues, 'ofNode'>,
): string[] {
  const [name, leaves, texts] =
    schema.kind === 'list'
      ? (['key', schema.keys, keyTexts(attributes, schema, text, values.names)] as const)
      : (['value', [schema], [text]] as const);
  try {
    return leaves.map((leaf, index) => values.parse(leaf, texts[index] ?? ''));
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    return attributes.refuse('bad-attribute', name, `is not valid: ${thrown.message}`);
  }
}

/** The `insert`, `key` and `value` attributes (RFC 7950 7.7.9, 7.8.6, 8.3.1). */
export function readPlacement(
  attributes: Attributes,
  schema: DataSchema,
  values: Omit<AttributeValues, 'ofNode'>,
): Placement | undefined {
  const given = ['insert', 'key', 'value'].find((name) => attributes.get(name) !== undefined);
  if (given === undefined) return undefined;
  if (!isRepeated(schema) || !schema.userOrdered) {
    return attributes.refuse(
      'unknown-attribute',
      given,
      'applies only to lists that are ordered-by user; leave it out',
    );
  }
  const [name, other] = schema.kind === 'list' ? ['key', 'value'] : ['value', 'key'];
  if (attributes.get(other) !== undefined)
    attributes.refuse(
      'unknown-attribute',
      other,
      `does not apply to a ${schema.kind}; use "${name}"`,
    );
  const where = attributes.oneOf('insert', ['first', 'last', 'before', 'after']);
  if (where === undefined)
    return attributes.refuse('missing-attribute', 'insert', `is needed with "${name}"`);
  if (where === 'first' || where === 'last') return { where };
  const text =
    attributes.get(name) ??
    attributes.refuse('missing-attribute', name, `is needed to insert ${where} an entry`);
  const keys = anchorValues(attributes, schema, text, values);
  return { where, anchor: entryKey(schema, keys), keys, text };
}
