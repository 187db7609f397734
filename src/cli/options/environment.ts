import { delimiter } from 'node:path';
import { InvalidArgumentError } from 'commander';
import {
  LOG_FORMATS,
  LOG_LEVELS,
  MOST_DEVICES,
  type LogSettings,
  type Settings,
} from '../../server/index.js';
import { quoted } from '../../base/index.js';
import { oneOf, portNumber, wholeNumber } from './arguments.js';
import { UsageError } from '../usage-error.js';

/** What flags and variables can say, under commander's names for the flags. */
export interface Flags
  extends
    Pick<Settings, 'host' | 'port' | 'data' | 'memory' | 'store' | 'boot' | 'init' | 'state'>,
    Pick<Settings, 'yang' | 'mib' | 'path' | 'mpls' | 'like' | 'lenient' | 'exclude'> {
  readonly config?: string;
  readonly personality?: string;
  readonly devices?: number;
  readonly plugin?: readonly string[];
  readonly prune?: boolean;
  readonly tlsPort?: number;
  readonly tlsClientCa?: string;
  readonly restconfPort?: number;
  readonly snmpPort?: number;
  readonly snmpCommunity?: string;
  readonly httpPort?: number;
  readonly logLevel?: LogSettings['level'];
  readonly logFormat?: LogSettings['format'];
  readonly password?: string;
}

const text = (value: string): string => value;
const paths = (value: string): string[] => value.split(delimiter).filter(Boolean);
const yesOrNo = (value: string): boolean =>
  ['true', '1'].includes(oneOf(['true', 'false', '1', '0'])(value.toLowerCase()));

const PARSERS: { readonly [Name in keyof Flags]-?: (value: string) => Flags[Name] } = {
  config: text,
  host: text,
  port: portNumber,
  data: text,
  memory: yesOrNo,
  store: text,
  yang: paths,
  mib: paths,
  path: paths,
  mpls: yesOrNo,
  like: text,
  lenient: yesOrNo,
  exclude: paths,
  init: paths,
  state: paths,
  boot: oneOf(['running', 'startup']),
  devices: wholeNumber(1, MOST_DEVICES),
  personality: text,
  plugin: paths,
  prune: yesOrNo,
  tlsPort: portNumber,
  tlsClientCa: text,
  restconfPort: portNumber,
  snmpPort: portNumber,
  snmpCommunity: text,
  httpPort: portNumber,
  logLevel: oneOf(LOG_LEVELS),
  logFormat: oneOf(LOG_FORMATS),
  password: text,
};

/** LOCKSTEP_SNMP_PORT stands for --snmp-port, and so on. An empty variable counts as unset. */
export function flagsInEnvironment(environment: NodeJS.ProcessEnv): Flags {
  const flags = Object.entries(PARSERS).flatMap(([name, parse]) => {
    const variable = `LOCKSTEP_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
    const value = environment[variable];
    try {
      return value ? [[name, parse(value)]] : [];
    } catch (cause) {
      if (!(cause instanceof InvalidArgumentError)) throw cause;
      throw new UsageError(`${variable} cannot be ${quoted(value ?? '')}. ${cause.message}`);
    }
  });
  return Object.fromEntries(flags) as Flags;
}
