import type { Socket } from 'node:net';
import ssh2, { type AuthContext, type Connection, type ParsedKey, type ServerConfig } from 'ssh2';
import { LONGEST_TIMER_MS, messageOf, type Log } from '../../../base/index.js';
import { MODERN_ALGORITHMS } from './algorithms.js';
import type { Authenticator } from '../auth/authenticator.js';
import { judgeLogin, LOGIN_METHODS } from './login.js';
import { mendSsh2 } from './mend-ssh2.js';
import type { MessageChannel, Peer } from '../framing/message-channel.js';
import type { SharedLimits } from '../shared-limits.js';
import { SshSessions } from './ssh-sessions.js';

const MOST_LOGIN_REQUESTS = 64;
const MOST_WRONG_PASSWORDS = 6;
const MOST_LOGIN_BYTES = 256 * 1024;
const MOST_UNSENT_BYTES = 32 * 1024 * 1024;
/** Idle libssh clients answer no SSH keepalive, so TCP's is what finds a dead peer. */
const NO_KEEPALIVE_MS = LONGEST_TIMER_MS;

export interface ConnectionOptions {
  readonly hostKey: ParsedKey;
  readonly authenticator: Authenticator;
  readonly limits: SharedLimits;
  readonly log: Log;
  readonly onSession: (channel: MessageChannel, peer: Peer) => void;
}

/** One client's connection, from its first byte until it has logged in. */
export class SshConnection {
  readonly #address: string;
  #loginTimer: NodeJS.Timeout | undefined;
  #requests = 0;
  #wrongPasswords = 0;

  constructor(
    private readonly socket: Socket,
    private readonly options: ConnectionOptions,
  ) {
    this.#address = (socket.remoteAddress ?? 'unknown').replace(/^::ffff:(?=\d+\.)/, '');
  }

  start(): void {
    const { socket } = this;
    const { limits, hostKey } = this.options;
    socket.on('error', () => socket.destroy());
    if (!limits.startLogin(this.#address)) {
      this.#drop('too many logins are in progress');
      return;
    }
    const { loginSeconds } = limits.values;
    this.#loginTimer = setTimeout(
      () => this.#drop(`no login within ${loginSeconds} s`),
      loginSeconds * 1000,
    );
    socket.once('close', () => this.#endLogin());
    // ssh2 takes a parsed key and a keepalive interval, though its types do not say so.
    const config = {
      hostKeys: [{ key: hostKey }],
      algorithms: MODERN_ALGORITHMS,
      ident: 'Lockstep',
      keepaliveInterval: NO_KEEPALIVE_MS,
    } as unknown as ServerConfig;
    // A server for each socket costs little, and tells which socket a connection is on.
    new ssh2.Server(config, (connection) => this.#serve(connection)).injectSocket(socket);
    socket.on('data', () => this.#checkVolume());
    // ssh2 only half-closes on a bad banner, and a peer need never close its half.
    socket.once('finish', () => socket.destroy());
  }

  #serve(connection: Connection): void {
    mendSsh2(connection);
    connection.on('error', (error) => {
      this.options.log.debug('connection failed', { address: this.#address, cause: error.message });
      this.socket.destroy();
    });
    connection.on('authentication', (request) => {
      this.#answer(request, connection).catch((error: unknown) => this.#drop(messageOf(error)));
    });
  }

  async #answer(request: AuthContext, connection: Connection): Promise<void> {
    const { authenticator, limits, log } = this.options;
    const address = this.#address;
    if (++this.#requests > MOST_LOGIN_REQUESTS) throw new Error('too many login requests');
    const throttle = limits.passwords;
    const outcome = await judgeLogin(request, { address, authenticator, throttle });
    if (this.socket.destroyed || outcome === 'abandoned') return;
    if (outcome === 'blocked') throw new Error('too many wrong passwords from this address');
    if (outcome === 'wrong') {
      log.warn('login refused', { user: request.username, address, method: request.method });
      // A key is not a guess, and ncclient signs with each of the user's before it tries a password.
      if (request.method !== 'publickey' && ++this.#wrongPasswords >= MOST_WRONG_PASSWORDS) {
        throw new Error('too many failed logins');
      }
    }
    if (outcome === 'right') this.#admit(request, connection);
    else if (outcome === 'listed') request.accept();
    else request.reject(LOGIN_METHODS);
  }

  #admit(request: AuthContext, connection: Connection): void {
    const peer = { user: request.username, address: this.#address };
    const { sessions } = this.options.limits;
    if (!sessions.take()) throw new Error(`the limit of ${sessions.size} sessions is reached`);
    this.socket.once('close', () => sessions.giveBack());
    connection.once('ready', () => {
      this.#endLogin();
      new SshSessions(this.socket, peer, this.options).serve(connection);
    });
    request.accept();
  }

  #checkVolume(): void {
    if (this.#loginTimer && this.socket.bytesRead > MOST_LOGIN_BYTES) {
      this.#drop('too much input before the login');
    } else if (this.socket.writableLength > MOST_UNSENT_BYTES) {
      this.#drop('the client keeps sending and reads nothing');
    }
  }

  #endLogin(): void {
    if (!this.#loginTimer) return;
    clearTimeout(this.#loginTimer);
    this.#loginTimer = undefined;
    this.options.limits.endLogin(this.#address);
  }

  #drop(cause: string): void {
    if (this.socket.destroyed) return;
    this.options.log.warn('connection closed', { address: this.#address, cause });
    this.socket.destroy();
  }
}
