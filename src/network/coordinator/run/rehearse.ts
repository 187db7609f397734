import type { RunResult } from '../results.js';
import { gather } from './gather.js';
import { editsByMember, type Course, type Job } from './job.js';
import type { Party } from './party.js';

/** Stages the edits of all steps at once, and gives each device's diff as soon as it is known. */
export async function stageAll(party: Party, course: Course, diffs: Map<string, string[]>) {
  const edits = editsByMember(course);
  const [only] = course.steps.length === 1 ? course.steps : [];
  await party.each(party.members, async (member) => {
    const own = edits.get(member);
    if (own) await member.stage(own, { signal: party.signal }, true);
    diffs.set(member.name, own ? member.diff : []);
    if (own && member.protocol.stagesEdits) only?.verify?.(member, member.staged.changes);
  });
}

/** A dry run. Its transactions have no names, so even a crash leaves nothing reserved. */
export async function rehearse(party: Party, job: Job, precedesRun: boolean): Promise<RunResult> {
  const diffs = new Map<string, string[]>();
  const withDiffs = (result: RunResult): RunResult => ({
    ...result,
    undoes: job.undoes,
    devices: result.devices.map((it) => ({ ...it, diff: diffs.get(it.name) })),
  });
  try {
    await stageAll(party, await gather(party, job, !precedesRun), diffs);
    const editing = party.members.filter(({ phase }) => phase === 'editing');
    for (const { name } of editing) party.tell({ type: 'staged', device: name });
    await party.each(editing, (member) => member.check({ signal: party.signal }));
    return withDiffs(party.result('checked'));
  } catch (error) {
    return withDiffs(party.result('aborted', error));
  } finally {
    await party.leave();
  }
}
