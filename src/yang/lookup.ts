import type { BranchSchema, DataSchema, Extension, OperationSchema, Schema } from './schema.js';
import { splitName } from './syntax/statement.js';

export type SchemaNode = BranchSchema | DataSchema | OperationSchema;

export function childNamed(
  parent: BranchSchema,
  moduleName: string,
  name: string,
): DataSchema | undefined {
  return parent.childrenNamed.get(name)?.find((child) => child.module.name === moduleName);
}

/** The parent in the data tree, where input and output stand for their operation. */
export function parentOf(node: SchemaNode): BranchSchema | undefined {
  if (node.kind === 'root') return undefined;
  return 'operation' in node ? node.operation.parent : node.parent;
}

/**
 * The node at a path such as `/mod:a/b/other:c`, which leaves out choices and cases. It may lead
 * into notifications, and into operations by way of `input` or `output`.
 */
export function findSchemaNode(schema: Schema, path: string): SchemaNode | undefined {
  let node: SchemaNode | undefined = schema.root;
  let moduleName = '';
  for (const step of path.split('/').filter((each) => each !== '')) {
    const [prefix, name] = splitName(step);
    moduleName = prefix || moduleName;
    node = stepInto(node, moduleName, name);
    if (!node) return undefined;
  }
  return node;
}

function stepInto(node: SchemaNode, moduleName: string, name: string): SchemaNode | undefined {
  if (node.kind === 'operation')
    return name === 'input' || name === 'output' ? node[name] : undefined;
  if (!('children' in node)) return undefined;
  const child = childNamed(node, moduleName, name);
  if (child || !('operations' in node)) return child;
  return [...node.operations, ...node.notifications].find(
    (each) => each.name === name && each.module.name === moduleName,
  );
}

/** The path that {@link findSchemaNode} takes. A step names its module where that changes. */
export function schemaPath(node: SchemaNode): string {
  if (node.kind === 'root') return '/';
  if ('operation' in node) return `${schemaPath(node.operation)}/${node.kind}`;
  const { parent, module, name } = node;
  if (parent.kind === 'root') return `/${module.name}:${name}`;
  const outer = 'operation' in parent ? parent.operation : parent;
  return `${schemaPath(parent)}/${outer.module === module ? name : `${module.name}:${name}`}`;
}

/** The first use of an extension on a module, node or typedef. */
export function extensionOf(
  holder: { readonly extensions: readonly Extension[] },
  module: string,
  name: string,
): Extension | undefined {
  return holder.extensions.find((each) => each.name === name && each.module === module);
}
