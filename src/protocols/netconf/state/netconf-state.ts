import type { JsonData } from '../../../codec/index.js';
import { instanceIdentifier } from '../../../data/index.js';
import {
  counter32,
  type DatastoreName,
  type Device,
  type PartialLock,
  schemaFiles,
  YANG_FORMAT,
} from '../../../device/index.js';
import { helloCapabilities } from '../capabilities.js';
import type { SessionCounters } from '../session/counters.js';
import type { ServerContext } from '../session/session.js';

function commonCounters(counters: SessionCounters) {
  return {
    'in-rpcs': counter32(counters.inRpcs),
    'in-bad-rpcs': counter32(counters.inBadRpcs),
    'out-rpc-errors': counter32(counters.outRpcErrors),
    'out-notifications': counter32(counters.outNotifications),
  };
}

function partialLockState({ id, sessionId, since, selects, nodes }: PartialLock): JsonData {
  return {
    'lock-id': id,
    'locked-by-session': sessionId,
    'locked-time': since.toISOString(),
    select: [...new Set(selects)],
    'locked-node': nodes.flatMap((path) => instanceIdentifier(path) ?? []),
  };
}

function datastoreState(name: DatastoreName, device: Device): JsonData {
  const lock = device.lockOn(name);
  const partial = name === 'running' ? device.partialLocks : [];
  if (partial.length > 0) return { name, locks: { 'partial-lock': partial.map(partialLockState) } };
  if (!lock) return { name };
  const held = { 'locked-by-session': lock.sessionId, 'locked-time': lock.since.toISOString() };
  return { name, locks: { 'global-lock': held } };
}

/** RFC 6022. */
export function netconfState(
  { device, counters, sessions, personality }: ServerContext,
  startTime: Date,
): JsonData {
  const live = [...sessions].filter(({ onDevice }) => !onDevice.ending);
  return {
    capabilities: { capability: helloCapabilities(device, personality.hello) },
    datastores: {
      datastore: device.capabilities.datastores.map((name) => datastoreState(name, device)),
    },
    schemas: {
      schema: schemaFiles(device.schema).map(({ name, revision = '', namespace }) => ({
        identifier: name,
        version: revision,
        format: YANG_FORMAT,
        namespace,
        location: ['NETCONF'],
      })),
    },
    sessions: {
      session: live.map((session) => ({
        'session-id': session.onDevice.id,
        transport: `ietf-netconf-monitoring:netconf-${session.peer.transport ?? 'ssh'}`,
        username: session.peer.user,
        'source-host': session.peer.address || undefined,
        'login-time': session.loginTime.toISOString(),
        ...commonCounters(session.counters),
      })),
    },
    statistics: {
      'netconf-start-time': startTime.toISOString(),
      'in-bad-hellos': counter32(counters.inBadHellos),
      'in-sessions': counter32(counters.inSessions),
      'dropped-sessions': counter32(counters.droppedSessions),
      ...commonCounters(counters),
    },
  };
}
