/** NETCONF over TLS (RFC 7589), where the client's certificate says who the user is. */
export interface TlsLogin {
  /** The client's certificate in PEM form, with any intermediate ones after it. */
  readonly cert: string;
  /** Its private key, unless that is in `cert`. `passphrase` opens it. */
  readonly key?: string;
  /** The CAs to trust, or the server's self-signed certificate. Node's own list by default. */
  readonly ca?: string;
  /** The SHA-2 fingerprint of the server's certificate, in place of a CA and a name. */
  readonly fingerprint?: string;
  /** The name that the server's certificate must have. The host by default. */
  readonly serverName?: string;
}

export interface LoginOptions {
  readonly user: string;
  /** Also answers a keyboard-interactive prompt. */
  readonly password?: string;
  /** The text of a private key. */
  readonly privateKey?: string;
  readonly passphrase?: string;
  /** More private keys to try. One that is missing or locked is passed over, as OpenSSH does. */
  readonly identityFiles?: readonly string[];
  /** An SSH agent's socket. With no password and no key, it is `SSH_AUTH_SOCK` by default. */
  readonly agent?: string;
  /** Connects over TLS in place of SSH, on port 6513 by default. */
  readonly tls?: TlsLogin;
}
