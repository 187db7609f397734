import type { Command } from 'commander';
import {
  formatAddress,
  formatDiagnostic,
  messageOf,
  xmlBuilder,
  type Diagnostic,
  type Log,
} from '../../base/index.js';
import {
  createLog,
  DEFAULT_HOST,
  devicePlans,
  launch,
  loadWinston,
  rehearse,
  type Server,
} from '../../server/index.js';
import type { Schema } from '../../models/yang/index.js';
import { settingsFrom, type CommandSettings } from '../options/settings-from.js';
import { exposeGarbageCollector, optimiseSooner, withSmallHeap } from './v8-flags.js';
import { exitSoon, outliveStrayErrors, stopSignal } from './process-events.js';

function announce(
  { devices, httpPort }: Server,
  { http, host = DEFAULT_HOST }: CommandSettings,
  log: Log,
) {
  for (const device of devices) {
    void device.ready.then(() => {
      console.log(`listening on ${formatAddress(device)}`);
      const { name, tlsPort, restconfPort, snmpPort: port } = device;
      if (tlsPort !== undefined)
        log.info(`tls on ${formatAddress({ host: device.host, port: tlsPort })}`, { device: name });
      if (restconfPort !== undefined) {
        const address = formatAddress({ host: device.host, port: restconfPort });
        log.info(`restconf on https://${address}/restconf`, { device: name });
      }
      if (port !== undefined)
        log.info(`snmp on ${formatAddress({ host, port })}`, { device: name });
    });
  }
  if (httpPort === undefined) return;
  log.info(`http on ${formatAddress({ host: http?.host ?? host, port: httpPort })}`);
}

async function rereadFaults(command: Command, server: Server, log: Log): Promise<void> {
  try {
    const settings = await settingsFrom(command, (warning) => log.warn(formatDiagnostic(warning)));
    const plans = new Map(devicePlans(settings).map((plan) => [plan.name, plan]));
    for (const device of server.devices) {
      const plan = plans.get(device.name);
      await device.setFaults(plan?.faults ?? []);
      await device.setReplies(plan?.replies ?? []);
      await device.hideCapabilities(plan?.hideCapabilities ?? []);
    }
    log.info('read the faults and hidden capabilities again');
  } catch (error) {
    log.error(`cannot use the changed settings: ${messageOf(error)}`);
  }
}

/** Serves until SIGTERM or SIGINT. */
export async function runServer(command: Command): Promise<void> {
  const warnings: Diagnostic[] = [];
  const settings = await settingsFrom(command, (warning) => warnings.push(warning));
  const log = createLog(settings.log);
  for (const warning of warnings) log.warn(formatDiagnostic(warning));
  outliveStrayErrors(log, Boolean(settings.plugins?.length));
  exposeGarbageCollector();
  const stopped = stopSignal();
  try {
    const onStarted = (schema: Schema): void => {
      rehearse(schema).catch((error: unknown) => log.debug(`no warm-up: ${messageOf(error)}`));
    };
    const server = await launch({ ...settings, aroundReading: withSmallHeap, onStarted }, log);
    if (settings.config) process.on('SIGHUP', () => void rereadFaults(command, server, log));
    announce(server, settings, log);
    // A fleet's sessions come all at once, and need the cores that the compiler would take.
    if (server.devices.length === 1) optimiseSooner();
    // While the first client is still on its way.
    setImmediate(loadWinston);
    setImmediate(xmlBuilder);
    log.info(`stopping on ${await stopped}`);
    await server.close();
  } finally {
    exitSoon();
  }
}
