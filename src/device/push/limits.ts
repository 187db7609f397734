export interface PushLimits {
  readonly maxPerSession: number;
  readonly maxPerDevice: number;
  /** The shortest period of a periodic subscription. */
  readonly minPeriodMs: number;
  /** Commits or events that may wait for one subscription before it is suspended. */
  readonly maxBacklog: number;
  /** How long a message may stay unread, with more to follow, before its subscription is suspended. */
  readonly slowReaderMs: number;
  /** How often an on-change subscription to `operational` reads the state again. */
  readonly statePollMs: number;
}

export const DEFAULT_PUSH_LIMITS: PushLimits = {
  maxPerSession: 100,
  maxPerDevice: 1000,
  minPeriodMs: 50,
  maxBacklog: 1000,
  slowReaderMs: 5000,
  statePollMs: 1000,
};
