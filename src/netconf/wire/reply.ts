import { pathToXPath } from '../../data/format-path.js';
import { isEmpty } from '../../data/is-empty.js';
import type { NetconfError } from '../../data/netconf-error.js';
import type { Path } from '../../data/path.js';
import type { Branch } from '../../data/tree.js';
import { writeData, type WriteOptions } from '../../data/xml/write-data.js';
import { buildXml, type XmlNode } from '../../xml/build-xml.js';
import type { XmlElement } from '../../xml/element.js';
import { escapeAttribute } from '../../xml/escape.js';
import type { Schema } from '../../yang/schema.js';
import { BASE } from '../namespaces.js';

/** What an operation answers, other than a plain `<ok/>`. */
export type Reply =
  | {
      readonly kind: 'data';
      readonly root: Branch;
      readonly namespace: string;
      readonly options: WriteOptions;
    }
  | { readonly kind: 'text'; readonly namespace: string; readonly text: string }
  | { readonly kind: 'output'; readonly content: Branch }
  | { readonly kind: 'ok'; readonly afterwards: () => void };

export type Message = string | Iterable<string>;

export function replyMessage(
  request: XmlElement,
  reply: Reply | undefined,
  schema: Schema,
): Message {
  if (reply?.kind === 'data') {
    const data = { name: 'data', namespace: reply.namespace, text: BODY };
    return around(
      envelope(request, { children: [data] }),
      writeData(reply.root, schema, reply.options),
    );
  }
  if (reply?.kind === 'text') {
    const { namespace, text } = reply;
    return envelope(request, { children: [{ name: 'data', namespace, text }] });
  }
  if (reply?.kind === 'output' && !isEmpty(reply.content)) {
    return around(envelope(request, { text: BODY }), writeData(reply.content, schema));
  }
  return envelope(request, { children: [{ name: 'ok' }] });
}

export function errorMessage(
  request: XmlElement | undefined,
  errors: readonly NetconfError[],
  schema: Schema,
): string {
  return envelope(request, { children: errors.map((error) => errorNode(error, schema)) });
}

/** Stands for streamed content in the innermost, last element of an envelope. */
const BODY = '-';

function* around(envelope: string, body: Iterable<string>): Iterable<string> {
  const cut = envelope.lastIndexOf(`>${BODY}</`) + 1;
  yield envelope.slice(0, cut);
  yield* body;
  yield envelope.slice(cut + BODY.length);
}

/** Every attribute of the request comes back, prefix declarations included (RFC 6241 4.2). */
function envelope(request: XmlElement | undefined, content: Omit<XmlNode, 'name'>): string {
  const attributes = request?.attributes ?? [];
  const xml = buildXml({ name: 'rpc-reply', namespace: BASE, attributes, ...content });
  // Told of a prefix for the base namespace, xmlbuilder2 would use it, and scripts look for `<ok/>`.
  const declared = new Set(['', 'xml', ...attributes.map(({ prefix }) => prefix)]);
  const declarations = [...(request?.scope.bindings() ?? [])]
    .filter(([prefix]) => !declared.has(prefix))
    .map(([prefix, namespace]) => ` xmlns:${prefix}="${escapeAttribute(namespace)}"`);
  const nameEnd = xml.indexOf(' ');
  return xml.slice(0, nameEnd) + declarations.join('') + xml.slice(nameEnd);
}

/** RFC 6241 4.3. */
function errorNode({ tag, message, details }: NetconfError, schema: Schema): XmlNode {
  const { type = 'application', appTag, path, info = [] } = details;
  const valued = (value: string | Path) =>
    typeof value === 'string' ? { text: value } : pathToXPath(value, schema);
  const language = { name: 'lang', prefix: 'xml', namespace: XML_NAMESPACE, value: 'en' };
  const children: XmlNode[] = [
    { name: 'error-type', text: type },
    { name: 'error-tag', text: tag },
    { name: 'error-severity', text: 'error' },
  ];
  if (appTag !== undefined) children.push({ name: 'error-app-tag', text: appTag });
  if (path) children.push({ name: 'error-path', ...valued(path) });
  children.push({ name: 'error-message', attributes: [language], text: message });
  if (info.length > 0) {
    const told = info.map(({ name, namespace, value }) => ({ name, namespace, ...valued(value) }));
    children.push({ name: 'error-info', children: told });
  }
  return { name: 'rpc-error', children };
}

const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
