export const AUTH_PROTOCOLS = ['md5', 'sha', 'sha224', 'sha256', 'sha384', 'sha512'] as const;
/** AES-128, and AES-256 with the key extended by Blumenthal's method or by Reeder's (Cisco). */
export const PRIV_PROTOCOLS = ['aes', 'aes256b', 'aes256r'] as const;

/** An SNMPv3 user. Every request must be both authenticated and encrypted. */
export interface SnmpUser {
  readonly name: string;
  /** 'sha256' when absent. */
  readonly authProtocol?: (typeof AUTH_PROTOCOLS)[number];
  readonly authPassword: string;
  /** 'aes' when absent. */
  readonly privProtocol?: (typeof PRIV_PROTOCOLS)[number];
  readonly privPassword: string;
  /** The user whose access rules apply. Without one, all MIB data can be read. */
  readonly nacmUser?: string;
}

/** A v2c community that reads what access control lets one user read. */
export interface SnmpCommunity {
  readonly name: string;
  readonly nacmUser: string;
}

/** Gets v2c traps if it has a `community`, or v3 traps if it names a `user`. */
export interface TrapTarget {
  readonly host: string;
  /** 162 when absent. */
  readonly port?: number;
  readonly community?: string;
  readonly user?: string;
}

export interface SnmpSettings {
  readonly communities?: readonly (string | SnmpCommunity)[];
  readonly users?: readonly SnmpUser[];
  /** 5 to 32 octets in hex. Random when absent. */
  readonly engineId?: string;
  readonly traps?: readonly TrapTarget[];
}

export interface SnmpLimits {
  readonly maxResponseBytes: number;
  /** Requests that wait for their turn. Any more are dropped, and their senders retry. */
  readonly maxPendingRequests: number;
}

export const DEFAULT_SNMP_LIMITS: SnmpLimits = { maxResponseBytes: 8192, maxPendingRequests: 256 };
