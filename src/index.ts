// The public API. docs/library.md is its manual.
// The declarations use ErrorOptions, which a project with an older target does not have.
/// <reference lib="es2022.error" preserve="true" />
export type { DeviceStatus, ServedDevice, Server } from './server/server.js';
export type {
  DeviceSettings,
  Limits,
  ModelSettings,
  Settings,
  UserSettings,
} from './server/settings.js';
export { loadModels, startServer, type Models, type ServerOptions } from './server/start-server.js';
export type { Fault } from './device/faults.js';
export type { OvsInterface, OvsSettings } from './plugins/ovs/ovs-settings.js';
export type { ScriptedReply } from './protocols/netconf/personality/personality.js';
export type { ReceivedRequest } from './protocols/netconf/request-log.js';

export type { Client } from './network/client/client.js';
export { connect, type ConnectOptions } from './network/client/connect.js';
export {
  ClientError,
  ConnectionError,
  RpcError,
  type RpcErrorDetails,
} from './network/client/errors.js';
export type { Notification } from './network/client/notification.js';
export type { Reply } from './network/client/reply.js';
export type { Datastore, Filter } from './network/client/requests.js';

export { apply, type ApplyOptions, type ApplyResult } from './network/coordinator/apply.js';
export { diff, type DiffOptions, type Drift } from './network/coordinator/diff.js';
export type { RunSummary } from './network/coordinator/journal/run-entry.js';
export { listRuns, readRun } from './network/coordinator/runs.js';
export { undo, type UndoOptions } from './network/coordinator/undo.js';
export {
  deviceTransactions,
  previewRollback,
  type DeviceTransaction,
} from './network/device-history.js';
export type { Plan, PlanDevice, PlanEdit } from './network/plan/plan.js';
export { readPlan } from './network/plan/read-plan.js';
export { recover, type RecoverOptions } from './network/coordinator/recover.js';
export type { DeviceResult, Recovery, RunEvent, RunResult } from './network/coordinator/results.js';

export type {
  PlanHost,
  PlanLink,
  PlanLsp,
  PlanPseudowire,
  PlanVrf,
} from './network/services/plan/service-plan.js';
export { trace, type TraceOptions } from './network/services/trace/trace.js';
export type {
  LinkLoad,
  ServiceTrace,
  TraceHop,
  TraceProblem,
  TraceResult,
} from './network/services/trace/results.js';

export * from './device/plugin/api.js';

export type { ErrorTag } from './data/refusal.js';
export { StoreError } from './storage/store.js';
export { InputError, type Diagnostic } from './base/text/input-error.js';
export type { Log } from './base/util/log.js';
