const MIB = 1024 * 1024;

/** The counts are for a whole server, however many devices it runs. */
export interface TransportLimits {
  /** The size of one message. */
  readonly messageBytes: number;
  /** The total size of the large messages being received or worked on. */
  readonly receivingBytes: number;
  /** How long a large message, or a reply, may make no progress before its session is closed. */
  readonly stallSeconds: number;
  readonly sessions: number;
  /** Connections that have not logged in yet. */
  readonly logins: number;
  readonly loginsPerAddress: number;
  /** The time to log in, and the time that a connection may then stay without a session. */
  readonly loginSeconds: number;
  /** Different wrong passwords from one address, after which it may try no more for a while. */
  readonly failedLogins: number;
  /** How long a wrong password counts. */
  readonly failedLoginSeconds: number;
}

export const DEFAULT_TRANSPORT_LIMITS: TransportLimits = Object.freeze({
  messageBytes: 128 * MIB,
  receivingBytes: 512 * MIB,
  stallSeconds: 600,
  sessions: 4096,
  logins: 2048,
  loginsPerAddress: 1024,
  loginSeconds: 60,
  failedLogins: 30,
  failedLoginSeconds: 60,
});
