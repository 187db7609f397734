// The operator's side: client, plans, runs, services and console. Other parts import it from here.
export type { Client } from './client/client.js';
export { connect, type ConnectOptions } from './client/connect.js';
export { ClientError, ConnectionError } from './client/errors.js';
export { formatXml } from './client/format-xml.js';
export { HISTORY, NETCONF_PORT } from './client/protocol.js';
export type { Reply } from './client/reply.js';
export {
  element,
  leaf,
  type Datastore,
  type Filter,
  type ReadParameters,
} from './client/requests.js';
export { hostSettings } from './client/ssh-config.js';
export { fetchAllSchemas, fullHello, readEverything } from './clone/read-device.js';
export { startConsole, type ConsoleOptions } from './console/start-console.js';
export type { DeviceTarget } from './console/watched-device.js';
export type { ApplyOptions } from './coordinator/apply.js';
export type { Drift } from './coordinator/diff.js';
export type { RunSummary } from './coordinator/journal/run-entry.js';
export type {
  DevicePromise,
  DeviceResult,
  Recovery,
  RunEvent,
  RunResult,
  RunStatus,
} from './coordinator/results.js';
export type { DeviceTransaction } from './device-history.js';
export { readPassword, secretsOf, withTlsFiles, type Secrets } from './plan/credentials.js';
export { addressesOf, nameOf, userOf, type Plan, type PlanDevice } from './plan/plan.js';
export { readPlan } from './plan/read-plan.js';
export { announcedModules } from './schemas/announced-modules.js';
export { DeviceSchemas, namespacesIn } from './schemas/device-schemas.js';
export { fileNameOf, type ModuleId } from './schemas/get-schema.js';
export { formatBandwidth } from './services/plan/bandwidth.js';
export { firstAddress, formatIp, formatPrefix, prefixOf } from './services/plan/ip-prefix.js';
export { formatPort, type PlanHost, type Port } from './services/plan/service-plan.js';
export { Topology } from './services/topology.js';
export {
  isBroken,
  type ServiceTrace,
  type TraceHop,
  type TraceResult,
} from './services/trace/results.js';
export { serviceTitle } from './services/trace/service-title.js';
export { readViews, VIEWS } from './show/read-views.js';
export { showPath } from './show/show-path.js';
export { headingsOf, spoken, type ShownTable } from './show/shown-table.js';
export { summaryOf, type Summary } from './show/summary.js';
export { watchPath, type Watched, type WatchedEdit, type WatchOptions } from './show/watch-path.js';
