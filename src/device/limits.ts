/** The limits that hold for the sessions of every protocol. The settings call them `netconf`. */
export interface SessionLimits {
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

export const DEFAULT_SESSION_LIMITS: SessionLimits = {
  transactionIdleMs: 30 * 60_000,
  maxErrorsPerReply: 100,
  maxQueuedNotifications: 10_000,
  replayDepth: 1000,
  maxEditsPerEvent: 100,
};
