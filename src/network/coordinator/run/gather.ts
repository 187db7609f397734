import { ClientError } from '../../client/errors.js';
import { NEEDS_ALLOW_UNSAFE } from '../protocols/choose-protocol.js';
import type { Course, Job } from './job.js';
import { identityOf, lockAll } from './lock-all.js';
import { Stopped, type Party } from './party.js';

function refuseTwins({ members }: Party): void {
  const names = new Map<string, string>();
  for (const member of members) {
    const twin = names.get(identityOf(member));
    if (twin !== undefined) {
      throw new Stopped(
        `${twin} and ${member.name} are one device; list it once, with all its edits`,
      );
    }
    names.set(identityOf(member), member.name);
  }
}

/** A dry run makes nothing live, so it may look at an unsafe device. */
async function refuseUnsafe(party: Party, isOnlyLooking: boolean): Promise<void> {
  await party.tryEach(party.members, ({ protocol, device, options }) => {
    if (protocol.goesLive !== 'for-good' || device.allowUnsafe) return;
    if (!isOnlyLooking) throw new ClientError(NEEDS_ALLOW_UNSAFE);
    options.warn(`a real run would stop here: ${NEEDS_ALLOW_UNSAFE}`);
  });
}

/** Connects to every device, locks it, and works out the steps. Nothing is live or logged yet. */
export async function gather(party: Party, job: Job, isOnlyLooking = false): Promise<Course> {
  party.stopIfInterrupted();
  await party.connect();
  await refuseUnsafe(party, isOnlyLooking);
  party.stopIfFailed();
  refuseTwins(party);
  const devices = party.members.map(({ name, protocol, client }) => {
    return { name, protocol: protocol.name, guarantee: protocol.guarantee(client) };
  });
  party.tell({ type: 'protocols', devices });
  await party.each(party.members, (member) => job.warmUp?.(member));
  await lockAll(party);
  return job.course(party);
}
