export const BASE_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
export const YANG_NAMESPACE = 'urn:ietf:params:xml:ns:yang:1';
export const INACTIVE_NAMESPACE = 'http://tail-f.com/ns/netconf/inactive/1.0';
export const DEFAULT_NAMESPACE = 'urn:ietf:params:xml:ns:netconf:default:1.0';
export const WITH_DEFAULTS_NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults';
export const ORIGIN_NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-origin';
export const NMDA_NAMESPACE = 'urn:ietf:params:xml:ns:yang:ietf-netconf-nmda';
