import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import {
  connect,
  ConnectionError,
  hostSettings,
  readPassword,
  withTlsFiles,
  type Client,
  type ConnectOptions,
} from '../network/index.js';
import {
  ADMINISTRATOR,
  DEFAULT_HOST,
  PASSWORD_FILE,
  PUBLIC_HOST_KEY_FILE,
  TLS_CERTIFICATE_FILE,
} from '../server/index.js';
import { readTextFile } from '../base/index.js';
import { UsageError } from './usage-error.js';
import { portToReach, settingsFrom, type CommandSettings } from './options/settings-from.js';

type Passed = 'user' | 'knownHosts' | 'acceptNewHostKeys' | 'allowOlderAlgorithms' | 'sshConfig';

interface Flags extends Pick<ConnectOptions, Passed> {
  readonly identity?: string;
  readonly timeout: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsCa?: string;
  readonly tlsServerName?: string;
  readonly tlsFingerprint?: string;
}

function optionsOf(command: Command, settings: CommandSettings): ConnectOptions {
  const { host = DEFAULT_HOST, password } = settings;
  const { user, identity, timeout, sshConfig = true, ...flags } = command.opts<Flags>();
  const { knownHosts, acceptNewHostKeys, allowOlderAlgorithms } = flags;
  const configured = hostSettings(host, sshConfig);
  return {
    ...{ host, password, knownHosts, acceptNewHostKeys, allowOlderAlgorithms, sshConfig },
    port: portToReach(command, {}) ?? configured.port ?? portToReach(command, settings),
    user: user ?? configured.user ?? ADMINISTRATOR,
    privateKey: identity === undefined ? undefined : readTextFile(identity),
    passphrase: process.env.LOCKSTEP_PASSPHRASE,
    timeoutMs: timeout * 1000,
    onWarning: (warning) => console.error(`warning: ${warning}`),
  };
}

/** Undefined unless the flags ask for TLS. */
function tlsOptionsOf(command: Command, settings: CommandSettings) {
  const { tlsCert: cert, tlsKey: key, tlsCa, ...flags } = command.opts<Flags>();
  const { tlsServerName: serverName, tlsFingerprint: fingerprint } = flags;
  if (cert === undefined) {
    if ((key ?? tlsCa ?? serverName ?? fingerprint) === undefined) return undefined;
    throw new UsageError("TLS needs the client's certificate; give it with --tls-cert");
  }
  const generated = join(settings.data, TLS_CERTIFICATE_FILE);
  const ca = tlsCa ?? (existsSync(generated) ? generated : undefined);
  return {
    port: portToReach(command, { port: settings.tls?.port }),
    tls: withTlsFiles({ cert, key, ca, serverName, fingerprint }, (file) => readTextFile(file)),
  };
}

function connectIfAble(options: ConnectOptions, data: string): Promise<Client> {
  const [configuredKey] = hostSettings(options.host, options.sshConfig).identityFiles;
  if (options.password ?? options.privateKey ?? configuredKey ?? process.env.SSH_AUTH_SOCK)
    return connect(options);
  throw new ConnectionError(
    'login',
    `${data} has no password for ${options.user ?? ADMINISTRATOR} at ${options.host}; set LOCKSTEP_PASSWORD, or give --identity or the server's --data folder`,
  );
}

/** Undefined if it is not the folder's own server that answers; no other is told its password. */
async function connectLocally(options: ConnectOptions, data: string): Promise<Client | undefined> {
  const [keyFile, passwordFile] = [join(data, PUBLIC_HOST_KEY_FILE), join(data, PASSWORD_FILE)];
  if (!existsSync(keyFile)) return undefined;
  const hasPassword = options.user === ADMINISTRATOR && existsSync(passwordFile);
  const password = options.password ?? (hasPassword ? readPassword(passwordFile) : undefined);
  try {
    return await connectIfAble({ ...options, password, hostKey: readTextFile(keyFile) }, data);
  } catch (error) {
    if (error instanceof ConnectionError && error.reason === 'host-key') return undefined;
    throw error;
  }
}

export async function connectToDevice(command: Command): Promise<Client> {
  const settings = await settingsFrom(command);
  const options = optionsOf(command, settings);
  const overTls = tlsOptionsOf(command, settings);
  if (overTls) return connect({ ...options, ...overTls });
  return (await connectLocally(options, settings.data)) ?? connectIfAble(options, settings.data);
}
