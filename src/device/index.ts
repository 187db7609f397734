// All that a protocol may import of the device. device.ts describes the interface.
export { ADMINISTRATOR } from './access/administrator.js';
export { isInInput, OperationDenied } from './access/policy.js';
export type { Capabilities } from './capabilities.js';
export type { DatastoreName } from './datastore/actor.js';
export type { PartialLock } from './datastore/commit/partial-locks.js';
export type { RunLabel } from './datastore/datastore.js';
export { invalidParameter, operationFailed } from './datastore/refusals.js';
export type * from './device.js';
export { STREAM } from './events/notifier.js';
export type { Notification, SubscriptionTerms } from './events/subscription.js';
export { type Fault, NoAnswer } from './faults.js';
export { DEFAULT_SESSION_LIMITS, type SessionLimits } from './limits.js';
export { nmdaDatastore, nmdaSelector } from './operations/nmda-parameters.js';
export { badElement, Parameters } from './operations/parameters.js';
export type { DefaultsMode, NmdaDatastore, Query, View } from './read/query.js';
export type { Selector, Selectors } from './read/selectors.js';
export { counter32 } from './state/own-state.js';
export { schemaFiles, YANG_FORMAT } from './state/schema-files.js';
