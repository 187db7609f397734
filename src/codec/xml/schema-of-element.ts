import { nearestName, quoted, suggestion, type XmlElement } from '../../base/index.js';
import type { BranchSchema, DataSchema, Schema } from '../../models/yang/index.js';
import { BASE_NAMESPACE, elementFault, Fault, type ReadingRules } from '../../data/index.js';

/** The child that `element` is an instance of, by namespace and name. */
export function findSchema(
  parent: BranchSchema,
  { name, namespace }: Pick<XmlElement, 'name' | 'namespace'>,
  rules: ReadingRules,
): DataSchema | undefined {
  const candidates = parent.childrenNamed.get(name);
  if (candidates === undefined) return undefined;
  for (const candidate of candidates)
    if (candidate.module.namespace === namespace) return candidate;
  if (rules.purpose !== 'parameters' || candidates.length > 1) return undefined;
  // Clients often leave parameters unqualified, or in the namespace of the element around them.
  const owner = 'operation' in parent ? parent.operation : parent;
  const around = 'module' in owner ? owner.module.namespace : '';
  return ['', BASE_NAMESPACE, around].includes(namespace) ? candidates[0] : undefined;
}

function placeOf(parent: BranchSchema): string {
  if (parent.kind === 'root') return 'at the top level';
  return `in ${'operation' in parent ? parent.operation.name : parent.name}`;
}

function remedyFor(parent: BranchSchema, { name, namespace }: XmlElement, schema: Schema): string {
  const namespaces = parent.childrenNamed.get(name)?.map((child) => child.module.namespace);
  if (namespaces !== undefined) {
    return `; ${name} needs xmlns="${nearestName(namespace, namespaces) ?? namespaces.join('" or "')}"`;
  }
  const wrapper = parent.children.find(
    (child) => 'children' in child && child.childrenNamed.has(name),
  );
  if (wrapper !== undefined) return `; put it inside ${wrapper.name}`;
  const isKnown = schema.moduleInNamespace.has(namespace);
  return (
    suggestion(name, parent.childrenNamed.keys()) ||
    (isKnown ? '' : suggestion(namespace, schema.moduleInNamespace.keys())) ||
    '; check the name, and that its module is served with the features that it needs'
  );
}

/** Says what an element that has no schema should be. */
export function unknownElement(parent: BranchSchema, element: XmlElement, schema: Schema): Fault {
  const { name, namespace } = element;
  const remedy = remedyFor(parent, element, schema);
  const mayBeUnqualified = 'operation' in parent && namespace === '';
  if (mayBeUnqualified || schema.moduleInNamespace.has(namespace)) {
    const misplaced = parent.childrenNamed.has(name) ? ` of namespace ${quoted(namespace)}` : '';
    const message = `there is no element ${quoted(name)}${misplaced} ${placeOf(parent)}${remedy}`;
    return elementFault('unknown-element', name, message);
  }
  const fault =
    namespace === '' ? 'has no namespace' : `is in the unknown namespace ${quoted(namespace)}`;
  return new Fault('unknown-namespace', `element ${quoted(name)} ${fault}${remedy}`, [
    { name: 'bad-element', value: name },
    { name: 'bad-namespace', value: namespace },
  ]);
}
