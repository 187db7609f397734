import type { Actor } from '../../../device/datastore/actor.js';
import type { Datastores } from '../../../device/datastore/datastores.js';
import type { HeapGuard } from '../../../device/datastore/heap-guard.js';
import { Workspace } from '../../../device/datastore/workspace.js';
import type { MessageChannel, Peer } from '../../transport/framing/message-channel.js';
import type { AccessControl } from '../../../device/access/access-control.js';
import type { Policy } from '../../../device/access/policy.js';
import { type DeviceCounters, newSessionCounters, type SessionCounters } from './counters.js';
import type { Agreement } from './hello.js';

/** RFC 6470, netconf-session-end. */
export interface Ending {
  readonly reason: 'closed' | 'killed' | 'dropped' | 'timeout' | 'bad-hello' | 'other';
  readonly killedBy?: number;
}

interface SessionParts {
  readonly datastores: Datastores;
  readonly access: AccessControl;
  readonly counters: DeviceCounters;
  readonly heap: HeapGuard;
}

/** One client's session, from after the hellos. */
export class Session implements Actor {
  readonly user: string;
  readonly address: string;
  readonly isAdministrator: boolean;
  readonly loginTime = new Date();
  readonly counters = newSessionCounters();
  readonly workspace: Workspace;
  /** Whether the present transaction was started `with-inactive`. */
  transactionShowsInactive = false;
  /** The access rules as they stood when the present request arrived (RFC 8341 3.4). */
  policy: Policy | undefined;
  /** Why the session is over; undefined while it lasts. */
  ending: Ending | undefined;
  private readonly stopper = new AbortController();

  constructor(
    readonly id: number,
    peer: Peer,
    readonly channel: MessageChannel,
    readonly agreement: Agreement,
    private readonly parts: SessionParts,
  ) {
    this.user = peer.user;
    this.address = peer.address;
    this.isAdministrator = parts.access.isAdministrator(peer.user);
    this.workspace = new Workspace(parts.datastores, this, agreement);
  }

  get ended(): AbortSignal {
    return this.stopper.signal;
  }

  get heap(): HeapGuard {
    return this.parts.heap;
  }

  get checkWrite(): Actor['checkWrite'] {
    const { policy } = this;
    return policy && ((before, after) => policy.checkWrite(before, after));
  }

  count(counter: keyof SessionCounters): void {
    this.counters[counter] += 1;
    this.parts.counters[counter] += 1;
  }

  /** Takes no more requests. What has been answered is still sent. */
  finish(ending: Ending): void {
    this.ending ??= ending;
    this.stopper.abort();
  }

  /** Ends the session at once. */
  cutOff(ending: Ending): void {
    this.finish(ending);
    this.channel.destroy();
  }
}
