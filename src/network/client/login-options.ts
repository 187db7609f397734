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
}
