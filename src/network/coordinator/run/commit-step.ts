import type { Decision } from '../../../storage/index.js';
import type { StageRole } from '../journal/run-entry.js';
import type { RunJournal } from '../journal/run-journal.js';
import { settle } from '../recovery/settle.js';
import type { RunResult } from '../results.js';
import type { Step } from './job.js';
import type { Participant } from './participant.js';
import type { Party } from './party.js';
import { prepareAll } from './prepare-all.js';

/** Sends the step's edits, and gives the devices that they change. The others drop them again. */
async function stageChanged(party: Party, { edits, verify }: Step): Promise<Participant[]> {
  await party.each([...edits.keys()], async (member) => {
    await member.stage(edits.get(member) ?? [], { signal: party.signal }, false);
    if (member.protocol.stagesEdits) verify?.(member, member.staged.changes);
    if (member.staged.changesNothing) await member.discard();
    party.tell({ type: 'staged', device: member.name });
  });
  return [...edits.keys()].filter(({ phase }) => phase === 'editing');
}

/**
 * Takes one step through both phases. Gives the result for the devices that it changes, or undefined
 * if there are none. It throws only while nothing is prepared.
 */
export async function commitStep(
  party: Party,
  step: Step,
  { journal, role }: { journal: RunJournal; role: StageRole },
): Promise<RunResult | undefined> {
  const { timing, tell } = party;
  const { log, label: run } = journal;
  const members = await stageChanged(party, step);
  if (members.length === 0) return undefined;
  const timerEndsAt = Date.now() + (timing.timeoutSeconds + timing.confirmTimeoutSeconds) * 1000;
  const recordOf = (member: Participant) => ({ ...member.recordOf(run), timerEndsAt });
  const key = await journal.beginStage({ label: step.label, role }, members.map(recordOf));
  tell({ type: 'logged', run: run.id });
  const objectionNow = await prepareAll({ party, members, run, verify: step.verify });
  // A device that was not asked to prepare, or that refused, needs no decision.
  const records = members.map((member) => {
    const verdict = member.phase === 'asked' ? undefined : { outcome: 'not-applied' as const };
    return { ...recordOf(member), verdict };
  });
  let objection = await journal.reviseStage(key, records);
  const propose = (): Decision =>
    (objection ??= objectionNow()) === undefined ? 'commit' : 'abort';
  const byName = new Map(members.map((member) => [member.name, member]));
  const result = await settle(records, propose, {
    ...{ log, key, timing, tell },
    passwordOf: ({ name }) => byName.get(name)?.device.password,
    sessionOf: ({ name }) => byName.get(name)?.client,
    onSettled: (settled) => journal.endStage(key, settled),
  });
  for (const member of members) if (member.phase === 'asked') member.phase = 'idle';
  const whyAborted = objection ?? 'another process took this run for dead, and aborted it';
  const isAborted = result.decision === 'abort' && whyAborted !== '';
  return { ...result, reason: isAborted ? whyAborted : result.reason };
}
