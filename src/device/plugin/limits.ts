export interface PluginLimits {
  /** How long one call of a hook, a state supplier or an RPC handler may take. */
  readonly timeoutMs: number;
  /** The wait before the first retry of `start`, `commit` or `abort`. It doubles each time. */
  readonly firstRetryMs: number;
  readonly longestRetryMs: number;
  /** With this many calls waiting for a retry, changes that the plug-in subscribes to are refused. */
  readonly maxBacklog: number;
  /** Checking a change stops after this many vetoes. */
  readonly maxVetoes: number;
}

export const DEFAULT_PLUGIN_LIMITS: PluginLimits = {
  timeoutMs: 10_000,
  firstRetryMs: 100,
  longestRetryMs: 30_000,
  maxBacklog: 100,
  maxVetoes: 100,
};
