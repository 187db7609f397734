// Finds the errors and warnings of a reply, wherever its maker has put them.
import { childNamed, childText, type XmlElement } from '../../base/index.js';
import { JUNOS_NAMESPACE } from '../../data/index.js';
import type { RpcErrorDetails } from './errors.js';
import { BASE } from './protocol.js';

function readRpcError(error: XmlElement): RpcErrorDetails {
  const info = Array.from(childNamed(error, 'error-info')?.children ?? []);
  return {
    type: childText(error, 'error-type') ?? '',
    tag: childText(error, 'error-tag') ?? '',
    severity: childText(error, 'error-severity') ?? 'error',
    appTag: childText(error, 'error-app-tag'),
    path: childText(error, 'error-path'),
    message: childText(error, 'error-message'),
    info: info.map(({ name, text }) => ({ name, value: text.trim() })),
  };
}

function readJunosError(error: XmlElement): RpcErrorDetails {
  const path = [childText(error, 'edit-path'), childText(error, 'statement')]
    .filter(Boolean)
    .join(' ');
  return {
    type: 'application',
    tag: 'operation-failed',
    severity: error.name,
    path: path || undefined,
    message: childText(error, 'message') ?? error.text.trim(),
    info: [],
  };
}

/** At the top of a reply, Junos may leave its namespace out. */
function isJunosError({ name, namespace }: XmlElement, isTop: boolean): boolean {
  const namespaces = isTop ? [JUNOS_NAMESPACE, BASE, ''] : [JUNOS_NAMESPACE];
  return namespaces.includes(namespace) && ['error', 'warning'].includes(name);
}

/** Whether a child of `<rpc-reply>` is an error or a warning, and so no part of the answer. */
export function isComplaint(element: XmlElement): boolean {
  return element.name === 'rpc-error' || isJunosError(element, true);
}

/** The output of an operation may hold data that merely shares the name. */
function readsAsAnError(element: XmlElement): boolean {
  const fields = ['error-severity', 'error-message'];
  return element.namespace === BASE || fields.some((name) => childNamed(element, name));
}

function errorsAt(element: XmlElement, isTop: boolean, hasOutput: boolean): RpcErrorDetails[] {
  if (isJunosError(element, isTop)) return [readJunosError(element)];
  if (element.name === 'rpc-error' && (isTop || !hasOutput || readsAsAnError(element))) {
    return [readRpcError(element)];
  }
  const isData = element.name === 'data' || element.namespace.startsWith('urn:lockstep:');
  if (isTop && isData) return [];
  return Array.from(element.children).flatMap((child) => errorsAt(child, false, hasOutput));
}

/** `hasOutput` is false for an operation whose only answer is yes or no. */
export function errorsIn(reply: XmlElement, hasOutput: boolean): RpcErrorDetails[] {
  return Array.from(reply.children).flatMap((child) => errorsAt(child, true, hasOutput));
}
