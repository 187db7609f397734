import { createConnection, type Socket } from 'node:net';
import ssh2, { type Algorithms, type ClientChannel } from 'ssh2';
import { MODERN_ALGORITHMS } from '../../protocols/transport/ssh/algorithms.js';
import type { ByteLink } from '../../protocols/transport/framing/byte-link.js';
import { formatPublicKey } from '../../protocols/transport/ssh/public-key.js';
import { SOCKET_OPTIONS } from '../../protocols/transport/socket-options.js';
import { sshWriter } from '../../protocols/transport/ssh/ssh-writer.js';
import { formatAddress, type Address } from '../../base/text/address.js';
import { ConnectionError } from './errors.js';
import { hostKeyCheck, type HostKeyOptions } from './host-key-check.js';
import { loginMethods } from './login-methods.js';
import type { LoginOptions } from './login-options.js';

/** Who answered. */
export interface ServerIdentity {
  /** The IP address and port that the connection reached. */
  readonly address: Address;
  /** As `TYPE BASE64`. */
  readonly hostKey: string;
}

export interface SshLink {
  readonly link: ByteLink;
  readonly server: ServerIdentity;
}

type SshError = Error & { level?: string; code?: string };

function algorithmsFor(knownTypes: readonly string[]): Algorithms {
  const isKnown = (algorithm: string): number =>
    Number(knownTypes.includes(algorithm.startsWith('rsa-') ? 'ssh-rsa' : algorithm));
  const { kex, cipher, serverHostKey } = MODERN_ALGORITHMS;
  return {
    ...MODERN_ALGORITHMS,
    // Sound too, and all that some other servers offer.
    kex: [...kex, 'diffie-hellman-group-exchange-sha256'],
    cipher: [...cipher, 'chacha20-poly1305@openssh.com'],
    serverHostKey: serverHostKey.toSorted((a, b) => isKnown(b) - isKnown(a)),
  };
}

function explain(error: SshError, place: string, user: string): ConnectionError {
  if (error.level === 'client-authentication') {
    const message = `${place} refused the login as ${user}; check the user and the password or key`;
    return new ConnectionError('login', message, { cause: error });
  }
  const reason = error.level === 'handshake' ? 'protocol' : 'unreachable';
  const cause = error.code === 'ECONNREFUSED' ? 'nothing listens there' : error.message;
  return new ConnectionError(reason, `cannot connect to ${place}: ${cause}`, { cause: error });
}

function linkOf(channel: ClientChannel, client: ssh2.Client, socket: Socket): ByteLink {
  channel.stderr.resume();
  channel.on('error', () => socket.destroy());
  const end = (): void => {
    client.end();
    socket.destroySoon();
  };
  // ssh2 never finishes a write to a channel that the server has closed.
  channel.once('close', end);
  return {
    input: channel,
    write: sshWriter(channel, socket),
    end,
    destroy: () => socket.destroy(),
    closed: new Promise((resolve) => socket.once('close', () => resolve())),
  };
}

/** Logs in and starts the netconf subsystem. `signal` cuts the connection, also afterwards. */
export function openSsh(
  address: Address,
  options: LoginOptions & HostKeyOptions,
  signal: AbortSignal,
): Promise<SshLink> {
  const place = formatAddress(address);
  const authHandler = loginMethods(options);
  const check = hostKeyCheck(address, options);
  return new Promise((resolve, reject) => {
    const socket = createConnection({ ...address, ...SOCKET_OPTIONS, signal });
    const client = new ssh2.Client();
    let hostKey: string | undefined;
    const fail = (error: Error): void => {
      reject(error);
      socket.destroy();
    };
    const hostVerifier = (key: Buffer): boolean => {
      try {
        // The check is made again at each new exchange of keys.
        if (hostKey === undefined) check.verify(key);
        hostKey ??= formatPublicKey(key);
        return hostKey === formatPublicKey(key);
      } catch (error) {
        reject(error instanceof Error ? error : new Error(String(error)));
        return false;
      }
    };
    client.on('error', (error: SshError) => {
      // Without its agent, ssh2 goes on to the next way to log in.
      if (error.level !== 'agent') fail(explain(error, place, options.user));
    });
    client.on('close', () => {
      fail(new ConnectionError('closed', `${place} closed the connection; its log may say why`));
    });
    client.on('ready', () => {
      const reached = { host: socket.remoteAddress ?? address.host, port: address.port };
      client.subsys('netconf', (error, channel) => {
        if (error) {
          const reason = socket.destroyed ? 'closed' : 'protocol';
          fail(new ConnectionError(reason, `${place} did not start the netconf subsystem`));
        } else {
          const server = { address: reached, hostKey: hostKey ?? '' };
          resolve({ link: linkOf(channel, client, socket), server });
        }
      });
    });
    client.connect({
      sock: socket,
      username: options.user,
      authHandler,
      hostVerifier,
      readyTimeout: 0,
      algorithms: algorithmsFor(check.knownTypes),
    });
  });
}
