import { createConnection, type Socket } from 'node:net';
import type { Client as SshClient, ClientChannel } from 'ssh2';
import { SOCKET_OPTIONS, sshWriter, type ByteLink } from '../../protocols/transport/index.js';
import { formatAddress, type Address } from '../../base/index.js';
import { ConnectionError } from './errors.js';
import { logIn } from './log-in.js';
import type { Route } from './route.js';

/** Who answered. */
export interface ServerIdentity {
  /** The IP address and port that the connection reached; behind a jump host, the name. */
  readonly address: Address;
  /** As `TYPE BASE64`. Over TLS it is `tls-sha256` and the digest of the server's public key. */
  readonly hostKey: string;
}

export interface SshLink {
  readonly link: ByteLink;
  readonly server: ServerIdentity;
}

function linkOf(channel: ClientChannel, client: SshClient, socket: Socket): ByteLink {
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

function forward(jumpHost: SshClient, to: Address): Promise<ClientChannel> {
  return new Promise((resolve, reject) => {
    jumpHost.forwardOut('127.0.0.1', 0, to.host, to.port, (error, channel) => {
      const message = `the jump host cannot reach ${formatAddress(to)}: ${error?.message ?? ''}`;
      if (error) reject(new ConnectionError('unreachable', message));
      else resolve(channel);
    });
  });
}

function startNetconf(client: SshClient, socket: Socket, at: Address): Promise<ByteLink> {
  return new Promise((resolve, reject) => {
    client.subsys('netconf', (error, channel) => {
      const message = `${formatAddress(at)} did not start the netconf subsystem`;
      if (error) reject(new ConnectionError(socket.destroyed ? 'closed' : 'protocol', message));
      else resolve(linkOf(channel, client, socket));
    });
  });
}

/** Logs in and starts the netconf subsystem. `signal` cuts the connection, also afterwards. */
export async function openSsh({ jumps, device }: Route, signal: AbortSignal): Promise<SshLink> {
  const first = jumps[0] ?? device;
  const rest = [...jumps, device].slice(1);
  let socket!: Socket;
  let login = await logIn(first, () => {
    return (socket = createConnection({ ...first.address, ...SOCKET_OPTIONS, signal }));
  });
  for (const hop of rest) {
    const channel = await forward(login.client, hop.address);
    login = await logIn(hop, () => channel);
  }
  const reached = rest.length === 0 ? socket.remoteAddress : undefined;
  const address = { host: reached ?? device.address.host, port: device.address.port };
  const link = await startNetconf(login.client, socket, device.address);
  return { link, server: { address, hostKey: login.hostKey } };
}
