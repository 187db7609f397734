import { once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import type { Server } from 'node:tls';
import type { Log } from '../../../base/index.js';
import type { SharedLimits } from '../shared-limits.js';

/** One connection's place under the limits: a login in progress at first, and then a session. */
export class Admission {
  readonly address: string;
  #loginTimer: NodeJS.Timeout | undefined;
  #isSession = false;

  constructor(
    private readonly socket: Socket,
    private readonly limits: SharedLimits,
    private readonly log: Log,
  ) {
    this.address = (socket.remoteAddress ?? 'unknown').replace(/^::ffff:(?=\d+\.)/, '');
    const { loginSeconds } = limits.values;
    if (!limits.startLogin(this.address)) {
      this.drop('too many logins are in progress');
      return;
    }
    this.#loginTimer = setTimeout(
      () => this.drop(`no login within ${loginSeconds} s`),
      loginSeconds * 1000,
    );
    socket.once('close', () => {
      this.#endLogin();
      if (this.#isSession) limits.sessions.giveBack();
    });
  }

  /** To be called once the client has logged in. False if there is no room for another session. */
  admit(): boolean {
    this.#isSession ||= !this.socket.destroyed && this.limits.sessions.take();
    if (this.#isSession) this.#endLogin();
    return this.#isSession;
  }

  drop(cause: string): void {
    if (this.socket.destroyed) return;
    this.log.warn('connection closed', { address: this.address, cause });
    this.socket.destroy();
  }

  #endLogin(): void {
    if (!this.#loginTimer) return;
    clearTimeout(this.#loginTimer);
    this.#loginTimer = undefined;
    this.limits.endLogin(this.address);
  }
}

/** A TLS socket does not show the socket under it, but has the same ends. */
function endsOf({ localAddress, remoteAddress, remotePort }: Socket): string {
  return [localAddress, remoteAddress, remotePort].join(' ');
}

/** Holds a TLS or HTTPS server to the limits on logins and sessions, from each connection's first byte. */
export class TlsListener {
  readonly #admissions = new Map<string, Admission>();
  readonly #sockets = new Set<Socket>();

  constructor(
    private readonly server: Server,
    limits: SharedLimits,
    private readonly log: Log,
  ) {
    server.on('connection', (socket: Socket) => {
      const [ends, admission] = [endsOf(socket), new Admission(socket, limits, log)];
      this.#admissions.set(ends, admission);
      this.#sockets.add(socket);
      socket.once('close', () => {
        if (this.#admissions.get(ends) === admission) this.#admissions.delete(ends);
        this.#sockets.delete(socket);
      });
    });
    server.on('tlsClientError', ({ message }, socket) => {
      log.debug('connection failed', { address: socket.remoteAddress, cause: message });
      socket.destroy();
    });
  }

  /** Undefined if the connection has closed. */
  admissionOf(socket: Socket): Admission | undefined {
    return this.#admissions.get(endsOf(socket));
  }

  /** Gives the port. Rejects with Node's own error, such as EADDRINUSE. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.server.listen({ host, port }), 'listening');
    this.server.on('error', ({ message }: Error) =>
      this.log.error('cannot accept a connection', { cause: message }),
    );
    return (this.server.address() as AddressInfo).port;
  }

  /** Stops listening and cuts the connections that are left. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.#sockets) socket.destroy();
    await closed;
  }
}
