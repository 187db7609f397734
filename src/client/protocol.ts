export const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
export const BASE_1_0 = 'urn:ietf:params:netconf:base:1.0';
export const BASE_1_1 = 'urn:ietf:params:netconf:base:1.1';
export const NOTIFICATIONS = 'urn:ietf:params:xml:ns:netconf:notification:1.0';
export const WITH_DEFAULTS = 'urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults';

/** Each of these is both a namespace and a capability. */
export const TRANSACTIONS = 'http://tail-f.com/ns/netconf/transactions/1.0';
export const NAMED_TRANSACTIONS = 'urn:lockstep:transactions';

export const HISTORY = 'urn:lockstep:history';

export const NETCONF_PORT = 830;
