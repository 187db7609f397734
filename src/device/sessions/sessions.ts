import { once } from 'node:events';
import { invalidParameter } from '../datastore/refusals.js';
import type { Ending } from '../device.js';

/** What the list needs of a session. */
interface Listed {
  readonly id: number;
  readonly ended: AbortSignal;
  readonly canBeKilled: boolean;
  /** Resolves once the session has given up all that it held. */
  cutOff(ending: Ending): Promise<void>;
}

/** A session id is a uint32, and 0 stands for no session (RFC 6241 appendix C). */
const HIGHEST_ID = 2 ** 32 - 1;

/** The live sessions of a device, of all protocols. */
export class Sessions {
  private readonly live = new Map<number, Listed>();
  private lastId = 0;

  nextId(): number {
    do this.lastId = (this.lastId % HIGHEST_ID) + 1;
    while (this.live.has(this.lastId));
    return this.lastId;
  }

  add(session: Listed): void {
    this.live.set(session.id, session);
  }

  remove(session: Listed): void {
    this.live.delete(session.id);
  }

  /** RFC 6241 7.9. Resolves once the victim's locks and transaction are gone. */
  async kill(id: number, killer: Pick<Listed, 'id' | 'ended'>): Promise<void> {
    if (id === killer.id) throw invalidParameter('a session cannot kill itself; use close-session');
    const victim = this.live.get(id);
    if (!victim?.canBeKilled) throw invalidParameter(`there is no session ${id}`);
    const gone = victim.cutOff({ reason: 'killed', killedBy: killer.id });
    if (killer.ended.aborted) return;
    // Two sessions that kill each other must not wait for each other.
    const waiting = new AbortController();
    await Promise.race([gone, once(killer.ended, 'abort', { signal: waiting.signal })]);
    waiting.abort();
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.live.values()].map((one) => one.cutOff({ reason: 'other' })));
  }
}
