// The small documents of the protocol itself, in either encoding.
import { buildXml, shortened, type XmlNode } from '../../../base/index.js';
import {
  formatPath,
  LONGEST_ECHO,
  pathToXPath,
  withoutHugeKeys,
  type NetconfError,
  type Path,
} from '../../../data/index.js';
import type { Module, Schema } from '../../../models/yang/index.js';
import type { Answer } from './send.js';
import { dataType, type Encoding } from './media-types.js';

export type ModuleName = Pick<Module, 'name' | 'namespace'>;

/** With neither `text` nor `children`, it is a leaf of type `empty`. */
export interface Part extends XmlNode {
  /** Given at the top and wherever the module changes. */
  readonly module?: ModuleName;
  readonly isEntry?: boolean;
  /** Its text in JSON, if that differs. */
  readonly jsonText?: string;
  readonly children?: readonly Part[];
}

function asXml(part: Part): XmlNode {
  return {
    ...part,
    namespace: part.module?.namespace ?? part.namespace,
    children: part.children?.map(asXml),
  };
}

function asJson(parts: readonly Part[]): object {
  const members = new Map<string, unknown>();
  for (const { module, name, isEntry, jsonText, text, children } of parts) {
    const member = module ? `${module.name}:${name}` : name;
    const value = children ? asJson(children) : (jsonText ?? text ?? [null]);
    const isArray = isEntry ?? members.has(member);
    members.set(member, isArray ? [members.get(member) ?? [], [value]].flat() : value);
  }
  return Object.fromEntries(members);
}

export function documentAnswer(status: number, top: Part, encoding: Encoding): Answer {
  const text =
    encoding === 'xml' ? buildXml(asXml(top)) : JSON.stringify(asJson([top]), undefined, 2);
  return { status, headers: { 'Content-Type': dataType(encoding) }, body: [`${text}\n`] };
}

function valueOf(value: string | Path, schema: Schema): Partial<Part> {
  if (typeof value === 'string') return { text: shortened(value, LONGEST_ECHO) };
  const path = withoutHugeKeys(value);
  const owner = path[0]?.schema.parent;
  if (!owner || !('operation' in owner))
    return { ...pathToXPath(path, schema), jsonText: formatPath(path) };
  // The path of a parameter starts at `input` (RFC 8040 3.6.3).
  const { module } = owner.operation;
  const jsonText = `/${module.name}:${owner.kind}${formatPath(path).replace(`/${module.name}:`, '/')}`;
  return { ...pathToXPath([{ name: owner.kind, module }, ...path], schema), jsonText };
}

/** The `errors` of RFC 8040 7.1. */
export function errorsPart(errors: readonly NetconfError[], schema: Schema): Part {
  const entries = errors.map(({ tag, message, details }): Part => {
    const { type = 'application', appTag, path = [], info = [] } = details;
    const told = info.map(({ name, namespace, value }) => ({
      name,
      namespace,
      ...valueOf(value, schema),
    }));
    const children = [
      { name: 'error-type', text: type },
      { name: 'error-tag', text: tag },
      ...(appTag === undefined ? [] : [{ name: 'error-app-tag', text: appTag }]),
      ...(path.length === 0 ? [] : [{ name: 'error-path', ...valueOf(path, schema) }]),
      { name: 'error-message', ...valueOf(message, schema) },
      ...(told.length === 0 ? [] : [{ name: 'error-info', children: told }]),
    ];
    return { name: 'error', isEntry: true, children };
  });
  return { name: 'errors', children: entries };
}
