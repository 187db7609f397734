import { isIP } from 'node:net';
import { diff, instanceIdentifier, type Branch, type Change } from '../../data/index.js';
import type { JsonData } from '../../codec/index.js';
import { type Actor, NO_SESSION } from '../datastore/actor.js';
import type { CommitRecordWriter } from '../datastore/datastore.js';
import type { ConfirmEvent, DatastoreEvents, TransactionFacts } from '../datastore/events.js';
import type { Notifier } from './notifier.js';

export const RFC_6470 = 'ietf-netconf-notifications';

/** RFC 6470, netconf-session-end. */
export interface Ending {
  readonly reason: 'closed' | 'killed' | 'dropped' | 'timeout' | 'bad-hello' | 'other';
  readonly killedBy?: number;
}

type Who = Pick<Actor, 'id' | 'user' | 'address'>;

const OPERATIONS: Readonly<Record<Change['kind'], string>> = {
  create: 'create',
  activate: 'create',
  delete: 'delete',
  deactivate: 'delete',
  modify: 'replace',
  move: 'merge',
};

/** The notifications of RFC 6470, and those of transactions. */
export class StandardEvents implements DatastoreEvents {
  /** To `running` and `startup`, since the device was loaded. */
  commits = 0;
  private readonly commitListeners = new Set<() => void>();

  constructor(
    private readonly notifier: Notifier,
    private readonly maxEdits: number,
  ) {}

  /** `listener` is called once a commit shows in its datastore, and must not throw. */
  onCommit(listener: () => void): () => void {
    this.commitListeners.add(listener);
    return () => this.commitListeners.delete(listener);
  }

  change(
    datastore: 'running' | 'startup',
    before: Branch,
    after: Branch,
    by: Actor,
  ): CommitRecordWriter {
    const content = {
      'changed-by': by.id === NO_SESSION ? { server: [null] } : sessionParameters(by),
      datastore,
      edit: this.editsBetween(before, after),
    };
    const name = 'netconf-config-change';
    const event = this.notifier.publishWithCommit({ module: RFC_6470, name, at: [], content });
    return {
      ...event,
      written: () => {
        this.commits += 1;
        event.written();
        for (const listener of this.commitListeners) listener();
      },
    };
  }

  transaction({ id, sessionId, state, target, user }: TransactionFacts): void {
    const content = { id, 'session-id': sessionId, state, target, user };
    this.publish('lockstep-transactions', 'transaction-event', content);
  }

  confirmedCommit(event: ConfirmEvent, by: Actor, timeout?: number): void {
    const who = event === 'timeout' ? {} : sessionParameters(by);
    const content = { ...who, 'confirm-event': event, timeout };
    this.publish(RFC_6470, 'netconf-confirmed-commit', content);
  }

  sessionStarted(session: Actor): void {
    this.publish(RFC_6470, 'netconf-session-start', sessionParameters(session));
  }

  sessionEnded(session: Who, { reason, killedBy }: Ending): void {
    this.publish(RFC_6470, 'netconf-session-end', {
      ...sessionParameters(session),
      'killed-by': killedBy,
      'termination-reason': reason,
    });
  }

  /** Past the limit the list is left out, which means that the edits are not known. */
  private editsBetween(before: Branch, after: Branch): JsonData[] {
    const edits: JsonData[] = [];
    for (const { kind, path } of diff(before, after, { inactive: true, throughContainers: true })) {
      const edit = { target: instanceIdentifier(path), operation: OPERATIONS[kind] };
      if (edits.push(edit) > this.maxEdits) return [];
    }
    return edits;
  }

  private publish(module: string, name: string, content: JsonData): void {
    this.notifier.publish({ module, name, at: [], content });
  }
}

function sessionParameters({ user, id, address = '' }: Who) {
  return { username: user, 'session-id': id, 'source-host': isIP(address) ? address : undefined };
}
