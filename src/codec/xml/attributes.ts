import { suggestion, type XmlAttribute, type XmlElement } from '../../base/index.js';
import { parseValue, type DataSchema, type Schema } from '../../models/yang/index.js';
import {
  Attributes,
  BASE_NAMESPACE,
  DEFAULT_NAMESPACE,
  INACTIVE_NAMESPACE,
  ORIGIN_NAMESPACE,
  WITH_DEFAULTS_NAMESPACE,
  YANG_NAMESPACE,
  type ReadingRules,
} from '../../data/index.js';
import { isRoutersAttribute, type OnRoutersNote } from './routers-notes.js';
import { annotationValue } from '../annotations.js';
import { namesInScope } from './value-reader.js';

/** Each is also accepted without a namespace, as many clients send it. */
const NAMESPACES_OF: ReadonlyMap<string, readonly string[]> = new Map([
  ['operation', [BASE_NAMESPACE]],
  ['insert', [YANG_NAMESPACE]],
  ['key', [YANG_NAMESPACE]],
  ['value', [YANG_NAMESPACE]],
  ['inactive', [INACTIVE_NAMESPACE]],
  ['active', [INACTIVE_NAMESPACE]],
  ['default', [DEFAULT_NAMESPACE, WITH_DEFAULTS_NAMESPACE]],
  ['origin', [ORIGIN_NAMESPACE]],
]);

/** Whether the attribute speaks to the server. On anydata the others are content. */
export function isInstruction({ name, namespace }: XmlAttribute, schema: DataSchema): boolean {
  if (namespace !== '') return NAMESPACES_OF.get(name)?.includes(namespace) ?? false;
  return isAny(schema)
    ? ['operation', 'inactive', 'active'].includes(name)
    : NAMESPACES_OF.has(name);
}

function isAny({ kind }: DataSchema): boolean {
  return kind === 'anydata' || kind === 'anyxml';
}

interface Context {
  readonly schema: Schema;
  readonly rules: ReadingRules;
  readonly onRoutersNote: OnRoutersNote | undefined;
}

function remedyFor({ name, namespace }: XmlAttribute): string {
  const right = namespace && NAMESPACES_OF.get(name)?.[0];
  return right ? `; its namespace is ${right}` : suggestion(name, NAMESPACES_OF.keys());
}

/** Throws a `Fault` at an attribute that is unknown. */
export function attributesOfElement(
  element: XmlElement,
  node: DataSchema,
  { schema, rules, onRoutersNote }: Context,
): Attributes {
  const attributes = new Attributes(element.name);
  const isData = rules.purpose !== 'parameters';
  for (const attribute of element.attributes) {
    const { name, value } = attribute;
    const module = schema.moduleInNamespace.get(attribute.namespace);
    const type = module?.annotations.get(name);
    if (isData && isInstruction(attribute, node)) attributes.add(name, value);
    else if (isAny(node)) continue;
    else if (isData && module && type) {
      const parse = () =>
        parseValue(
          type,
          value,
          namesInScope(schema, () => element.scope),
        );
      attributes.annotate(module.name, name, annotationValue(attributes, name, parse));
    } else if (
      onRoutersNote &&
      !module &&
      isRoutersAttribute(attribute) &&
      !NAMESPACES_OF.has(name)
    ) {
      onRoutersNote(name, element);
    } else {
      const remedy = (isData && remedyFor(attribute)) || '; leave it out';
      attributes.refuse('unknown-attribute', name, `is unknown${remedy}`);
    }
  }
  return attributes;
}
