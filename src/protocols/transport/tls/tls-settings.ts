import { constants } from 'node:crypto';
import type { TlsOptions } from 'node:tls';
import type { TransportLimits } from '../limits.js';
import { SOCKET_OPTIONS } from '../socket-options.js';
import type { CertToName } from './cert-to-name.js';

export interface TlsSettings {
  /** NETCONF over TLS is served if there is one. It is the first device's. */
  readonly port?: number;
  /** A PEM file to use instead of the generated certificate, with any intermediate ones after it. */
  readonly cert?: string;
  /** The PEM file of its private key. */
  readonly key?: string;
  /** A PEM file of the CAs that vouch for clients. */
  readonly clientCa?: string;
  /** When absent, a certificate that a CA vouches for logs in under its common name. */
  readonly certToName?: readonly CertToName[];
}

/** The same with the files read. */
export interface TlsCredentials {
  readonly cert: string;
  readonly key: string;
  readonly clientCa: string | undefined;
  /** Empty if no client can log in by certificate. */
  readonly certToName: readonly CertToName[];
}

/** A handshake takes no thought from a user, unlike a login. */
const HANDSHAKE_SECONDS = 10;

export function handshakeMs({ loginSeconds }: TransportLimits): number {
  return 1000 * Math.min(HANDSHAKE_SECONDS, loginSeconds);
}

/** A client's certificate is asked for, and left for `judgeCertificate` to accept or refuse. */
export function serverOptions(credentials: TlsCredentials, limits: TransportLimits): TlsOptions {
  const { cert, key, clientCa, certToName } = credentials;
  return {
    ...SOCKET_OPTIONS,
    ...{ cert, key, minVersion: 'TLSv1.2', handshakeTimeout: handshakeMs(limits) },
    // Without a list of its own, Node would trust every public CA.
    ca: clientCa ?? [],
    requestCert: certToName.length > 0,
    rejectUnauthorized: false,
    // A resumed session has lost the client's chain, and a renegotiated one may change its user.
    secureOptions: constants.SSL_OP_NO_TICKET | constants.SSL_OP_NO_RENEGOTIATION,
  };
}
