import type { BranchSchema, DataSchema, Extension, OperationSchema, YangType } from './schema.js';

export type SchemaNode = BranchSchema | DataSchema | OperationSchema;

export function childNamed(
  parent: Pick<BranchSchema, 'childrenNamed'>,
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

/** Such as `/mod:a/b/other:c`. A step names its module where that changes. */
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

/** The DISPLAY-HINT of a leaf that came from a MIB: its own, or that of its nearest typedef. */
export function displayHintOf(leaf: DataSchema, type: YangType): string | undefined {
  return [leaf, ...type.typedefs]
    .map((holder) => extensionOf(holder, 'ietf-yang-smiv2', 'display-hint')?.argument)
    .find(Boolean);
}
