import type { DataSchema, Module, NodeTest, XPath } from '../../models/yang/index.js';
import { childrenOf, nameOf, type NodeSchema } from './schema-nodes.js';

/** What the prefixes of an expression stand for. */
export interface Names {
  /** Under '' is the module of identities without a prefix. */
  readonly prefixes: ReadonlyMap<string, Module>;
  /** The module of node names without a prefix. */
  readonly nodeModule: Module | 'any';
}

export function namesOf({ prefixes, sourceModule, nodeModule }: XPath): Names {
  return { prefixes: new Map([...prefixes, ['', sourceModule]]), nodeModule };
}

export function prefixFor(module: string, { prefixes }: Names): string {
  for (const [prefix, { name }] of prefixes) if (name === module && prefix !== '') return prefix;
  return module;
}

/** Whether the elements of `schema` pass `test`. */
export function passes(test: NodeTest, schema: NodeSchema, names: Names): boolean {
  if (!('prefix' in test)) return test.kind === 'node';
  const named = nameOf(schema);
  if (!named || (test.kind === 'name' && test.name !== named.name)) return false;
  if (test.prefix !== undefined) return names.prefixes.get(test.prefix)?.name === named.module.name;
  const { nodeModule } = names;
  return test.kind === 'wildcard' || nodeModule === 'any' || nodeModule.name === named.module.name;
}

export function childrenPassing(test: NodeTest, parent: NodeSchema, names: Names): DataSchema[] {
  const candidates =
    test.kind === 'name' && 'children' in parent
      ? (parent.childrenNamed.get(test.name) ?? [])
      : childrenOf(parent);
  return candidates.filter((child) => passes(test, child, names));
}
