import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { Log } from '../../base/index.js';
import {
  judgeCertificate,
  type Admission,
  type Authenticator,
  type CertificateVerdict,
  type CertToName,
  type SharedLimits,
} from '../transport/index.js';
import { RestconfError } from './http/restconf-error.js';

const MOST_WRONG_PASSWORDS = 6;
const CHALLENGE = { 'WWW-Authenticate': 'Basic realm="restconf", charset="UTF-8"' };
const CLOSE = { Connection: 'close' };

export interface LoginChecks {
  readonly authenticator: Authenticator;
  readonly certToName: readonly CertToName[];
  readonly limits: SharedLimits;
  readonly log: Log;
}

function unauthorized(message: string, closes = false): RestconfError {
  return new RestconfError(401, 'access-denied', message, { ...CHALLENGE, ...(closes && CLOSE) });
}

/** RFC 7617. */
function basicCredentials(header = ''): { user: string; password: string } | undefined {
  const [, encoded = ''] = /^Basic +([\w+/=-]+) *$/i.exec(header) ?? [];
  const [user = '', ...password] = Buffer.from(encoded, 'base64').toString().split(':');
  return password.length > 0 ? { user, password: password.join(':') } : undefined;
}

/** The logins on one connection. A certificate decides if the client has shown one (RFC 8040 2.5). */
export class Login {
  private readonly certificate: CertificateVerdict | undefined;
  private wrongPasswords = 0;

  constructor(
    socket: TLSSocket,
    readonly admission: Admission,
    private readonly checks: LoginChecks,
  ) {
    this.certificate = judgeCertificate(socket, checks.certToName);
  }

  /** Every request is checked, so that a change to a user counts at once. */
  async userOf(request: IncomingMessage): Promise<string> {
    const user = this.certificate
      ? this.byCertificate(this.certificate)
      : await this.byPassword(request);
    if (this.admission.admit()) return user;
    const message = `the limit of ${this.checks.limits.sessions.size} sessions is reached`;
    throw new RestconfError(503, 'resource-denied', message, CLOSE);
  }

  private byCertificate(verdict: CertificateVerdict): string {
    if ('user' in verdict) return verdict.user;
    const { address } = this.admission;
    this.checks.log.warn('login refused', {
      address,
      method: 'certificate',
      cause: verdict.refusal,
    });
    throw unauthorized(verdict.refusal, true);
  }

  private async byPassword({ headers }: IncomingMessage): Promise<string> {
    const { authenticator, limits, log } = this.checks;
    const credentials = basicCredentials(headers.authorization);
    if (!credentials) throw unauthorized('log in with a user name and password');
    const [{ user, password }, { address }] = [credentials, this.admission];
    const verdict = await limits.passwords.attempt({ address, user, password }, () =>
      authenticator.acceptsPassword(user, password),
    );
    if (verdict === 'right') return user;
    if (verdict === 'blocked') {
      const wait = { 'Retry-After': String(Math.ceil(limits.values.failedLoginSeconds)) };
      throw new RestconfError(429, 'access-denied', 'too many wrong passwords from this address', {
        ...wait,
        ...CLOSE,
      });
    }
    log.warn('login refused', { user, address, method: 'password' });
    throw unauthorized(
      'the user name or password is wrong',
      ++this.wrongPasswords >= MOST_WRONG_PASSWORDS,
    );
  }
}
