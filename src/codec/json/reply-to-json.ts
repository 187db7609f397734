import type { XmlAttribute, XmlElement } from '../../base/index.js';
import {
  DEFAULT_NAMESPACE,
  INACTIVE_NAMESPACE,
  WITH_DEFAULTS_NAMESPACE,
} from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import { AnyWriter, modelledValue } from './any/write-any-json.js';
import { JsonOutput, type Metadata } from './json-output.js';
import { DEFAULT_METADATA, INACTIVE_METADATA } from './metadata.js';

function metadataOf(
  { name, namespace, value }: XmlAttribute,
  element: XmlElement,
  schema: Schema,
): Metadata {
  if (name === 'default' && [DEFAULT_NAMESPACE, WITH_DEFAULTS_NAMESPACE].includes(namespace)) {
    return [[DEFAULT_METADATA, String(value === 'true' || value === '1')]];
  }
  if (name === 'inactive' && ['', INACTIVE_NAMESPACE].includes(namespace))
    return [[INACTIVE_METADATA, 'true']];
  const module = schema.moduleInNamespace.get(namespace);
  const json = modelledValue(value, element, module?.annotations.get(name), schema);
  return module && json ? [[`${module.name}:${name}`, json]] : [];
}

/**
 * The data in another device's reply as indented RFC 7951 JSON, in pieces. Routers stray from their
 * models, so a node or value that does not fit is written as well as it can be, and never refused.
 */
export function* replyToJson(data: Iterable<XmlElement>, schema: Schema): Iterable<string> {
  const out = new JsonOutput(true);
  const writer = new AnyWriter(out, schema, (element) =>
    element.attributes.flatMap((attribute) => metadataOf(attribute, element, schema)),
  );
  out.open('{');
  const writing = writer.members(data, '', schema.root)[Symbol.iterator]();
  while (!writing.next().done) yield out.take();
  out.close('}');
  yield out.take();
}
