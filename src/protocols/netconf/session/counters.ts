/** RFC 6022, common-counters. */
export interface SessionCounters {
  inRpcs: number;
  inBadRpcs: number;
  outRpcErrors: number;
  outNotifications: number;
}

/** RFC 6022, statistics. */
export interface ServerCounters extends SessionCounters {
  inBadHellos: number;
  inSessions: number;
  droppedSessions: number;
}

export function newSessionCounters(): SessionCounters {
  return { inRpcs: 0, inBadRpcs: 0, outRpcErrors: 0, outNotifications: 0 };
}

export function newServerCounters(): ServerCounters {
  return { ...newSessionCounters(), inBadHellos: 0, inSessions: 0, droppedSessions: 0 };
}
