import {
  NetconfError,
  YANG_PUSH_NAMESPACE,
  type ErrorInfo,
  type ErrorTag,
} from '../../data/index.js';

export const SN = 'ietf-subscribed-notifications';
export const YP = 'ietf-yang-push';

/** The module and the error-tag of each reason (RFC 8640 7). */
const REASONS = {
  'encoding-unsupported': [SN, 'invalid-value'],
  'filter-unsupported': [SN, 'invalid-value'],
  'insufficient-resources': [SN, 'resource-denied'],
  'no-such-subscription': [SN, 'invalid-value'],
  'datastore-not-subscribable': [YP, 'invalid-value'],
  'no-such-subscription-resync': [YP, 'invalid-value'],
  'on-change-unsupported': [YP, 'operation-not-supported'],
  'on-change-sync-unsupported': [YP, 'operation-not-supported'],
  'period-unsupported': [YP, 'invalid-value'],
} satisfies Record<string, [string, ErrorTag]>;

export function refusal(
  reason: keyof typeof REASONS,
  message: string,
  info?: ErrorInfo[],
): NetconfError {
  const [module, tag] = REASONS[reason];
  return new NetconfError(tag, message, { appTag: `${module}:${reason}`, info });
}

const REASON_BY_PARAMETER = new Map<string, keyof typeof REASONS>([
  ['datastore', 'datastore-not-subscribable'],
  ['datastore-xpath-filter', 'filter-unsupported'],
  ['stream-xpath-filter', 'filter-unsupported'],
  ['encoding', 'encoding-unsupported'],
]);

/** Gives its reason to the refusal of a parameter that does not fit its type. */
export function withReason(error: NetconfError): NetconfError {
  const { tag, message, details } = error;
  const reason = REASON_BY_PARAMETER.get(details.path?.[0]?.schema.name ?? '');
  if (!reason || tag !== 'invalid-value') return error;
  return new NetconfError(tag, message, { ...details, ...refusal(reason, message).details });
}

/** Comes with the shortest period that would do (RFC 8641 4.4.1). */
export function periodTooShort(operation: string, shortest: number): NetconfError {
  const hints = {
    name: `${operation}-datastore-error-info`,
    namespace: YANG_PUSH_NAMESPACE,
    value: '',
    children: [{ name: 'period-hint', value: String(shortest) }],
  };
  return refusal('period-unsupported', `the period must be at least ${shortest} centiseconds`, [
    hints,
  ]);
}
