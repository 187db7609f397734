// Annotations that users' modules define (RFC 7952), as both encodings see them.
import { keyOfStep } from '../data/nodes.js';
import { ITSELF, targetOf } from '../data/structure/annotations.js';
import { type Child, isBranch, stepTo } from '../data/structure/children.js';
import type { Annotations, Branch } from '../data/tree.js';
import type { DataSchema, Module, Schema } from '../models/yang/schema.js';

export interface Annotation {
  readonly module: Module;
  readonly name: string;
  readonly value: string;
}

export function definesAnnotation(module: Module | undefined, name: string): module is Module {
  return (module?.extensions ?? []).some(
    (it) => it.module === 'ietf-yang-metadata' && it.name === 'annotation' && it.argument === name,
  );
}

/** The annotations of a child of `parent`, less those of modules that are no longer served. */
export function annotationsOf(
  parent: Branch,
  node: DataSchema,
  child: Child,
  schema: Schema,
): Annotation[] {
  const values = isBranch(child)
    ? child.annotations?.get(ITSELF)
    : parent.annotations?.get(targetOf(node, keyOfStep(stepTo(node, child))));
  return resolveAnnotations(values, schema);
}

export function resolveAnnotations(values: Annotations | undefined, schema: Schema): Annotation[] {
  return Object.entries(values ?? {}).flatMap(([qualified, value]) => {
    const [moduleName = '', name = ''] = qualified.split(':');
    const module = schema.moduleNamed.get(moduleName);
    return module ? { module, name, value } : [];
  });
}
