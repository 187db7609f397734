import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import type { Command } from 'commander';
import {
  DEFAULT_DATA_FOLDER,
  DEFAULT_PORT,
  deviceList,
  readSettings,
  type Settings,
} from '../../server/index.js';
import type { Diagnostic } from '../../base/index.js';
import { flagsInEnvironment, type Flags } from './environment.js';
import { printWarning } from './model-options.js';
import { UsageError } from '../usage-error.js';

export interface CommandSettings extends Settings {
  readonly data: string;
  readonly password?: string;
  readonly cacheFolder?: string;
  /** The settings file. */
  readonly config?: string;
}

function typedFlags(command: Command): Flags {
  const isTyped = ([name]: [string, unknown]) => command.getOptionValueSource(name) === 'cli';
  return Object.fromEntries(Object.entries(command.opts()).filter(isTyped));
}

function given<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(
    Object.entries(values).filter(([, value]) => value !== undefined),
  ) as Partial<T>;
}

function overridden(settings: CommandSettings, flags: Flags): CommandSettings {
  const { devices, plugin, snmpPort, snmpCommunity, httpPort, logLevel, logFormat, ...rest } =
    flags;
  const { tlsPort, tlsClientCa, restconfPort, ...plain } = rest;
  if (flags.memory && flags.store !== undefined) {
    throw new UsageError('LOCKSTEP_MEMORY and LOCKSTEP_STORE exclude each other; unset one');
  }
  const choosesStore = flags.memory === true || (flags.store ?? flags.data) !== undefined;
  const named = typeof settings.devices === 'object' ? settings.devices : [];
  const communities = snmpCommunity === undefined ? undefined : [snmpCommunity];
  return {
    ...settings,
    ...(choosesStore && { memory: false, store: undefined }),
    ...plain,
    ...given({ plugins: plugin, devices: devices && deviceList(devices, named) }),
    tls: { ...settings.tls, ...given({ port: tlsPort, clientCa: tlsClientCa }) },
    restconf: { ...settings.restconf, ...given({ port: restconfPort }) },
    snmp: { ...settings.snmp, ...given({ port: snmpPort, communities }) },
    http: { ...settings.http, ...given({ port: httpPort }) },
    log: { ...settings.log, ...given({ level: logLevel, format: logFormat }) },
  };
}

/** The port that a client command means: the one it is told, or else the first device's. */
export function portToReach(command: Command, { port, devices }: Settings): number | undefined {
  const told = typedFlags(command).port ?? flagsInEnvironment(process.env).port;
  return told ?? (typeof devices === 'object' ? devices[0]?.port : undefined) ?? port;
}

/** As the XDG Base Directory Specification has it. A container's user may have no home. */
function cacheFolder({ XDG_CACHE_HOME: given = '' }: NodeJS.ProcessEnv): string | undefined {
  try {
    return join(isAbsolute(given) ? given : join(homedir(), '.cache'), 'lockstep');
  } catch {
    return undefined;
  }
}

/** Flags win over LOCKSTEP_* variables, which win over the settings file. */
export async function settingsFrom(
  command: Command,
  warn: (warning: Diagnostic) => void = printWarning,
): Promise<CommandSettings> {
  const [variables, flags] = [flagsInEnvironment(process.env), typedFlags(command)];
  const file = flags.config ?? variables.config;
  const inFile = file === undefined ? {} : await readSettings(file, warn);
  return [variables, flags].reduce(overridden, {
    data: DEFAULT_DATA_FOLDER,
    port: DEFAULT_PORT,
    cacheFolder: cacheFolder(process.env),
    ...inFile,
  });
}
