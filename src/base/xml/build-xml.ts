import { createRequire } from 'node:module';
import type * as XmlBuilder2 from 'xmlbuilder2';
import type { XmlAttribute } from './element.js';
import { XMLNS_NAMESPACE } from './parsing/scope.js';

export interface XmlNode {
  readonly name: string;
  /** That of the parent when absent. */
  readonly namespace?: string;
  /** An attribute in a namespace needs its prefix, which is declared for it. */
  readonly attributes?: readonly (Pick<XmlAttribute, 'name' | 'value'> & Partial<XmlAttribute>)[];
  /** Prefixes to declare, with their namespaces, for the text to use. */
  readonly prefixes?: ReadonlyMap<string, string>;
  readonly text?: string;
  readonly children?: readonly XmlNode[];
}

type Builder = ReturnType<typeof XmlBuilder2.create>;

let library: typeof XmlBuilder2 | undefined;

/** Loaded when it is first asked for: that is a tenth of a start, and a server can listen before. */
export function xmlBuilder(): typeof XmlBuilder2 {
  return (library ??= createRequire(import.meta.url)('xmlbuilder2') as typeof XmlBuilder2);
}

/** xmlbuilder2 leaves alone whatever looks like a reference, so "&lt;" would come back as "<". */
function literal(text: string): string {
  return text.replaceAll('&', '&amp;');
}

function add(parent: Builder, node: XmlNode, inherited: string): void {
  const { name, namespace = inherited, attributes = [] } = node;
  const element = parent.ele(literal(namespace), name);
  const prefixes = new Map(node.prefixes);
  for (const { prefix, namespace } of attributes) {
    if (prefix && namespace && prefix !== 'xml') prefixes.set(prefix, namespace);
  }
  for (const [prefix, bound] of prefixes)
    element.att(XMLNS_NAMESPACE, `xmlns:${prefix}`, literal(bound));
  for (const { prefix, namespace, name, value } of attributes) {
    if (prefix && namespace) element.att(literal(namespace), `${prefix}:${name}`, literal(value));
    else element.att(name, literal(value));
  }
  if (node.text) element.txt(literal(node.text));
  for (const child of node.children ?? []) add(element, child, namespace);
}

/** A small document, without an XML declaration. Data is written by `writeData` instead. */
export function buildXml(node: XmlNode): string {
  const document = xmlBuilder().create({ invalidCharReplacement: '\ufffd' });
  add(document, node, '');
  return document.end({ headless: true });
}
