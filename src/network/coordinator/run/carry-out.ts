import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Decision, DecisionLog } from '../../../storage/decision-log.js';
import { gather, type EditsOf } from './gather.js';
import { Stopped, type Party } from './party.js';
import { prepareAll } from './prepare-all.js';
import type { RunResult } from '../results.js';
import { encodeRun } from '../recovery/run-record.js';
import { settle } from '../recovery/settle.js';

function requireSameDiffs({ members }: Party, approved: RunResult): void {
  const changed = members.find(
    ({ diff }, at) => !isDeepStrictEqual(diff, approved.devices[at]?.diff),
  );
  if (changed) throw new Stopped(`${changed.name} has changed since its diff was shown; try again`);
}

async function bothPhases(party: Party, log: DecisionLog, run: string): Promise<RunResult> {
  const { members, timing, tell } = party;
  await log.write(run, encodeRun(members.map(({ record }) => record)));
  tell({ type: 'logged', run });
  const objectionNow = await prepareAll(party);
  let objection: string | undefined;
  const propose = (): Decision =>
    (objection ??= objectionNow()) === undefined ? 'commit' : 'abort';
  // A device that was not asked to prepare, or that refused, needs no decision.
  const records = members.map(({ record, phase }) =>
    phase === 'asked' ? record : { ...record, verdict: { outcome: 'not-applied' as const } },
  );
  const byName = new Map(members.map((member) => [member.name, member]));
  const result = await settle(records, propose, {
    ...{ log, run, timing, tell },
    passwordOf: ({ name }) => byName.get(name)?.device.password,
    sessionOf: ({ name }) => byName.get(name)?.client,
  });
  const whyAborted = objection ?? 'another process took this run for dead, and aborted it';
  return {
    ...result,
    reason: result.decision === 'abort' && whyAborted !== '' ? whyAborted : result.reason,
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
