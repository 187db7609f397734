import { UnknownResource } from '../../../codec/index.js';
import { NetconfError, type ErrorTag } from '../../../data/index.js';

/** A refusal whose status does not follow from its tag. */
export class RestconfError extends NetconfError {
  constructor(
    readonly status: number,
    tag: ErrorTag,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(tag, message, { type: 'protocol' });
  }
}

export const badRequest = (message: string) => new RestconfError(400, 'invalid-value', message);
export const notFound = (message: string) => new RestconfError(404, 'invalid-value', message);
export const preconditionFailed = (message: string, headers?: RestconfError['headers']) =>
  new RestconfError(412, 'operation-failed', message, headers);

/** RFC 8040 7. Data that breaks a rule is the client's fault, so `operation-failed` is not 500. */
const STATUSES: Partial<Record<ErrorTag, number>> = {
  'access-denied': 403,
  'in-use': 409,
  'lock-denied': 409,
  'resource-denied': 409,
  'data-exists': 409,
  'data-missing': 409,
  'operation-failed': 412,
  'too-big': 413,
  'rollback-failed': 500,
  'operation-not-supported': 501,
};

export function statusOf(error: NetconfError): number {
  if (error instanceof RestconfError) return error.status;
  if (error instanceof UnknownResource) return 404;
  const { path, appTag } = error.details;
  if (appTag === 'plugin-failed' || appTag === 'plugin-unavailable') return 500;
  const isAboutData = path !== undefined || appTag !== undefined;
  return error.tag === 'operation-failed' && !isAboutData ? 500 : (STATUSES[error.tag] ?? 400);
}
