import type { JsonData } from '../../../codec/json/json.js';
import type { Datastore } from '../../../device/datastore/datastore.js';
import type { Services } from '../services.js';
import { counter32, type SessionCounters } from '../session/counters.js';
import { schemaFiles, YANG_FORMAT } from '../../../device/state/schema-files.js';

function commonCounters(counters: SessionCounters) {
  return {
    'in-rpcs': counter32(counters.inRpcs),
    'in-bad-rpcs': counter32(counters.inBadRpcs),
    'out-rpc-errors': counter32(counters.outRpcErrors),
    'out-notifications': counter32(counters.outNotifications),
  };
}

function datastoreState({ name, currentLock: lock }: Datastore): JsonData {
  if (!lock) return { name };
  const held = { 'locked-by-session': lock.sessionId, 'locked-time': lock.since.toISOString() };
  return { name, locks: { 'global-lock': held } };
}

/** RFC 6022. */
export function netconfState(device: Services): JsonData {
  const { capabilities, datastores, counters } = device;
  return {
    capabilities: { capability: capabilities.uris },
    datastores: {
      datastore: capabilities.datastores.map((name) => datastoreState(datastores[name])),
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
      session: device.sessions.all.map((session) => ({
        'session-id': session.id,
        transport: 'ietf-netconf-monitoring:netconf-ssh',
        username: session.user,
        'source-host': session.address || undefined,
        'login-time': session.loginTime.toISOString(),
        ...commonCounters(session.counters),
      })),
    },
    statistics: {
      'netconf-start-time': device.startTime.toISOString(),
      'in-bad-hellos': counter32(counters.inBadHellos),
      'in-sessions': counter32(counters.inSessions),
      'dropped-sessions': counter32(counters.droppedSessions),
      ...commonCounters(counters),
    },
  };
}
