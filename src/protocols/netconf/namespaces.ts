export {
  BASE_NAMESPACE as BASE,
  COMPARE_NAMESPACE as COMPARE,
  HISTORY_NAMESPACE as HISTORY,
  INACTIVE_NAMESPACE as INACTIVE,
  NAMED_TRANSACTIONS_NAMESPACE as NAMED_TRANSACTIONS,
  NMDA_NAMESPACE as NMDA,
  NOTIFICATION_NAMESPACE as NOTIFICATION,
  ORIGIN_NAMESPACE as ORIGIN,
  TRANSACTIONS_NAMESPACE as TRANSACTIONS,
  WITH_DEFAULTS_NAMESPACE as WITH_DEFAULTS,
} from '../../data/index.js';

export const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
export const REQUESTS = 'urn:lockstep:requests';
export const PARTIAL_LOCK = 'urn:ietf:params:xml:ns:netconf:partial-lock:1.0';
