export interface NetconfLimits {
  /** How long a client may take to say hello. */
  readonly helloTimeoutMs: number;
  readonly maxHelloBytes: number;
  /** The size of a `create-subscription`, which is kept, and applied to every event. */
  readonly maxSubscriptionBytes: number;
  /** How long a session with an open, unprepared transaction may be silent before it is closed. */
  readonly transactionIdleMs: number;
  readonly maxErrorsPerReply: number;
  /** Notifications that may wait for one subscriber before its session is closed. */
  readonly maxQueuedNotifications: number;
  /** Notifications kept for replay. */
  readonly replayDepth: number;
  /** Changes listed in one `netconf-config-change`. */
  readonly maxEditsPerEvent: number;
}

export const DEFAULT_NETCONF_LIMITS: NetconfLimits = {
  helloTimeoutMs: 60_000,
  maxHelloBytes: 1024 * 1024,
  maxSubscriptionBytes: 1024 * 1024,
  transactionIdleMs: 30 * 60_000,
  maxErrorsPerReply: 100,
  maxQueuedNotifications: 10_000,
  replayDepth: 1000,
  maxEditsPerEvent: 100,
};
