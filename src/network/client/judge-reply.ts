import { ConnectionError, RpcError, type RpcErrorDetails } from './errors.js';
import { errorsIn, isComplaint } from './reply-errors.js';
import { isBareOk, type Reply } from './reply.js';

/** The operations that have no output, so that their reply must say yes or no. */
const YES_OR_NO = new Set([
  ...['edit-config', 'edit-data', 'copy-config', 'delete-config', 'lock', 'unlock', 'validate'],
  ...['commit', 'cancel-commit', 'discard-changes', 'kill-session', 'create-subscription'],
  ...['start-transaction', 'prepare-transaction', 'commit-transaction', 'abort-transaction'],
  ...['commit-prepared', 'abort-prepared'],
]);

const FIRST_TAG = /^(?:\s|<!--[^]*?-->)*<(?:[\w.-]+:)?([\w.-]+)/;

/** The name of the operation in a request's XML. */
export function operationIn(request: string): string {
  return FIRST_TAG.exec(request)?.[1] ?? '';
}

/** Throws unless the reply is a success, and gives its warnings. */
export function judgeReply(operation: string, reply: Reply): RpcErrorDetails[] {
  if (isBareOk(reply)) return [];
  const isYesOrNo = YES_OR_NO.has(operation);
  const all = isYesOrNo ? errorsIn(reply.element, false) : reply.errors;
  const errors = all.filter(({ severity }) => severity !== 'warning');
  if (errors.length > 0) {
    throw new RpcError(
      errors,
      all.filter((it) => !errors.includes(it)),
    );
  }
  if (!isYesOrNo || reply.isOk) return all;
  // A server that has warnings sends them in place of <ok/> (RFC 6241 4.4).
  if (all.length > 0 && Array.from(reply.element.children).every(isComplaint)) return all;
  const found = reply.output.map(({ name }) => `<${name}>`).join(', ') || 'nothing';
  const message = `the server answered <${operation}> with ${found}, and neither <ok/> nor an error`;
  throw new ConnectionError('protocol', message);
}
