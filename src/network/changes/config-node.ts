// A device's configuration as it reports it. It has the device's schema where that is known, and
// works without: no router's data is refused for not fitting its own models.
import {
  NONE,
  parseXml,
  serializeElement,
  type XmlAttribute,
  type XmlElement,
} from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';

export interface ConfigNode {
  readonly name: string;
  readonly namespace: string;
  /** Empty for a node with children. */
  readonly text: string;
  readonly children: readonly ConfigNode[];
  /** The namespaces of the prefixes in its text and its attributes. */
  readonly prefixes?: Readonly<Record<string, string>> | undefined;
  /** In an edit, all of them. In data, only the mark of an inactive node. */
  readonly attributes?: readonly XmlAttribute[] | undefined;
  /** The whole element, for anydata and mixed content, which are not looked into. */
  readonly xml?: string | undefined;
  /** It holds U+FFFD in place of something that the device sent, so it must not be written back. */
  readonly isDamaged?: boolean | undefined;
  readonly schema?: DataSchema | undefined;
  /** Gives the text as people write it. */
  readonly readable?: ((text: string) => string) | undefined;
}

export const isLeaf = (node: ConfigNode): boolean => node.children.length === 0;

/** A container without `presence` and without content means the same as none (RFC 7950 7.5.1). */
export function meansNothing({ schema, children }: ConfigNode): boolean {
  return schema?.kind === 'container' && !schema.presence && children.length === 0;
}

/** The same for two values that differ only in the prefixes that they use. */
export function valueOf({ text, prefixes, xml }: ConfigNode): string {
  if (!prefixes) return xml ?? text;
  return text.replace(/([\w.-]+):/g, (whole, prefix: string) =>
    Object.hasOwn(prefixes, prefix) ? `{${prefixes[prefix] ?? ''}}` : whole,
  );
}

export function attributeIn(node: ConfigNode, name: string): string | undefined {
  return node.attributes?.find((attribute) => attribute.name === name)?.value;
}

export function isDamaged(node: ConfigNode): boolean {
  return node.isDamaged === true || node.children.some(isDamaged);
}

/** With `forPeople`, values are in their readable form, which a device would not take. */
export function elementOf(node: ConfigNode, forPeople = false): XmlElement {
  const { name, namespace, prefixes, attributes = NONE } = node;
  if (node.xml !== undefined) return withAttributes(parseXml(node.xml), attributes);
  const bindings = new Map([['', namespace], ...Object.entries(prefixes ?? {})]);
  return {
    ...{ name, namespace, attributes },
    text: (forPeople ? node.readable?.(node.text) : undefined) ?? node.text,
    scope: { resolve: (prefix) => bindings.get(prefix), bindings: () => bindings },
    children: node.children.map((child) => elementOf(child, forPeople)),
  };
}

/** `element`, with `added` in place of its own attributes of the same names. */
export function withAttributes(element: XmlElement, added: readonly XmlAttribute[]): XmlElement {
  const { name, namespace, prefix, text, scope, children } = element;
  const own = element.attributes.filter((it) => !added.some((other) => other.name === it.name));
  return { name, namespace, prefix, text, scope, children, attributes: [...own, ...added] };
}

export function xmlOf(nodes: readonly ConfigNode[]): string {
  return nodes.map((node) => serializeElement(elementOf(node))).join('');
}
