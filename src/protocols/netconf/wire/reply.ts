import {
  isEmpty,
  LONGEST_ECHO,
  pathToXPath,
  withoutHugeKeys,
  type Branch,
  type ElementStep,
  type ErrorInfo,
  type NetconfError,
  type Path,
  type PathStep,
} from '../../../data/index.js';
import { writeDataBytes, type WriteOptions } from '../../../codec/index.js';
import { shortened, XML_NAMESPACE, type XmlElement, type XmlNode } from '../../../base/index.js';
import type { OutgoingMessage } from '../../transport/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { type Invocation, isInInput, OperationDenied } from '../../../device/index.js';
import { BASE } from '../namespaces.js';
import type { ErrorHabits } from '../personality/personality.js';
import { envelope, envelopeTags } from './envelope.js';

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
  | { readonly kind: 'xml'; readonly content: Iterable<string | Buffer> }
  | { readonly kind: 'warned'; readonly warnings: readonly NetconfError[] }
  | { readonly kind: 'ok'; readonly afterwards: () => void };

export function replyMessage(
  request: XmlElement,
  reply: Reply | undefined,
  schema: Schema,
): OutgoingMessage {
  if (reply?.kind === 'text') {
    const { namespace, text } = reply;
    return envelope(request, [{ name: 'data', namespace, text }]);
  }
  const [start, end] = envelopeTags(request);
  if (reply?.kind === 'data') {
    const data = reply.namespace === BASE ? '<data>' : `<data xmlns="${reply.namespace}">`;
    return around(start + data, writeDataBytes(reply.root, schema, reply.options), `</data>${end}`);
  }
  if (reply?.kind === 'xml') return around(start, reply.content, end);
  if (reply?.kind === 'output' && !isEmpty(reply.content)) {
    return around(start, writeDataBytes(reply.content, schema), end);
  }
  return `${start}<ok/>${end}`;
}

export interface ErrorShape extends Pick<ErrorHabits, 'prefixes'> {
  /** The operation that was refused, which the path of an error in its input starts from. */
  readonly invocation?: Invocation | undefined;
  /** Warnings are followed by `<ok/>`. */
  readonly severity?: 'error' | 'warning';
  /** An element to put the errors in, as Junos does. */
  readonly within?: Pick<XmlNode, 'name' | 'namespace'> | undefined;
}

export function errorMessage(
  request: XmlElement | undefined,
  errors: readonly NetconfError[],
  schema: Schema,
  shape: ErrorShape = {},
): string {
  const children = errors.map((error) => errorNode(error, schema, shape));
  if (shape.severity === 'warning') children.push({ name: 'ok' });
  return envelope(request, shape.within ? [{ ...shape.within, children }] : children);
}

export function* around(
  start: string,
  body: Iterable<string | Buffer>,
  end: string,
): Iterable<string | Buffer> {
  yield start;
  yield* body;
  yield end;
}

/** RFC 6241 4.3. */
function errorNode(
  error: NetconfError,
  schema: Schema,
  { invocation, severity = 'error', prefixes }: ErrorShape,
): XmlNode {
  const { tag, message, details } = error;
  const { type = 'application', appTag, info = [] } = details;
  const path = errorPath(error, schema, invocation);
  const valued = (value: string | Path) =>
    typeof value === 'string'
      ? { text: shortened(value, LONGEST_ECHO) }
      : pathToXPath(withoutHugeKeys(value), schema);
  const language = { name: 'lang', prefix: 'xml', namespace: XML_NAMESPACE, value: 'en' };
  const children: XmlNode[] = [
    { name: 'error-type', text: type },
    { name: 'error-tag', text: tag },
    { name: 'error-severity', text: severity },
  ];
  if (appTag !== undefined) children.push({ name: 'error-app-tag', text: appTag });
  if (path) children.push({ name: 'error-path', ...pathToXPath(path, schema) });
  children.push({
    name: 'error-message',
    attributes: [language],
    ...valued((prefixes?.[tag] ?? '') + message),
  });
  if (info.length > 0) {
    const told = ({ name, namespace, value, children: inner }: ErrorInfo): XmlNode => ({
      ...{ name, namespace },
      ...(inner ? { children: inner.map(told) } : valued(value)),
    });
    children.push({ name: 'error-info', children: info.map(told) });
  }
  return { name: 'rpc-error', children };
}

/**
 * The path of an error in the request itself starts at `<rpc>` (RFC 6241 4.3, RFC 8341 3.4.4), and
 * for an action at the root of the data.
 */
function errorPath(
  error: NetconfError,
  schema: Schema,
  invocation: Invocation | undefined,
): readonly (PathStep | ElementStep)[] | undefined {
  const path = error.details.path && withoutHugeKeys(error.details.path);
  const isInRequest = error instanceof OperationDenied || (path && isInInput(path));
  if (!invocation || !isInRequest) return path;
  const { operation, at } = invocation;
  const rpc = { name: 'rpc', module: schema.moduleInNamespace.get(BASE) ?? operation.module };
  const above = withoutHugeKeys(at);
  if (above !== at) return above;
  return [...(at.length > 0 ? at : [rpc]), operation, ...(path ?? [])];
}
