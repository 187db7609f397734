// RFC 7951 section 4: nodes and values are qualified by module name, and only where it changes.
import type { DataSchema, Schema } from '../yang/schema.js';
import type { NameResolver } from '../yang/values.js';

export function memberName({ name, module, parent }: DataSchema): string {
  const owner = 'operation' in parent ? parent.operation : parent;
  return 'module' in owner && owner.module === module ? name : `${module.name}:${name}`;
}

/** For a value of `leaf` whose prefixes are module names, as canonical values' are. */
export function moduleNames(leaf: DataSchema, schema: Schema): NameResolver {
  return { schema, moduleOf: (name) => (name === '' ? leaf.module : schema.moduleNamed.get(name)) };
}
