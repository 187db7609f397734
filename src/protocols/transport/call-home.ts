// The device opens the TCP connection, and is then the SSH or TLS server as usual (RFC 8071 4.1).
import { createConnection, isIP, type Socket } from 'node:net';
import {
  errorCode,
  formatAddress,
  InputError,
  quoted,
  type Address,
  type Log,
} from '../../base/index.js';
import { SOCKET_OPTIONS } from './socket-options.js';

/** A NETCONF client that a device keeps a connection to. */
export interface CallHomeClient {
  readonly host: string;
  /** 4334 for SSH and 4335 for TLS, when absent. */
  readonly port?: number;
  /** `ssh`, when absent. */
  readonly transport?: 'ssh' | 'tls';
  /** The local address to call from. */
  readonly sourceAddress?: string;
  /** The wait before calling again. It doubles with each call that brings no session. */
  readonly retrySeconds?: number;
  readonly maxRetrySeconds?: number;
}

/** Takes over a connected socket. */
type ConnectionServer = (socket: Socket) => void;

const PORTS = { ssh: 4334, tls: 4335 };
const [RETRY_SECONDS, MAX_RETRY_SECONDS] = [1, 60];
const CONNECT_SECONDS = 10;
/** Each wait is up to this much shorter, so that a fleet does not call all at once. */
const JITTER = 0.25;

/** How long to wait after `failures` calls in a row have brought no session. */
export function retryMs(client: CallHomeClient, failures: number): number {
  const { retrySeconds = RETRY_SECONDS } = client;
  const { maxRetrySeconds = Math.max(retrySeconds, MAX_RETRY_SECONDS) } = client;
  const seconds = Math.min(maxRetrySeconds, retrySeconds * 2 ** Math.max(0, failures - 1));
  return 1000 * seconds * (1 - JITTER * Math.random());
}

/** Calls one client, and again whenever the connection fails or ends, until it is closed. */
export class CallHome {
  readonly #address: Address;
  readonly #logFields: Record<string, string>;
  #socket: Socket | undefined;
  #timer: NodeJS.Timeout | undefined;
  #failures = 0;
  /** What to report if the present call ends now. Undefined once it has brought a session. */
  #trouble: string | undefined;
  /** A client that stays away is logged once, and not at every call. */
  #reported: string | undefined;
  #isClosed = false;

  constructor(
    private readonly client: CallHomeClient,
    private readonly log: Log,
  ) {
    const { host, transport = 'ssh', port = PORTS[transport], sourceAddress } = client;
    if (sourceAddress !== undefined && !isIP(sourceAddress)) {
      throw new InputError(
        `the sourceAddress ${quoted(sourceAddress)} of callHome is no IP address`,
      );
    }
    this.#address = { host, port };
    this.#logFields = { client: formatAddress(this.#address), transport };
  }

  start(serve: ConnectionServer): void {
    const options = { ...SOCKET_OPTIONS, localAddress: this.client.sourceAddress };
    const socket = (this.#socket = createConnection({ ...this.#address, ...options }));
    this.#trouble = `no answer within ${CONNECT_SECONDS} s`;
    this.#timer = setTimeout(() => socket.destroy(), CONNECT_SECONDS * 1000);
    socket.on('error', (error) => (this.#trouble &&= error.message || String(errorCode(error))));
    socket.once('connect', () => {
      clearTimeout(this.#timer);
      this.#trouble = 'the connection ended without a session';
      serve(socket);
    });
    socket.once('close', () => this.#callAgainLater(serve));
  }

  /** To be called when the client has logged in, which ends the back-off. */
  sessionStarted(): void {
    if (this.#trouble !== undefined) this.log.info('called home', this.#logFields);
    this.#trouble = undefined;
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#socket?.destroy();
  }

  #callAgainLater(serve: ConnectionServer): void {
    clearTimeout(this.#timer);
    if (this.#isClosed) return;
    const cause = this.#trouble;
    if (cause !== undefined && cause !== this.#reported) {
      this.log.warn('cannot call home, and will keep trying', { ...this.#logFields, cause });
    }
    this.#reported = cause;
    this.#failures = cause === undefined ? 0 : this.#failures + 1;
    this.#timer = setTimeout(() => this.start(serve), retryMs(this.client, this.#failures));
  }
}
