// What a device tells of its own parts.
import type { JsonData } from '../../codec/index.js';
import type { Denials } from '../access/rule-policy.js';
import type { TransactionFacts } from '../datastore/events.js';
import type { Transactions } from '../datastore/transactions/transactions.js';
import type { EventLog } from '../events/event-log.js';
import { STREAM } from '../events/notifier.js';

const STREAM_DESCRIPTION = 'Every notification of this device';

export function counter32(count: number): number {
  return count % 2 ** 32;
}

/** RFC 8341 3.5.2. */
export function nacmState(denials: Denials): JsonData {
  return {
    'denied-operations': counter32(denials.deniedOperations),
    'denied-data-writes': counter32(denials.deniedDataWrites),
    'denied-notifications': counter32(denials.deniedNotifications),
  };
}

/** RFC 5277 3.2.5. */
export function streamsState(log: EventLog): JsonData {
  const stream = {
    name: STREAM,
    description: STREAM_DESCRIPTION,
    replaySupport: true,
    replayLogCreationTime: log.creationTime,
    replayLogAgedTime: log.agedTime,
  };
  return { streams: { stream: [stream] } };
}

function ageOf({ state, preparedAt }: TransactionFacts): number | undefined {
  if (state !== 'prepared' || preparedAt === undefined) return undefined;
  return Math.max(0, Math.floor((Date.now() - Date.parse(preparedAt)) / 1000));
}

/** The same in the words of RFC 8639 2.1. */
export function subscribableStreams(log: EventLog): JsonData {
  const stream = {
    name: STREAM,
    description: STREAM_DESCRIPTION,
    'replay-support': [null],
    'replay-log-creation-time': log.creationTime,
    'replay-log-aged-time': log.agedTime,
  };
  return { stream: [stream] };
}

export function transactionsState({ named, unnamed }: Transactions): JsonData {
  const common = ({ sessionId, state, target, user }: TransactionFacts) => ({
    'session-id': sessionId,
    ...{ state, target, user },
  });
  return {
    transaction: named.facts.map((facts) => ({
      id: facts.id,
      ...common(facts),
      'prepared-at': facts.preparedAt,
      'ended-at': facts.endedAt,
      'ended-by': facts.endedBy,
      'lockstep-runs:run': facts.run && { ...facts.run },
      'lockstep-runs:age': ageOf(facts),
    })),
    'unnamed-transaction': unnamed.map(common),
  };
}
