import type { IncomingHttpHeaders } from 'node:http';
import { JsonError, XmlError, type Log } from '../../base/index.js';
import { NetconfError, refusalsIn } from '../../data/index.js';
import { type Device, NoAnswer } from '../../device/index.js';
import { documentAnswer, errorsPart } from './http/documents.js';
import { acceptedEncoding } from './http/media-types.js';
import { RestconfError, statusOf } from './http/restconf-error.js';
import { type Answer, RESTCONF } from './resource.js';

function refusalsFor(thrown: unknown, log: Log): readonly NetconfError[] {
  const refusals = refusalsIn(thrown);
  if (refusals) return refusals;
  if (thrown instanceof XmlError || thrown instanceof JsonError) {
    const place = thrown.line === undefined ? '' : `line ${thrown.line}: `;
    const tag = thrown.reason === 'too-big' ? 'too-big' : 'malformed-message';
    return [new NetconfError(tag, place + thrown.message, { type: 'rpc' })];
  }
  log.error('a request failed inside the server', {
    stack: thrown instanceof Error ? thrown.stack : String(thrown),
  });
  return [
    new NetconfError('operation-failed', "an internal error; the server's log has the cause"),
  ];
}

/** Whatever was thrown as the errors of RFC 8040 7.1. Undefined if there must be no answer. */
export function errorAnswer(
  thrown: unknown,
  headers: IncomingHttpHeaders,
  { schema, log }: Device,
): Answer | undefined {
  if (thrown instanceof NoAnswer) return undefined;
  const errors = refusalsFor(thrown, log);
  const first = errors[0] as NetconfError;
  const encoding = acceptedEncoding(headers.accept, headers['content-type']) ?? 'json';
  const answer = documentAnswer(
    statusOf(first),
    { ...errorsPart(errors, schema), module: RESTCONF },
    encoding,
  );
  return {
    ...answer,
    headers: { ...answer.headers, ...(first instanceof RestconfError && first.headers) },
  };
}
