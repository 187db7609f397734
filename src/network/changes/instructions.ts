// The attributes with which an edit says more than "merge" (RFC 6241 7.2, RFC 7950 7.8.6).
import type { XmlAttribute } from '../../base/index.js';
import { BASE_NAMESPACE, YANG_NAMESPACE } from '../../data/index.js';
import { isLeaf, type ConfigNode } from './config-node.js';
import { keyLeaves, leadingLeaves, stubOf, type Keys } from './siblings.js';

/** Base 1.0 has only `delete`, which fails if the device has already dropped the node itself. */
export type Removal = 'delete' | 'remove';

export function operationAttribute(value: Removal | 'replace'): XmlAttribute {
  return { name: 'operation', prefix: 'nc', namespace: BASE_NAMESPACE, value };
}

export function withOperation(node: ConfigNode, operation: Removal | 'replace'): ConfigNode {
  return { ...node, attributes: [...(node.attributes ?? []), operationAttribute(operation)] };
}

/** Where the keys are a guess, every leaf that might be one is sent. */
export function removalOf(node: ConfigNode, keys: Keys, removal: Removal): ConfigNode {
  const bare = { ...node, attributes: undefined, xml: undefined };
  const isPlainLeaf = isLeaf(node) && keys !== 'value' && (node.schema ?? node.isDamaged);
  if (isPlainLeaf || node.xml)
    return withOperation({ ...bare, text: '', isDamaged: false }, removal);
  if (node.schema) return withOperation(stubOf(bare, keys), removal);
  const children = leadingLeaves(node).filter((leaf, index) => index === 0 || !leaf.isDamaged);
  return withOperation(
    { ...bare, children: keys.length > 0 || node.children.length === 1 ? children : [] },
    removal,
  );
}

const quote = (text: string): string => (text.includes("'") ? `"${text}"` : `'${text}'`);

/** `entry`, to be put after `anchor`, or first without one. */
export function placed(entry: ConfigNode, anchor: ConfigNode | undefined, keys: Keys): ConfigNode {
  const yang = (name: string, value: string): XmlAttribute => {
    return { name, value, prefix: 'yang', namespace: YANG_NAMESPACE };
  };
  const attributes = [...(entry.attributes ?? []), yang('insert', anchor ? 'after' : 'first')];
  if (!anchor) return { ...entry, attributes };
  const leaves = keys === 'value' ? [anchor] : keyLeaves(anchor, keys);
  const predicates = leaves.map(({ name, text }) => `[_k:${name}=${quote(text)}]`);
  attributes.push(keys === 'value' ? yang('value', anchor.text) : yang('key', predicates.join('')));
  const inKeys = leaves.flatMap(({ prefixes }) => Object.entries(prefixes ?? {}));
  const prefixes = { ...Object.fromEntries(inKeys), ...entry.prefixes, _k: entry.namespace };
  return { ...entry, attributes, prefixes };
}
