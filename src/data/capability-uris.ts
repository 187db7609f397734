// The capabilities that a device may offer, for servers and clients alike.
import {
  HISTORY_NAMESPACE as HISTORY,
  INACTIVE_NAMESPACE as INACTIVE,
  NAMED_TRANSACTIONS_NAMESPACE as NAMED_TRANSACTIONS,
  RUNS_NAMESPACE as RUNS,
  TRANSACTIONS_NAMESPACE as TRANSACTIONS,
} from './namespaces.js';

const IETF = 'urn:ietf:params:netconf:capability';

export const CAPABILITIES = {
  'base:1.0': 'urn:ietf:params:netconf:base:1.0',
  'base:1.1': 'urn:ietf:params:netconf:base:1.1',
  'writable-running': `${IETF}:writable-running:1.0`,
  candidate: `${IETF}:candidate:1.0`,
  'confirmed-commit': `${IETF}:confirmed-commit:1.1`,
  'confirmed-commit:1.0': `${IETF}:confirmed-commit:1.0`,
  'rollback-on-error': `${IETF}:rollback-on-error:1.0`,
  validate: `${IETF}:validate:1.1`,
  'validate:1.0': `${IETF}:validate:1.0`,
  startup: `${IETF}:startup:1.0`,
  url: `${IETF}:url:1.0`,
  'partial-lock': `${IETF}:partial-lock:1.0`,
  xpath: `${IETF}:xpath:1.0`,
  'with-defaults': `${IETF}:with-defaults:1.0`,
  'with-operational-defaults': `${IETF}:with-operational-defaults:1.0`,
  notification: `${IETF}:notification:1.0`,
  interleave: `${IETF}:interleave:1.0`,
  'yang-library': `${IETF}:yang-library:1.1`,
  'yang-library:1.0': `${IETF}:yang-library:1.0`,
  'private-candidate': `${IETF}:private-candidate:1.0`,
  transactions: TRANSACTIONS,
  inactive: INACTIVE,
  'named-transactions': NAMED_TRANSACTIONS,
  history: HISTORY,
  runs: RUNS,
} as const;

export type Capability = keyof typeof CAPABILITIES;

export const CAPABILITY_NAMES = Object.keys(CAPABILITIES) as Capability[];
