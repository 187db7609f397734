import { CAPABILITIES } from '../../protocols/netconf/index.js';

export {
  BASE,
  HISTORY,
  NAMED_TRANSACTIONS,
  NOTIFICATION,
  TRANSACTIONS,
  WITH_DEFAULTS,
} from '../../protocols/netconf/index.js';

export const BASE_1_0 = CAPABILITIES['base:1.0'];
export const BASE_1_1 = CAPABILITIES['base:1.1'];

export const RUNS = 'urn:lockstep:runs';

export const NETCONF_PORT = 830;
export const NETCONF_TLS_PORT = 6513;
export const DEFAULT_USER = 'admin';
