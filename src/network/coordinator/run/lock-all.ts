import { setTimeout } from 'node:timers/promises';
import { isBusy } from '../protocols/locks.js';
import type { Participant } from './participant.js';
import type { Party } from './party.js';

const LONGEST_PAUSE_MS = 250;

/** The same for every coordinator, whatever its plan calls the device. */
export function identityOf({ client: { server } }: Participant): string {
  return `${server.hostKey} ${server.address.port} ${server.address.host}`;
}

async function tryLock(member: Participant, party: Party, deadline: number): Promise<boolean> {
  try {
    await member.lock({ signal: party.signal });
    return true;
  } catch (error) {
    if (isBusy(error) && performance.now() < deadline) return false;
    throw error;
  }
}

async function waitForLock(member: Participant, party: Party): Promise<void> {
  const deadline = performance.now() + party.timing.lockWaitSeconds * 1000;
  for (let pause = 5; !(await tryLock(member, party, deadline));) {
    await setTimeout(pause, undefined, { signal: party.signal });
    pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
  }
}

/**
 * Locks every device, all at once if nobody is in the way. A coordinator waits for a device only
 * while it holds none that comes later in the common order, so no two can wait for each other.
 */
export async function lockAll(party: Party): Promise<void> {
  const unlocked = party.members.filter(({ isLocked }) => !isLocked);
  let rest = unlocked.sort((a, b) => (identityOf(a) < identityOf(b) ? -1 : 1));
  while (rest.length > 0) {
    const got = await party.each(rest, (member) => tryLock(member, party, Infinity));
    const busy = got.indexOf(false);
    if (busy < 0) break;
    const awaited = rest.slice(busy, busy + 1);
    rest = rest.slice(busy + 1);
    await party.each(rest, (member) => member.unlock());
    await party.each(awaited, (member) => waitForLock(member, party));
  }
  for (const { name } of party.members) party.tell({ type: 'locked', device: name });
}
