import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { DecisionLog } from '../storage/decision-log.js';
import { messageOf } from '../work/message-of.js';
import { gather, type EditsOf } from './gather.js';
import type { Participant } from './participant.js';
import { Stopped, type Party } from './party.js';
import type { RunResult } from './results.js';
import { encodeRun } from './run-record.js';
import { settle } from './settle.js';

function requireSameDiffs({ members }: Party, approved: RunResult): void {
  const changed = members.find(
    ({ diff }, at) => !isDeepStrictEqual(diff, approved.devices[at]?.diff),
  );
  if (changed) throw new Stopped(`${changed.name} has changed since its diff was shown; try again`);
}

/** The time since the call. One clock can be set back, and the other stands still in a suspend. */
function stopwatch(): () => number {
  const [wall, steady] = [Date.now(), performance.now()];
  return () => Math.max(Date.now() - wall, performance.now() - steady) / 1000;
}

/** Throws unless the run may commit. */
async function prepareAll(party: Party): Promise<void> {
  const { members, signal, timing } = party;
  const prepare = async (member: Participant): Promise<void> => {
    await member.prepare({ ...timing, signal });
    party.tell({ type: 'prepared', device: member.name });
  };
  await party.each(members, (member) =>
    member.protocol.goesLive ? member.validateAndStageAgain({ signal }) : prepare(member),
  );
  const live = members.filter(({ protocol }) => protocol.goesLive);
  const elapsedSeconds = stopwatch();
  await party.each(live, async (member) => {
    await prepare(member);
    if (await member.isUntouched({ signal })) {
      throw new Stopped('it accepted the commit, but its running configuration did not change');
    }
  });
  await party.each(members, ({ client, protocol }) => {
    if (client.isOpen || protocol.isDurable(client)) return;
    throw new Stopped('the session was lost after prepare, and the change may be lost with it');
  });
  if (live.length > 0 && elapsedSeconds() > timing.confirmTimeoutSeconds / 2) {
    throw new Stopped(
      "less than half of a confirmed commit's timer was left; raise confirmTimeoutSeconds",
    );
  }
}

async function bothPhases(party: Party, log: DecisionLog, run: string): Promise<RunResult> {
  const { members, timing, tell } = party;
  await log.write(run, encodeRun(members.map(({ record }) => record)));
  tell({ type: 'logged', run });
  const objection = await prepareAll(party).then(() => undefined, messageOf);
  // A device that was not asked to prepare, or that refused, needs no decision.
  const records = members.map(({ record, phase }) =>
    phase === 'asked' ? record : { ...record, verdict: { outcome: 'not-applied' as const } },
  );
  const byName = new Map(members.map((member) => [member.name, member]));
  const result = await settle(records, objection === undefined ? 'commit' : 'abort', {
    ...{ log, run, timing, tell },
    passwordOf: ({ name }) => byName.get(name)?.device.password,
    sessionOf: ({ name }) => byName.get(name)?.client,
  });
  const wasOverruled = objection === undefined && result.decision === 'abort';
  const reason = wasOverruled
    ? 'another process took this run for dead, and aborted it'
    : objection;
  return {
    ...result,
    reason: result.reason ?? (reason === '' ? undefined : reason),
    devices: result.devices.map((device) => {
      const { detail, errors } = party.resultOf(device.name);
      const details = [detail, device.detail].filter((it) => it !== undefined);
      return { ...device, errors, detail: details.length > 0 ? details.join('; ') : undefined };
    }),
  };
}

/** The real run. With `approved`, it goes on only if the diffs are still those of that dry run. */
export async function carryOut(
  party: Party,
  editsOf: EditsOf,
  log: DecisionLog,
  approved?: RunResult,
): Promise<RunResult> {
  const run = randomUUID();
  // Claimed before it is logged, so that `recover` never finds this run without its owner.
  const claim = await log.claim(run);
  if (!claim) throw new Error(`the new run ${run} is claimed already`);
  try {
    await gather(party, editsOf, approved !== undefined);
    if (approved) requireSameDiffs(party, approved);
    return await bothPhases(party, log, run);
  } catch (error) {
    return party.aborted(error);
  } finally {
    await party.leave();
    // A claim that cannot be released has gone with its connection.
    await claim.release().catch(() => undefined);
  }
}
