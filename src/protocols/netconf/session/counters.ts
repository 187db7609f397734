/** RFC 6022, common-counters. */
export interface SessionCounters {
  inRpcs: number;
  inBadRpcs: number;
  outRpcErrors: number;
  outNotifications: number;
}

/** What a device has counted since it started. */
export interface DeviceCounters extends SessionCounters {
  inBadHellos: number;
  inSessions: number;
  droppedSessions: number;
  commits: number;
  deniedOperations: number;
  deniedDataWrites: number;
  deniedNotifications: number;
}

export function newSessionCounters(): SessionCounters {
  return { inRpcs: 0, inBadRpcs: 0, outRpcErrors: 0, outNotifications: 0 };
}

export function newDeviceCounters(): DeviceCounters {
  return {
    ...newSessionCounters(),
    inBadHellos: 0,
    inSessions: 0,
    droppedSessions: 0,
    commits: 0,
    deniedOperations: 0,
    deniedDataWrites: 0,
    deniedNotifications: 0,
  };
}

export function counter32(count: number): number {
  return count % 2 ** 32;
}
