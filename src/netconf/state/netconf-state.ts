import type { JsonData } from '../../data/json.js';
import type { Datastore } from '../../datastore/datastore.js';
import type { Schema, Submodule } from '../../yang/schema.js';
import type { Services } from '../services.js';
import type { SessionCounters } from '../session/counters.js';

export const YANG_FORMAT = 'ietf-netconf-monitoring:yang';

/** What `get-schema` can give: every module and submodule, once. */
export function schemaFiles(schema: Schema): (Submodule & { namespace: string })[] {
  const files = schema.modules.flatMap((module) =>
    [module, ...module.submodules].map(({ name, revision, text }) => {
      const file = { name, revision, text, namespace: module.namespace };
      return [`${name}@${revision ?? ''}`, file] as const;
    }),
  );
  return [...new Map(files).values()];
}

export function counter32(count: number): number {
  return count % 2 ** 32;
}

function commonCounters(counters: SessionCounters) {
  return {
    'in-rpcs': counter32(counters.inRpcs),
    'in-bad-rpcs': counter32(counters.inBadRpcs),
    'out-rpc-errors': counter32(counters.outRpcErrors),
    'out-notifications': counter32(counters.outNotifications),
  };
}

function datastoreState({ name, guard: { currentLock: lock } }: Datastore): JsonData {
  if (!lock) return { name };
  const held = { 'locked-by-session': lock.sessionId, 'locked-time': lock.since.toISOString() };
  return { name, locks: { 'global-lock': held } };
}

/** RFC 6022. */
export function netconfState(device: Services): JsonData {
  const { capabilities, datastores, counters } = device;
  const optional = (['candidate', 'startup'] as const).filter((name) => capabilities.offers(name));
  return {
    capabilities: { capability: capabilities.uris },
    datastores: {
      datastore: [datastores.running, ...optional.map((name) => datastores[name])].map(
        datastoreState,
      ),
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
