import { messageOf } from '../../../base/util/message-of.js';
import type { Participant } from './participant.js';
import { Stopped, type Party } from './party.js';

/** Why the run must not commit at this moment, or undefined. Empty if a device is the cause. */
export type Objection = () => string | undefined;

/** The time since the call. One clock can be set back, and the other stands still in a suspend. */
function stopwatch(): () => number {
  const [wall, steady] = [Date.now(), performance.now()];
  return () => Math.max(Date.now() - wall, performance.now() - steady) / 1000;
}

async function prepare(member: Participant, { timing, signal, tell }: Party): Promise<void> {
  await member.prepare({ ...timing, signal });
  tell({ type: 'prepared', device: member.name });
}

async function prepareInOrder(party: Party): Promise<Objection> {
  const { members, signal, timing } = party;
  await party.each(members, (member) =>
    member.protocol.goesLive ? member.validateAndStageAgain({ signal }) : prepare(member, party),
  );
  const live = members.filter(({ protocol }) => protocol.goesLive);
  const elapsedSeconds = stopwatch();
  await party.each(live, async (member) => {
    await prepare(member, party);
    if (await member.isUntouched({ signal })) {
      throw new Stopped('it accepted the commit, but its running configuration did not change');
    }
  });
  return () => {
    if (signal?.aborted) return 'interrupted';
    const lost = members.find(
      ({ client, protocol }) => !client.isOpen && !protocol.isDurable(client),
    );
    if (lost) return `${lost.name} lost its session after prepare, and may have lost the change`;
    if (live.length === 0 || elapsedSeconds() <= timing.confirmTimeoutSeconds / 2) return undefined;
    return "less than half of a confirmed commit's timer was left; raise confirmTimeoutSeconds";
  };
}

/** The first phase. A change that goes live is sent only after all the others have prepared. */
export function prepareAll(party: Party): Promise<Objection> {
  return prepareInOrder(party).catch((error: unknown) => () => messageOf(error));
}
