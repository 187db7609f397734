import { CAPABILITIES } from '../netconf/capabilities.js';

export {
  BASE,
  HISTORY,
  NAMED_TRANSACTIONS,
  NOTIFICATION,
  TRANSACTIONS,
} from '../netconf/namespaces.js';

export const BASE_1_0 = CAPABILITIES['base:1.0'];
export const BASE_1_1 = CAPABILITIES['base:1.1'];
export const WITH_DEFAULTS = 'urn:ietf:params:xml:ns:yang:ietf-netconf-with-defaults';

export const NETCONF_PORT = 830;
