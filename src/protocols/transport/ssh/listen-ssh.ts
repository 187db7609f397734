import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { SILENT_LOG, type Log } from '../../../base/index.js';
import type { Authenticator } from '../auth/authenticator.js';
import { parseHostKey } from './host-key.js';
import type { MessageChannel, Peer } from '../framing/message-channel.js';
import { SharedLimits } from '../shared-limits.js';
import { SshConnection } from './ssh-connection.js';
import { SOCKET_OPTIONS } from '../socket-options.js';

export interface ListenOptions {
  readonly host: string;
  /** 0 picks a free port. */
  readonly port: number;
  /** A private key, as from `generateHostKey`. */
  readonly hostKey: string;
  readonly authenticator: Authenticator;
  /** Give every device of a server the same one. */
  readonly limits?: SharedLimits;
  readonly log?: Log;
  readonly onSession: (channel: MessageChannel, peer: Peer) => void;
}

export interface SshListener {
  readonly host: string;
  readonly port: number;
  /** Stops listening and cuts the connections that are left. */
  close(): Promise<void>;
}

/** Serves the netconf subsystem (RFC 6242). Rejects with Node's own error, such as EADDRINUSE. */
export async function listenSsh(options: ListenOptions): Promise<SshListener> {
  const { authenticator, onSession, limits = new SharedLimits(), log = SILENT_LOG } = options;
  const hostKey = parseHostKey(options.hostKey);
  const sockets = new Set<Socket>();
  // The socket is ours because ssh2 shows a connection only after the peer's banner.
  const server = createServer(SOCKET_OPTIONS, (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
    new SshConnection(socket, { hostKey, authenticator, limits, log, onSession }).start();
  });
  await once(server.listen({ host: options.host, port: options.port }), 'listening');
  server.on('error', (error) => log.error('cannot accept a connection', { cause: error.message }));
  const { address, port } = server.address() as AddressInfo;
  return {
    host: address,
    port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
