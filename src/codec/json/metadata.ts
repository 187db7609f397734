// RFC 7952 metadata that speaks to the server, under the names that libyang gives it too.
import { suggestion, type JsonNode } from '../../base/index.js';
import { Attributes, elementFault, type ReadingRules } from '../../data/index.js';
import { describeNode, parseExactly, readJsonValue } from './json-values.js';
import type { Dialect } from './members.js';
import { canonicalNames, type Schema } from '../../models/yang/index.js';
import { annotationValue } from '../annotations.js';

export const DEFAULT_METADATA = 'ietf-netconf-with-defaults:default';
export const INACTIVE_METADATA = 'tailf-netconf-inactive:inactive';

const INSTRUCTIONS = [
  'ietf-netconf:operation',
  'yang:insert',
  'yang:key',
  'yang:value',
  INACTIVE_METADATA,
  'tailf-netconf-inactive:active',
  DEFAULT_METADATA,
  'ietf-origin:origin',
];

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

interface Context {
  readonly schema: Schema;
  readonly dialect: Dialect;
  readonly rules: ReadingRules;
}

/** What the metadata object of a node asks for. YAML may leave out the modules. Throws a `Fault`. */
export function attributesOfMetadata(
  metadata: JsonNode,
  nodeName: string,
  { schema, dialect, rules }: Context,
): Attributes {
  if (metadata.kind !== 'object') {
    const message = `the metadata of ${nodeName} must be an object, but is ${describeNode(metadata)}`;
    throw elementFault('bad-element', nodeName, message);
  }
  const attributes: Attributes = new Attributes(nodeName);
  const known = rules.purpose === 'parameters' ? [] : INSTRUCTIONS;
  for (const member of metadata.children()) {
    const { name, kind, text } = member;
    const local = localName(name);
    const module = schema.moduleNamed.get(name.slice(0, -local.length - 1));
    const type = known.length > 0 && !known.includes(name) && module?.annotations.get(local);
    if (module && type) {
      const names = canonicalNames(schema, module);
      const parse = () =>
        dialect === 'json'
          ? readJsonValue(member, { name, type }, names)
          : parseExactly(type, text, names);
      attributes.annotate(module.name, local, annotationValue(attributes, name, parse));
      continue;
    }
    if (kind === 'object' || kind === 'array' || kind === 'null') {
      attributes.refuse('bad-attribute', name, `takes a string, but has ${describeNode(member)}`);
    }
    const meant = known.find((each) => localName(each) === local);
    if (meant === undefined || (name !== meant && (dialect === 'json' || name !== local))) {
      const remedy = meant ? `; write it as ${meant}` : suggestion(name, known);
      attributes.refuse('unknown-attribute', name, `is unknown${remedy || '; leave it out'}`);
    }
    // XML writes inactive="inactive", where JSON has a boolean.
    if (!local.endsWith('active')) attributes.add(local, text);
    else if (text !== 'false') attributes.add(local, text === 'true' ? local : text);
  }
  return attributes;
}
