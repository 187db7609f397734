// The SSH logins that lead to a device: those of its jump hosts, and then its own.
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { InputError, parseAddress, type Address } from '../../base/index.js';
import type { HostKeyOptions } from './host-key-check.js';
import type { LoginOptions } from './login-options.js';
import { DEFAULT_USER, NETCONF_PORT } from './protocol.js';
import { hostSettings, type SshConfigChoice } from './ssh-config.js';

const SSH_PORT = 22;
const MOST_JUMPS = 8;
const USUAL_KEYS = ['id_ed25519', 'id_ecdsa', 'id_rsa'];

export interface RouteOptions extends Partial<LoginOptions>, HostKeyOptions {
  readonly host: string;
  /** 830 by default. */
  readonly port?: number;
  /** An OpenSSH client configuration, or true for `~/.ssh/config`. The options here win over it. */
  readonly sshConfig?: SshConfigChoice;
  /** Also offers SHA-1, CBC and DSA, for a device that has nothing better. */
  readonly allowOlderAlgorithms?: boolean;
  /** Is told of the server's warnings, and of characters that had to be replaced in its replies. */
  readonly onWarning?: (warning: string) => void;
}

export interface Hop extends LoginOptions, HostKeyOptions {
  readonly address: Address;
  readonly allowOlderAlgorithms?: boolean | undefined;
}

export interface Route {
  readonly jumps: readonly Hop[];
  readonly device: Hop;
}

/** As in OpenSSH, only the first jump host may have jump hosts of its own. */
function jumpHops(jumps: readonly string[], options: RouteOptions, seen: string[] = []): Hop[] {
  return jumps.flatMap((jump, index) => {
    const [, user, place = ''] = /^(?:ssh:\/\/)?(?:(.*)@)?(.*)$/.exec(jump) ?? [];
    const settings = hostSettings(parseAddress(place, SSH_PORT).host, options.sshConfig);
    const { host, port } = parseAddress(place, settings.port ?? SSH_PORT);
    if (seen.length > MOST_JUMPS) {
      throw new InputError(`the ProxyJump of ${options.host} goes in a circle: ${seen.join(', ')}`);
    }
    // `Host *` may name a jump host, which is then not its own.
    const own = index === 0 ? settings.jumps.filter((it) => it !== jump) : [];
    const usualKeys = USUAL_KEYS.map((name) => join(homedir(), '.ssh', name));
    // The device's password is not for the jump host to see.
    const hop: Hop = {
      address: { host: settings.hostName ?? host, port },
      user: user ?? settings.user ?? userInfo().username,
      identityFiles: settings.identityFiles.length > 0 ? settings.identityFiles : usualKeys,
      privateKey: options.privateKey,
      passphrase: options.passphrase,
      agent: options.agent ?? process.env.SSH_AUTH_SOCK,
      knownHosts: options.knownHosts ?? settings.knownHosts,
      acceptNewHostKeys: options.acceptNewHostKeys,
    };
    return [...jumpHops(own, options, [...seen, jump]), hop];
  });
}

export function routeTo(options: RouteOptions): Route {
  const { host, port, user, password, privateKey, knownHosts } = options;
  const settings = hostSettings(host, options.sshConfig);
  if (settings.hasProxyCommand && settings.jumps.length === 0) {
    options.onWarning?.(`the ProxyCommand of ${host} is not run; write a ProxyJump in its place`);
  }
  // Routers allow few attempts, so a secret that was given is the only one tried.
  const hasSecret = password !== undefined || privateKey !== undefined;
  const device = {
    ...options,
    address: { host: settings.hostName ?? host, port: port ?? settings.port ?? NETCONF_PORT },
    user: user ?? settings.user ?? DEFAULT_USER,
    identityFiles: options.identityFiles ?? (hasSecret ? [] : settings.identityFiles),
    knownHosts: knownHosts ?? settings.knownHosts,
  };
  return { jumps: jumpHops(settings.jumps, options), device };
}
