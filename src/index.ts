// The public API. docs/library.md is its manual.
export type { DeviceStatus, ServedDevice, Server } from './server/server.js';
export type {
  DeviceSettings,
  Limits,
  ModelSettings,
  Settings,
  UserSettings,
} from './server/settings.js';
export { loadModels, startServer, type Models, type ServerOptions } from './server/start-server.js';
export type { Fault } from './netconf/faults.js';

export type { Client } from './client/client.js';
export { connect, type ConnectOptions } from './client/connect.js';
export { ClientError, ConnectionError, RpcError, type RpcErrorDetails } from './client/errors.js';
export type { Notification } from './client/notification.js';
export type { Reply } from './client/reply.js';
export type { Datastore, Filter } from './client/requests.js';

export { apply, type ApplyOptions, type ApplyResult } from './coordinator/apply.js';
export type { Plan, PlanDevice } from './coordinator/plan.js';
export { readPlan } from './coordinator/read-plan.js';
export { recover, type RecoverOptions } from './coordinator/recover.js';
export type { DeviceResult, Recovery, RunEvent, RunResult } from './coordinator/results.js';

export * from './plugin/api.js';

export type { ErrorTag } from './data/netconf-error.js';
export { StoreError } from './storage/store.js';
export { InputError, type Diagnostic } from './text/input-error.js';
export type { Log } from './work/log.js';
