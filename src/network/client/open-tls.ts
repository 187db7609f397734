import { createHash, type X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createConnection, isIP, type Socket } from 'node:net';
import { connect, createSecureContext, type SecureContext, type TLSSocket } from 'node:tls';
import {
  errorCode,
  formatAddress,
  InputError,
  messageOf,
  quoted,
  tidyPem,
  type Address,
} from '../../base/index.js';
import {
  hasFingerprint,
  parseFingerprint,
  SOCKET_OPTIONS,
  tlsLink,
} from '../../protocols/transport/index.js';
import { ConnectionError } from './errors.js';
import type { TlsLogin } from './login-options.js';
import type { SshLink } from './open-ssh.js';

export interface TlsSession extends SshLink {
  /** Explains an end before the hello. TLS 1.3 refuses a client's certificate only that late. */
  readonly whyClosed: () => ConnectionError;
}

function contextFor({ cert, key = cert, ca, fingerprint }: TlsLogin, passphrase?: string) {
  if (fingerprint !== undefined && !parseFingerprint(fingerprint)) {
    throw new InputError(
      `${quoted(fingerprint)} is no SHA-2 fingerprint; openssl x509 -noout -fingerprint -sha256 prints one`,
    );
  }
  const pem = { cert: tidyPem(cert), key: tidyPem(key), ca: ca && tidyPem(ca) };
  try {
    return createSecureContext({ ...pem, passphrase, minVersion: 'TLSv1.2' });
  } catch (cause) {
    throw new InputError(
      `cannot use the client's certificate (${reasonOf(cause)}); give it and its key in PEM form, and any passphrase`,
      { cause },
    );
  }
}

/** OpenSSL's own messages are long, and name its source files. */
function reasonOf(error: unknown): string {
  const { reason } = Object(error) as { reason?: unknown };
  return typeof reason === 'string' ? reason : messageOf(error) || String(errorCode(error));
}

/** RFC 7589 5 and 6: a fingerprint, or else a chain to a trusted CA and the right name. */
function distrustOf(socket: TLSSocket, certificate: X509Certificate, tls: TlsLogin) {
  if (tls.fingerprint !== undefined) {
    return hasFingerprint(certificate, tls.fingerprint) ? undefined : 'it has another fingerprint';
  }
  if (socket.authorized) return undefined;
  const code = String(socket.authorizationError);
  return code === 'ERR_TLS_CERT_ALTNAME_INVALID'
    ? `it is for ${certificate.subjectAltName ?? certificate.subject}; give that as the server name`
    : `${code}; give its CA, or its fingerprint`;
}

async function shakeHands(raw: Socket, name: string, secureContext: SecureContext) {
  const servername = isIP(name) ? undefined : name;
  const socket = connect({
    socket: raw,
    host: name,
    servername,
    secureContext,
    rejectUnauthorized: false,
  });
  await once(socket, 'secureConnect');
  return socket;
}

const isAlert = (error: unknown): boolean => String(errorCode(error)).includes('_ALERT_');

const closedWithoutReason = (where: string): ConnectionError =>
  new ConnectionError(
    'closed',
    `${where} closed the connection before its hello; check that it trusts the client's certificate, and has a user name for it`,
  );

function failure(cause: unknown, where: string): ConnectionError {
  if (cause instanceof ConnectionError) return cause;
  const reason = reasonOf(cause);
  if (/alert.*(?:certificate|unknown ca|access denied)/.test(reason)) {
    return new ConnectionError('login', `${where} refused the client's certificate: ${reason}`);
  }
  const isProtocol = String(errorCode(cause)).startsWith('ERR_SSL');
  const hint = isProtocol ? '; check that the port is for NETCONF over TLS' : '';
  return new ConnectionError(
    isProtocol ? 'protocol' : 'closed',
    `no TLS with ${where}: ${reason}${hint}`,
    { cause },
  );
}

/** Connects with mutual authentication (RFC 7589). `signal` cuts the connection, also afterwards. */
export async function openTls(
  address: Address,
  { tls, passphrase }: { tls: TlsLogin; passphrase?: string | undefined },
  signal: AbortSignal,
): Promise<TlsSession> {
  const [where, context] = [formatAddress(address), contextFor(tls, passphrase)];
  const raw = createConnection({ ...address, ...SOCKET_OPTIONS, signal });
  await once(raw, 'connect').catch((cause: unknown) => {
    throw new ConnectionError('unreachable', `cannot reach ${where}: ${reasonOf(cause)}`, {
      cause,
    });
  });
  const reached = { host: raw.remoteAddress ?? address.host, port: address.port };
  try {
    const socket = await shakeHands(raw, tls.serverName ?? address.host, context);
    const link = tlsLink(socket);
    const certificate = socket.getPeerX509Certificate();
    const distrust = certificate ? distrustOf(socket, certificate, tls) : 'it has shown none';
    if (!certificate || distrust !== undefined) {
      const shown = certificate ? ` (SHA-256 ${certificate.fingerprint256})` : '';
      throw new ConnectionError(
        'host-key',
        `the certificate of ${where}${shown} is not trusted: ${distrust}`,
      );
    }
    const key = certificate.publicKey.export({ type: 'spki', format: 'der' });
    const hostKey = `tls-sha256 ${createHash('sha256').update(key).digest('base64')}`;
    let alert: unknown;
    socket.once('error', (error: Error) => (alert = error));
    const whyClosed = () => (isAlert(alert) ? failure(alert, where) : closedWithoutReason(where));
    return { link, server: { address: reached, hostKey }, whyClosed };
  } catch (cause) {
    raw.destroy();
    throw failure(cause, where);
  }
}
