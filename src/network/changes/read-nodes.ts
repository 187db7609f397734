import {
  isBlank,
  memo,
  NONE,
  serializeElement,
  type XmlAttribute,
  type XmlElement,
} from '../../base/index.js';
import { readableValue } from '../../models/mib/index.js';
import {
  mayNeedPrefixes,
  parseValue,
  ValueError,
  valueToXml,
  type BranchSchema,
  type DataSchema,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
} from '../../models/yang/index.js';
import { REPLACEMENT } from '../client/repair.js';
import { meansNothing, type ConfigNode } from './config-node.js';

type Leaf = LeafSchema | LeafListSchema;
type Value = Pick<ConfigNode, 'text' | 'prefixes'>;

export interface ReadOptions {
  readonly schema?: Schema | undefined;
  /** An edit keeps its attributes, and its values are made canonical as a device would. */
  readonly isEdit?: boolean;
  /** Whether U+FFFD stands for something else that the device sent. */
  readonly hasReplacedCharacters?: boolean;
}

const readables = new WeakMap<Leaf, (text: string) => string>();

export function schemaOf(parent: BranchSchema | undefined, element: XmlElement) {
  const candidates = parent?.childrenNamed.get(element.name);
  return candidates?.find(({ module }) => module.namespace === element.namespace);
}

function prefixesIn(texts: readonly string[], { scope }: XmlElement): Value['prefixes'] {
  if (!texts.some((text) => text.includes(':'))) return undefined;
  const used = texts.flatMap((text) => text.match(/[A-Za-z_][\w.-]{0,255}(?=:)/g) ?? []);
  const bound = used.flatMap((prefix) => {
    const namespace = scope.resolve(prefix);
    return namespace === undefined ? [] : [[prefix, namespace] as const];
  });
  return bound.length > 0 ? Object.fromEntries(bound) : undefined;
}

/** Undefined for a value that does not fit its type, which is then kept as it is. */
function canonicalValue(leaf: Leaf, element: XmlElement, schema: Schema): Value | undefined {
  const moduleOf = (prefix: string) =>
    schema.moduleInNamespace.get(element.scope.resolve(prefix) ?? '');
  try {
    const canonical = parseValue(leaf.type, element.text, { schema, moduleOf, notation: 'xml' });
    const { text, prefixes } = valueToXml(leaf.type, canonical, schema);
    return { text, prefixes: prefixes.size > 0 ? Object.fromEntries(prefixes) : undefined };
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

function valueIn(element: XmlElement, node: DataSchema | undefined, options: ReadOptions): Value {
  const { schema, isEdit } = options;
  const { text } = element;
  if (node && !('type' in node)) return { text: '' };
  const hasNames = !node || mayNeedPrefixes(node.type);
  const canonical = node && schema && (isEdit || hasNames) && canonicalValue(node, element, schema);
  if (canonical) return canonical;
  // Without a schema, an empty container and an empty leaf look alike but for their layout.
  if (!node && text.includes('\n') && isBlank(text)) return { text: '' };
  return { text, prefixes: hasNames ? prefixesIn([text], element) : undefined };
}

function keptAttributes({ attributes }: XmlElement, isEdit = false) {
  if (attributes.length === 0) return undefined;
  const kept: XmlAttribute[] = attributes.filter(({ name }) => isEdit || name === 'inactive');
  return kept.length > 0 ? kept : undefined;
}

function readNode(
  element: XmlElement,
  parent: BranchSchema | undefined,
  options: ReadOptions,
): ConfigNode {
  const { name, namespace } = element;
  const schema = schemaOf(parent, element);
  const branch = schema && 'children' in schema ? schema : undefined;
  const attributes = keptAttributes(element, options.isEdit);
  const all = Array.from(element.children, (child) => readNode(child, branch, options));
  const children = options.isEdit ? all : all.filter((child) => !meansNothing(child));
  const isMixed = all.length > 0 && !isBlank(element.text);
  const isOpaque = isMixed || schema?.kind === 'anydata' || schema?.kind === 'anyxml';
  const xml = isOpaque ? serializeElement(element) : undefined;
  const value = isOpaque || all.length > 0 ? { text: '' } : valueIn(element, schema, options);
  const anchors =
    attributes &&
    prefixesIn(
      attributes.map((it) => it.value),
      element,
    );
  const leaf = schema && 'type' in schema ? schema : undefined;
  return {
    name,
    namespace,
    text: value.text,
    children: isOpaque || children.length === 0 ? NONE : children,
    prefixes: anchors ? { ...anchors, ...value.prefixes } : value.prefixes,
    attributes,
    xml,
    isDamaged: options.hasReplacedCharacters && (xml ?? value.text).includes(REPLACEMENT),
    schema,
    readable:
      leaf && memo(readables, leaf, () => (text) => readableValue(leaf, text, options.schema)),
  };
}

/** `elements` are top-level data nodes. */
export function readNodes(elements: Iterable<XmlElement>, options: ReadOptions = {}): ConfigNode[] {
  return Array.from(elements, (element) => readNode(element, options.schema?.root, options));
}
