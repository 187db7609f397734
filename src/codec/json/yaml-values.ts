// The values of leaves in YAML. The leaf's type decides what a scalar means, never YAML's guess,
// so that 007, 1.10, no and 65000:1 stay what was typed.
import type { JsonNode } from '../../base/index.js';
import type { Leaf } from '../../data/index.js';
import { wireValue } from '../../models/mib/index.js';
import {
  alternativesOf,
  parseValue,
  typeOfValue,
  ValueError,
  type NameResolver,
} from '../../models/yang/index.js';
import { describeNode, isEmptyValue, typeInForm } from './json-values.js';

const NULL = /^(~|null|Null|NULL)$/;

export function isNothing({ kind, text }: JsonNode): boolean {
  return kind === 'null' || (kind === 'plain' && NULL.test(text));
}

/** YAML's other spellings of booleans and integers, as YANG spells them. */
function respelled(text: string, { type }: Leaf): string {
  const kinds = alternativesOf(type).map(({ kind }) => kind);
  if (kinds.includes('boolean') && /^(true|yes|on)$/i.test(text)) return 'true';
  if (kinds.includes('boolean') && /^(false|no|off)$/i.test(text)) return 'false';
  const isInteger = kinds.includes('integer') && /^0(x[\da-fA-F]{1,16}|o[0-7]{1,22})$/.test(text);
  return isInteger ? String(BigInt(text)) : text;
}

/** Text in YAML, which may be in a readable form such as an address for a MIB's octets. */
export function readYamlText(text: string, leaf: Leaf, names: NameResolver): string {
  const wire = wireValue(leaf, text, names.schema);
  // In a union, a member that keeps the text as it is comes before one that would change it.
  if (typeOfValue(leaf.type, wire, names.schema)) return wire;
  return parseValue(leaf.type, respelled(wire, leaf), names);
}

function readNothing({ text }: JsonNode, leaf: Leaf, names: NameResolver): string {
  if (typeOfValue(leaf.type, text, names.schema)?.kind === 'enumeration') return text;
  if (typeInForm(leaf.type, 'empty')) return '';
  throw new ValueError(
    `${leaf.name} has no value; give one, with quotes if it is the text "${text}"`,
  );
}

/** The canonical form of a leaf's value. Throws a `ValueError`. */
export function readYamlValue(node: JsonNode, leaf: Leaf, names: NameResolver): string {
  if (node.isBinary) return parseValue(leaf.type, node.text, names);
  if (isNothing(node)) return readNothing(node, leaf, names);
  if (node.kind === 'plain' || node.kind === 'string') return readYamlText(node.text, leaf, names);
  if (isEmptyValue(node) && typeInForm(leaf.type, 'empty')) return '';
  const remedy = 'if it is text, put it in quotes';
  throw new ValueError(`${leaf.name} takes one value, but has ${describeNode(node)}; ${remedy}`);
}
