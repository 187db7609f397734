import { messageOf } from '../../../base/index.js';
import type { Client } from '../../client/client.js';
import { ClientError } from '../../client/errors.js';
import type { RunLabel } from '../../client/requests.js';
import type { Step } from './job.js';
import type { Participant } from './participant.js';
import { Stopped, type Party } from './party.js';

/** Why the run must not commit at this moment, or undefined. Empty if a device is the cause. */
export type Objection = () => string | undefined;

export interface FirstPhase extends Pick<Step, 'verify'> {
  readonly party: Party;
  /** The devices that the step changes. */
  readonly members: readonly Participant[];
  readonly run: RunLabel;
}

/** The time since the call. One clock can be set back, and the other stands still in a suspend. */
function stopwatch(): () => number {
  const [wall, steady] = [Date.now(), performance.now()];
  return () => Math.max(Date.now() - wall, performance.now() - steady) / 1000;
}

async function prepare(member: Participant, { party, run }: FirstPhase): Promise<void> {
  const { timing, signal, tell } = party;
  await member.prepare(run, { signal, confirmTimeoutSeconds: timing.confirmTimeoutSeconds });
  tell({ type: 'prepared', device: member.name });
}

/** Reads what has gone live. It may differ from what was staged, and it is what a reverse must undo. */
async function requireEffect(member: Participant, client: Client, phase: FirstPhase) {
  const { staged, protocol } = member;
  const wasExpected = protocol.stagesEdits && staged.changes.length > 0;
  await staged.observe(client, 'running', { signal: phase.party.signal });
  if (wasExpected && staged.changes.length === 0) {
    throw new Stopped('it accepted the commit, but its running configuration did not change');
  }
  if (!protocol.stagesEdits) phase.verify?.(member, staged.changes);
}

/** A device that cannot be read now is read after its confirmation. */
function ignoreRefusal(error: unknown): undefined {
  if (error instanceof ClientError) return undefined;
  throw error;
}

/** Some devices fail a confirmed commit whose session sends anything else before confirming it. */
async function goLiveOnTimer(member: Participant, phase: FirstPhase): Promise<void> {
  member.onlooker ??= await phase.party.secondSession(member).catch(ignoreRefusal);
  await prepare(member, phase);
  if (member.onlooker) await requireEffect(member, member.onlooker, phase).catch(ignoreRefusal);
}

async function prepareInOrder(phase: FirstPhase): Promise<Objection> {
  const { party, members } = phase;
  const { signal, timing } = party;
  await party.each(members, (member) =>
    member.protocol.goesLive ? member.checkAndStageAgain({ signal }) : prepare(member, phase),
  );
  const timed = members.filter(({ protocol }) => protocol.goesLive === 'on-a-timer');
  const unsafe = members.filter(({ protocol }) => protocol.goesLive === 'for-good');
  const elapsedSeconds = stopwatch();
  const objection: Objection = () => {
    if (signal?.aborted) return 'interrupted';
    const lost = members.find(
      ({ client, protocol }) => !client.isOpen && !protocol.isDurable(client),
    );
    if (lost) return `${lost.name} lost its session after prepare, and may have lost the change`;
    if (timed.length === 0 || elapsedSeconds() <= timing.confirmTimeoutSeconds / 2)
      return undefined;
    return "less than half of a confirmed commit's timer was left; raise confirmTimeoutSeconds";
  };
  await party.each(timed, (member) => goLiveOnTimer(member, phase));
  const early = objection();
  if (early !== undefined) return () => early;
  await party.each(unsafe, async (member) => {
    await prepare(member, phase);
    await requireEffect(member, member.client, phase);
  });
  return objection;
}

/** The first phase. The harder a change is to take back, the later it is sent. */
export function prepareAll(phase: FirstPhase): Promise<Objection> {
  return prepareInOrder(phase).catch((error: unknown) => () => messageOf(error));
}
