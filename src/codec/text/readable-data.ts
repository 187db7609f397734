// A device's reply made ready for people. What fits no model is kept as it came.
import type { XmlElement } from '../../base/index.js';
import { readableValue } from '../../models/mib/index.js';
import {
  resolvedType,
  type BranchSchema,
  type DataSchema,
  type Schema,
} from '../../models/yang/index.js';

export interface ReadableNode {
  readonly name: string;
  readonly schema: DataSchema | undefined;
  /** Of a leaf or a leaf-list entry. */
  readonly value: string | undefined;
  readonly children: readonly ReadableNode[];
}

export type ReadableJson = string | ReadableJson[] | { [name: string]: ReadableJson };

const NO_CHILDREN: readonly ReadableNode[] = [];

function valueOf(element: XmlElement, node: DataSchema | undefined, schema: Schema): string {
  if (node?.kind !== 'leaf' && node?.kind !== 'leaf-list') return element.text.trim();
  const { kind } = resolvedType(node.type);
  const text = kind === 'string' ? element.text : element.text.trim();
  if (kind === 'empty') return 'true';
  if (kind !== 'identityref') return readableValue(node, text, schema);
  const [name = '', prefix = ''] = text.split(':').reverse();
  const module = schema.moduleInNamespace.get(element.scope.resolve(prefix) ?? '');
  return module ? `${module.name}:${name}` : text;
}

export function readableNodes(
  elements: Iterable<XmlElement>,
  schema: Schema,
  parent: BranchSchema | null = schema.root,
): ReadableNode[] {
  return Array.from(elements, (element) => {
    const { name, namespace } = element;
    const node = parent?.childrenNamed.get(name)?.find((it) => it.module.namespace === namespace);
    const branch = node && 'children' in node ? node : null;
    const children = readableNodes(element.children, schema, branch);
    return branch || children.length > 0
      ? { name, schema: node, value: undefined, children }
      : { name, schema: node, value: valueOf(element, node, schema), children: NO_CHILDREN };
  });
}

const isKey = ({ schema }: ReadableNode) => schema?.kind === 'leaf' && schema.isKey;

/** A node's name, and after it the keys of a list entry. */
export function labelOf({ name, children }: ReadableNode): string {
  return [name, ...children.filter(isKey).map(({ value }) => value)].join(' ');
}

/** Indented lines, as a router's command line prints its configuration. */
export function* readableLines(nodes: readonly ReadableNode[], margin = ''): Iterable<string> {
  const leaves = nodes.filter(({ value }) => value !== undefined);
  const width = leaves.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  for (const node of nodes) {
    if (node.value !== undefined) {
      yield `${margin}${node.name.padEnd(width)}  ${node.value}`.trimEnd();
      continue;
    }
    yield margin + labelOf(node);
    yield* readableLines(
      node.children.filter((child) => !isKey(child)),
      `${margin}  `,
    );
  }
}

export function readableJson(nodes: readonly ReadableNode[]): Record<string, ReadableJson> {
  const members = new Map<string, ReadableJson[]>();
  const repeated = new Set<string>();
  for (const { name, schema, value, children } of nodes) {
    const values = members.get(name) ?? [];
    members.set(name, values);
    const count = values.push(value ?? readableJson(children));
    if (count > 1 || schema?.kind === 'list' || schema?.kind === 'leaf-list') repeated.add(name);
  }
  return Object.fromEntries(
    Array.from(members, ([name, values]) => [
      name,
      repeated.has(name) ? values : (values[0] ?? ''),
    ]),
  );
}
