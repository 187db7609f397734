import {
  escapeAttribute,
  escapeText,
  parseXml,
  serializeElement,
  XmlError,
} from '../../../base/index.js';
import type { AnySchema, Schema } from '../../../models/yang/index.js';
import { AnyText, type AnyContent } from '../../../data/index.js';
import { MEMBER_NAME } from '../members.js';
import { isArray, isObject, type JsonData } from './json-data.js';

function element(name: string, namespace: string | undefined, content: string): string {
  const declaration = namespace === undefined ? '' : ` xmlns="${escapeAttribute(namespace)}"`;
  return `<${name}${declaration}>${content}</${name}>`;
}

function member(qualified: string, value: JsonData | undefined, schema: Schema): string {
  if (value === undefined) return '';
  if (isArray(value)) return value.map((each) => member(qualified, each, schema)).join('');
  const [, module, name] = MEMBER_NAME.exec(qualified) ?? [];
  const namespace = schema.moduleNamed.get(module ?? '')?.namespace;
  if (name === undefined || (module !== undefined && namespace === undefined)) {
    throw new XmlError(
      'malformed',
      `${JSON.stringify(qualified)} is not a name, or module:name of a served module`,
    );
  }
  return element(name, namespace, content(value, schema));
}

function content(value: JsonData, schema: Schema): string {
  if (isObject(value))
    return Object.entries(value)
      .map(([name, each]) => member(name, each, schema))
      .join('');
  return value === null || isArray(value) ? '' : escapeText(String(value));
}

/** Content that the server wrote itself, so that it needs no second look. */
export function anyFromOwnXml(any: AnySchema, xml: string): AnyContent {
  return new AnyText(element(any.name, any.module.namespace, xml));
}

/** A string is the content as XML; an object's members become elements. Throws an `XmlError`. */
export function anyFromJson(any: AnySchema, value: JsonData, schema: Schema): AnyContent {
  if (isArray(value)) throw new XmlError('malformed', 'an array has no XML form; give an object');
  const xml = element(
    any.name,
    any.module.namespace,
    typeof value === 'string' ? value : content(value, schema),
  );
  return new AnyText(serializeElement(parseXml(xml)));
}
