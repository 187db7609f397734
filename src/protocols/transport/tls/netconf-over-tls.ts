import type { Socket } from 'node:net';
import { createServer, type Server, type TLSSocket } from 'node:tls';
import type { Log } from '../../../base/index.js';
import type { MessageChannel, Peer } from '../framing/message-channel.js';
import type { SharedLimits } from '../shared-limits.js';
import { judgeCertificate } from './cert-to-name.js';
import { tlsLink } from './tls-link.js';
import { TlsListener } from './tls-listener.js';
import { serverOptions, type TlsCredentials } from './tls-settings.js';

export interface NetconfTlsOptions {
  readonly credentials: TlsCredentials;
  readonly limits: SharedLimits;
  readonly log: Log;
  readonly onSession: (channel: MessageChannel, peer: Peer) => void;
}

/** The server's side of RFC 7589: one session on each connection, as the certificate's user. */
export class NetconfOverTls {
  readonly #server: Server;
  readonly #listener: TlsListener;

  constructor(private readonly options: NetconfTlsOptions) {
    const { credentials, limits, log } = options;
    const settings = serverOptions(credentials, limits.values);
    this.#server = createServer(settings, (socket) => this.#logIn(socket));
    this.#listener = new TlsListener(this.#server, limits, log);
  }

  /** Gives the port. Rejects with Node's own error, such as EADDRINUSE. */
  listen(host: string, port: number): Promise<number> {
    return this.#listener.listen(host, port);
  }

  /** Serves a connection that this side has opened (RFC 8071 4.1). */
  serve(socket: Socket): void {
    this.#server.emit('connection', socket);
  }

  /** Stops listening and cuts the connections that are left. */
  close(): Promise<void> {
    return this.#listener.close();
  }

  #logIn(socket: TLSSocket): void {
    const { credentials, limits, log, onSession } = this.options;
    const link = tlsLink(socket);
    const admission = this.#listener.admissionOf(socket);
    if (!admission) {
      link.destroy();
      return;
    }
    const { address } = admission;
    const verdict = judgeCertificate(socket, credentials.certToName) ?? {
      refusal: 'the client has shown no certificate',
    };
    if ('refusal' in verdict) {
      log.warn('login refused', { address, method: 'certificate', cause: verdict.refusal });
      link.destroy();
      return;
    }
    if (!admission.admit()) {
      admission.drop(`the limit of ${limits.sessions.size} sessions is reached`);
      return;
    }
    // From here on, a client that closes its own half still gets every reply.
    socket.allowHalfOpen = true;
    const framed = limits.frame(link);
    // OpenSSL has yet to send its session tickets. ncclient blocks on one that follows the hello.
    setImmediate(() => onSession(framed, { user: verdict.user, address, transport: 'tls' }));
  }
}
