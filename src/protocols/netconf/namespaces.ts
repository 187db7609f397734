export {
  BASE_NAMESPACE as BASE,
  INACTIVE_NAMESPACE as INACTIVE,
  NMDA_NAMESPACE as NMDA,
  ORIGIN_NAMESPACE as ORIGIN,
  WITH_DEFAULTS_NAMESPACE as WITH_DEFAULTS,
} from '../../data/namespaces.js';

export const NOTIFICATION = 'urn:ietf:params:xml:ns:netconf:notification:1.0';
export const MONITORING = 'urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring';
export const COMPARE = 'urn:ietf:params:xml:ns:yang:ietf-nmda-compare';
export const PRIVATE_CANDIDATE = 'urn:ietf:params:xml:ns:yang:ietf-netconf-private-candidate';
export const TRANSACTIONS = 'http://tail-f.com/ns/netconf/transactions/1.0';
export const NAMED_TRANSACTIONS = 'urn:lockstep:transactions';
export const HISTORY = 'urn:lockstep:history';
