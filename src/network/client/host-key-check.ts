import { homedir } from 'node:os';
import { join } from 'node:path';
import { blobOf, fingerprintOf, keyTypeOf } from '../../protocols/transport/index.js';
import { formatAddress, type Address } from '../../base/index.js';
import { ConnectionError } from './errors.js';
import { addKnownKey, knownKeys, knownName } from './known-hosts.js';

export interface HostKeyOptions {
  /** The server's key as `TYPE BASE64`. If given, no other is accepted and no file is read. */
  readonly hostKey?: string;
  /** `~/.ssh/known_hosts` by default. */
  readonly knownHosts?: string;
  /** Adds the key of a host that is not in the file. A changed key is always refused. */
  readonly acceptNewHostKeys?: boolean;
}

export interface HostKeyCheck {
  /** The key types to ask for first, since a server may have keys of several. */
  readonly knownTypes: readonly string[];
  /** Throws a `ConnectionError` unless `key` is the server's. */
  verify(key: Buffer): void;
}

function refusal(address: Address, key: Buffer, problem: string): ConnectionError {
  const subject = `the host key of ${formatAddress(address)} (${fingerprintOf(key)})`;
  return new ConnectionError('host-key', `${subject} ${problem}`);
}

function checkAgainstKey(address: Address, expected: Buffer): HostKeyCheck {
  return {
    knownTypes: [keyTypeOf(expected)],
    verify(key) {
      if (key.equals(expected)) return;
      throw refusal(address, key, `is not the expected ${fingerprintOf(expected)}`);
    },
  };
}

function checkAgainstFile(address: Address, file: string, acceptsNew: boolean): HostKeyCheck {
  const name = knownName(address);
  const forPort = knownKeys(file, name);
  // Like OpenSSH, fall back on what is known of the host without its port.
  const forHost = knownKeys(file, address.host.toLowerCase());
  const listed = forPort.filter(({ isRevoked }) => !isRevoked);
  const trusted = listed.length > 0 ? listed : forHost;
  return {
    knownTypes: trusted.map(({ key }) => keyTypeOf(key)),
    verify(key) {
      const revoked = [...forPort, ...forHost].find((it) => it.isRevoked && it.key.equals(key));
      if (revoked) throw refusal(address, key, `is revoked in ${file}:${revoked.line}`);
      if (trusted.some((known) => known.key.equals(key))) return;
      if (listed[0]) {
        const remedy = 'if the device really has a new key, remove that line';
        throw refusal(address, key, `differs from ${file}:${listed[0].line}; ${remedy}`);
      }
      if (!acceptsNew) {
        const remedy = 'add it, or use acceptNewHostKeys (--accept-new-host-keys)';
        throw refusal(address, key, `is not in ${file}; ${remedy}`);
      }
      addKnownKey(file, name, key);
    },
  };
}

export function hostKeyCheck(address: Address, options: HostKeyOptions): HostKeyCheck {
  if (options.hostKey !== undefined) return checkAgainstKey(address, blobOf(options.hostKey));
  const file = options.knownHosts ?? join(homedir(), '.ssh', 'known_hosts');
  return checkAgainstFile(address, file, options.acceptNewHostKeys ?? false);
}
