import { quoted } from '../../base/text/printable.js';
import { suggestion } from '../../base/text/suggest.js';
import type { XmlAttribute, XmlElement } from '../../base/xml/element.js';
import type { DataSchema } from '../../models/yang/schema.js';
import { attributeFault } from './fault.js';
import {
  BASE_NAMESPACE,
  DEFAULT_NAMESPACE,
  INACTIVE_NAMESPACE,
  ORIGIN_NAMESPACE,
  WITH_DEFAULTS_NAMESPACE,
  YANG_NAMESPACE,
} from '../../data/namespaces.js';
import type { ReadingRules } from './reading-rules.js';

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

/** The instructions on one element. */
export class Attributes {
  private readonly values = new Map<string, string>();

  constructor(
    readonly element: XmlElement,
    schema: DataSchema,
    rules: ReadingRules,
  ) {
    for (const attribute of element.attributes) {
      const { name, value } = attribute;
      if (rules.purpose !== 'parameters' && isInstruction(attribute, schema)) {
        if (this.values.has(name)) this.refuse('bad-attribute', name, 'is given twice; keep one');
        this.values.set(name, value);
      } else if (!isAny(schema)) {
        const namespace = attribute.namespace && NAMESPACES_OF.get(name)?.[0];
        const remedy = namespace
          ? `; its namespace is ${namespace}`
          : suggestion(name, NAMESPACES_OF.keys());
        const applies = rules.purpose !== 'parameters' && remedy !== '';
        this.refuse('unknown-attribute', name, `is unknown${applies ? remedy : '; leave it out'}`);
      }
    }
  }

  get(name: string): string | undefined {
    return this.values.get(name);
  }

  oneOf<Value extends string>(name: string, allowed: readonly Value[]): Value | undefined {
    const value = this.values.get(name)?.trim();
    const found = allowed.find((each) => each === value);
    if (value === undefined || found !== undefined) return found;
    return this.refuse(
      'bad-attribute',
      name,
      `cannot be ${quoted(value)} here; use ${allowed.join(', ')}`,
    );
  }

  refuse(tag: Parameters<typeof attributeFault>[0], name: string, fault: string): never {
    const message = `attribute ${quoted(name)} of ${this.element.name} ${fault}`;
    throw attributeFault(tag, this.element, name, message);
  }
}
