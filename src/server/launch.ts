import { ADMINISTRATOR, HeapGuard, loadPlugin } from '../device/hosting.js';
import { formatDiagnostic, InputError, withFields, type Log } from '../base/index.js';
import { UrlFolder } from '../protocols/netconf/index.js';
import { DEFAULT_TRANSPORT_LIMITS, SharedLimits } from '../protocols/transport/index.js';
import type { Schema } from '../models/yang/index.js';
import { openAccess } from './access/open-access.js';
import { Closers } from './closers.js';
import { Characters } from './fleet/characters.js';
import { checkFaults } from './fleet/check-faults.js';
import { DeviceModels } from './fleet/device-models.js';
import { devicePlans } from './fleet/device-plans.js';
import { Fleet } from './fleet/fleet.js';
import type { DeviceSetup } from './fleet/setup.js';
import { servedDevice } from './fleet/served-device.js';
import { openServerStorage, type ServerStorage } from './server-storage.js';
import type { Server } from './server.js';
import { DEFAULT_HOST, type Settings } from './settings.js';

export interface LaunchOptions extends Settings {
  readonly password?: string;
  readonly schema?: Schema;
  /** Wraps the compiling of the models and the reading of files, which come before the store. */
  readonly aroundReading?: <Result>(read: () => Promise<Result>) => Promise<Result>;
  /** Called with the first device's models once the devices have started. */
  readonly onStarted?: (schema: Schema) => void;
}

/** Reads every file that the settings name, before anything is opened or written. */
async function readInputs(options: LaunchOptions, log: Log) {
  const models = new DeviceModels(options, options.schema, {
    warn: (warning) => log.warn(formatDiagnostic(warning)),
    detail: (fault) => log.debug(formatDiagnostic(fault)),
    howToListAll: '--log-level debug lists them all',
  });
  const characters = new Characters(options.limits, (warning) =>
    log.warn(formatDiagnostic(warning)),
  );
  const setups: (DeviceSetup & { schema: Schema })[] = [];
  for (const plan of devicePlans(options)) {
    const { schema, files } = await models.of(plan.name, plan.ownModels);
    checkFaults(plan.faults, schema);
    const [init, state] = [files.configuration(plan.init), files.state(plan.state)];
    const character = await characters.of(plan);
    setups.push({
      ...plan,
      schema,
      init,
      state,
      character,
      log: withFields(log, { device: plan.name }),
    });
  }
  const timeoutMs = options.limits?.plugin?.timeoutMs;
  const plugins = [];
  for (const plugin of options.plugins ?? []) {
    plugins.push(typeof plugin === 'string' ? await loadPlugin(plugin, timeoutMs) : plugin);
  }
  const { messageBytes } = { ...DEFAULT_TRANSPORT_LIMITS, ...options.limits?.transport };
  const urlFolder =
    options.urlFolder === undefined ? undefined : new UrlFolder(options.urlFolder, messageBytes);
  return { setups, plugins, urlFolder };
}

async function startHttp({ http, host = DEFAULT_HOST }: Settings, fleet: Fleet, log: Log) {
  if (http?.port === undefined) return undefined;
  const { listenHttp } = await import('./http/listen-http.js');
  return listenHttp(http.host ?? host, http.port, fleet.supervisors, log);
}

async function openTlsIfUsed(
  { tls = {}, host = DEFAULT_HOST, restconf }: Settings,
  setups: readonly DeviceSetup[],
  storage: ServerStorage,
  log: Log,
) {
  const carriesNetconf = setups.some(
    ({ tlsPort, callHome }) =>
      tlsPort !== undefined || callHome.some(({ transport }) => transport === 'tls'),
  );
  if (!carriesNetconf && restconf?.port === undefined) return undefined;
  const { openTls } = await import('./access/open-tls.js');
  const hosts = new Set(setups.map((setup) => setup.host ?? host));
  const credentials = await openTls(tls, [...hosts], storage, log);
  if (!carriesNetconf || credentials.certToName.length > 0) return credentials;
  const { generatedClientCertificate } = await import('./access/generated-client-certificate.js');
  return { ...credentials, certToName: [await generatedClientCertificate(storage, log)] };
}

/** Checked settings in, running devices out. */
export async function launch(settings: LaunchOptions, log: Log): Promise<Server> {
  const read = () => readInputs(settings, log);
  const { setups, plugins, urlFolder } = await (settings.aroundReading?.(read) ?? read());
  const { host = DEFAULT_HOST } = settings;
  const closers = new Closers();
  return closers.unlessFailing(async () => {
    const serverStorage = closers.keep(await openServerStorage(settings, setups.length, log));
    const access = await openAccess(settings, serverStorage, log);
    const transportLimits = new SharedLimits(settings.limits?.transport);
    const shared = {
      settings,
      host,
      plugins,
      urlFolder,
      access,
      tls: await openTlsIfUsed(settings, setups, serverStorage, log),
      transportLimits,
      heap: new HeapGuard(settings.limits?.memory),
      storage: serverStorage.storage,
    };
    const fleet = closers.keep(new Fleet(shared, setups));
    const http = await startHttp(settings, fleet, log);
    if (http) closers.keep(http);
    await fleet.start();
    if (setups[0]) settings.onStarted?.(setups[0].schema);
    if (access.loginHint) log.info(access.loginHint);
    const [first, ...others] = setups.flatMap(({ schema }, index) => {
      const supervisor = fleet.supervisors[index];
      return supervisor ? servedDevice(supervisor, { ...shared, schema }) : [];
    });
    if (!first) throw new InputError('there is no device to serve; name at least one');
    return {
      devices: [first, ...others],
      host,
      get port() {
        return first.port;
      },
      get restconfPort() {
        return first.restconfPort;
      },
      connect: (options) => first.connect(options),
      user: ADMINISTRATOR,
      password: access.password,
      hostKey: access.publicHostKey,
      tlsCertificate: shared.tls?.cert,
      httpPort: http?.port,
      close: () => closers.close(),
      [Symbol.asyncDispose]: () => closers.close(),
    };
  });
}
