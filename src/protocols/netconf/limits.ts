import { DEFAULT_SESSION_LIMITS, type SessionLimits } from '../../device/index.js';

export interface NetconfLimits extends SessionLimits {
  /** How long a client may take to say hello. */
  readonly helloTimeoutMs: number;
  readonly maxHelloBytes: number;
  /** The size of a request to subscribe, whose filter is kept and applied to every event. */
  readonly maxSubscriptionBytes: number;
  /** How much of the latest requests is kept for tests to look at. */
  readonly requestLogBytes: number;
}

export const DEFAULT_NETCONF_LIMITS: NetconfLimits = {
  helloTimeoutMs: 60_000,
  maxHelloBytes: 1024 * 1024,
  maxSubscriptionBytes: 1024 * 1024,
  requestLogBytes: 256 * 1024,
  ...DEFAULT_SESSION_LIMITS,
};
