// Annotations that users' modules define (RFC 7952), as both encodings see them.
import {
  isBranch,
  ITSELF,
  JSON_STRING,
  keyOfStep,
  stepTo,
  targetOf,
  type Annotations,
  type Attributes,
  type Branch,
  type Child,
} from '../data/index.js';
import {
  ValueError,
  type DataSchema,
  type Module,
  type Schema,
  type YangType,
} from '../models/yang/index.js';

export interface Annotation {
  readonly module: Module;
  readonly name: string;
  readonly type: YangType;
  readonly value: string;
}

/** Gives the canonical value that `parse` makes for an annotation. Throws a `Fault`. */
export function annotationValue(attributes: Attributes, name: string, parse: () => string): string {
  try {
    return parse();
  } catch (thrown) {
    if (!(thrown instanceof ValueError)) throw thrown;
    return attributes.refuse('bad-attribute', name, `is not valid: ${thrown.message}`);
  }
}

function storedAnnotations(
  parent: Branch,
  node: DataSchema,
  child: Child,
): Annotations | undefined {
  return isBranch(child)
    ? child.annotations?.get(ITSELF)
    : parent.annotations?.get(targetOf(node, keyOfStep(stepTo(node, child))));
}

/** The annotations of a child of `parent`, less those that the models no longer have. */
export function annotationsOf(
  parent: Branch,
  node: DataSchema,
  child: Child,
  schema: Schema,
): Annotation[] {
  return resolveAnnotations(storedAnnotations(parent, node, child), schema);
}

export function wasJsonString(parent: Branch, node: DataSchema, value: string): boolean {
  return storedAnnotations(parent, node, value)?.[JSON_STRING] !== undefined;
}

export function resolveAnnotations(values: Annotations | undefined, schema: Schema): Annotation[] {
  return Object.entries(values ?? {}).flatMap(([qualified, value]) => {
    const [moduleName = '', name = ''] = qualified.split(':');
    const module = schema.moduleNamed.get(moduleName);
    const type = module?.annotations.get(name);
    return module && type ? { module, name, type, value } : [];
  });
}
