import { HeapGuard } from '../device/datastore/heap-guard.js';
import { ADMINISTRATOR } from '../device/access/administrator.js';
import { loadPlugin } from '../device/plugin/load-plugin.js';
import { formatDiagnostic, InputError, type Diagnostic } from '../base/text/input-error.js';
import { SharedLimits } from '../protocols/transport/shared-limits.js';
import type { Log } from '../base/util/log.js';
import type { Schema } from '../models/yang/schema.js';
import { openAccess } from './access/open-access.js';
import { Closers } from './closers.js';
import { checkFaults } from './fleet/check-faults.js';
import { DataFiles } from './fleet/data-files.js';
import { devicePlans } from './fleet/device-plans.js';
import { Fleet } from './fleet/fleet.js';
import type { DeviceSetup } from './fleet/running-device.js';
import { servedDevice } from './fleet/served-device.js';
import { loadModels } from './load-models.js';
import { openServerStorage } from './server-storage.js';
import type { Server } from './server.js';
import { DEFAULT_HOST, type Settings } from './settings.js';
import { withFields } from './with-fields.js';

export interface LaunchOptions extends Settings {
  readonly password?: string;
  readonly schema?: Schema;
}

/** Reads every file that the settings name, before anything is opened or written. */
async function readInputs(options: LaunchOptions, log: Log) {
  const warn = (warning: Diagnostic) => log.warn(formatDiagnostic(warning));
  const schema = options.schema ?? (await loadModels(options, warn));
  const files = new DataFiles(schema, warn);
  const setups = devicePlans(options).map((plan): DeviceSetup => {
    checkFaults(plan.faults, schema);
    const [init, state] = [files.configuration(plan.init), files.state(plan.state)];
    return { ...plan, init, state, log: withFields(log, { device: plan.name }) };
  });
  const timeoutMs = options.limits?.plugin?.timeoutMs;
  const plugins = [];
  for (const plugin of options.plugins ?? []) {
    plugins.push(typeof plugin === 'string' ? await loadPlugin(plugin, timeoutMs) : plugin);
  }
  return { schema, setups, plugins };
}

async function startHttp({ http, host = DEFAULT_HOST }: Settings, fleet: Fleet, log: Log) {
  if (http?.port === undefined) return undefined;
  const { listenHttp } = await import('./http/listen-http.js');
  return listenHttp(http.host ?? host, http.port, fleet.supervisors, log);
}

/** Checked settings in, running devices out. */
export async function launch(settings: LaunchOptions, log: Log): Promise<Server> {
  const { schema, setups, plugins } = await readInputs(settings, log);
  const { host = DEFAULT_HOST } = settings;
  const closers = new Closers();
  return closers.unlessFailing(async () => {
    const serverStorage = closers.keep(await openServerStorage(settings, setups.length, log));
    const access = await openAccess(settings, serverStorage, log);
    const transportLimits = new SharedLimits(settings.limits?.transport);
    const shared = {
      settings,
      host,
      schema,
      plugins,
      access,
      transportLimits,
      heap: new HeapGuard(settings.limits?.memory),
      storage: serverStorage.storage,
    };
    const fleet = closers.keep(new Fleet(shared, setups));
    const http = await startHttp(settings, fleet, log);
    if (http) closers.keep(http);
    await fleet.start();
    if (access.loginHint) log.info(access.loginHint);
    const [first, ...others] = fleet.supervisors.map((one) => servedDevice(one, shared));
    if (!first) throw new InputError('there is no device to serve; name at least one');
    return {
      devices: [first, ...others],
      host,
      get port() {
        return first.port;
      },
      connect: (options) => first.connect(options),
      user: ADMINISTRATOR,
      password: access.password,
      hostKey: access.publicHostKey,
      httpPort: http?.port,
      close: () => closers.close(),
      [Symbol.asyncDispose]: () => closers.close(),
    };
  });
}
