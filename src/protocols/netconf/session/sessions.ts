import { once } from 'node:events';
import { invalidParameter } from '../../../device/datastore/refusals.js';
import type { Session } from './session.js';

/** The live sessions of a device. */
export class Sessions {
  private readonly live = new Map<number, { session: Session; gone: Promise<void> }>();

  get all(): Session[] {
    return Array.from(this.live.values(), ({ session }) => session);
  }

  /** Lists the session for as long as `serve` runs, which includes giving up what it held. */
  async during(session: Session, serve: () => Promise<void>): Promise<void> {
    const gone = serve().finally(() => this.live.delete(session.id));
    this.live.set(session.id, { session, gone });
    await gone;
  }

  /** RFC 6241 7.9. Resolves once the victim's locks and transaction are gone. */
  async kill(id: number, killer: Session): Promise<void> {
    if (id === killer.id) throw invalidParameter('a session cannot kill itself; use close-session');
    const victim = this.live.get(id);
    if (!victim) throw invalidParameter(`there is no session ${id}`);
    victim.session.cutOff({ reason: 'killed', killedBy: killer.id });
    if (killer.ended.aborted) return;
    // Two sessions that kill each other must not wait for each other.
    const waiting = new AbortController();
    await Promise.race([victim.gone, once(killer.ended, 'abort', { signal: waiting.signal })]);
    waiting.abort();
  }
}
