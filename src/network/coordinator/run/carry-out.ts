import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../base/index.js';
import { withEarlyStages, type StageRole } from '../journal/run-entry.js';
import type { RunJournal } from '../journal/run-journal.js';
import { outcomeOf, type DeviceResult, type RunResult } from '../results.js';
import { undoJob } from '../undo/undo-job.js';
import { commitStep } from './commit-step.js';
import { gather } from './gather.js';
import type { Course, Job } from './job.js';
import { Party, Stopped } from './party.js';
import { stageAll } from './rehearse.js';

/** How far a run has come. */
interface Progress {
  /** The result of each device's last stage. */
  readonly devices: Map<string, DeviceResult>;
  /** Whether a stage before the main one is in place, and would have to be taken back. */
  hasBuilt: boolean;
  /** Whether it stopped at a stage before the main one, which then reached no device. */
  hasStoppedEarly?: boolean;
  last?: RunResult | undefined;
}

async function requireSameDiffs(party: Party, course: Course, approved: RunResult): Promise<void> {
  const diffs = new Map<string, string[]>();
  await stageAll(party, course, diffs);
  await party.each(party.members, (member) => member.discard());
  const changed = approved.devices.find(
    ({ name, diff }) => !isDeepStrictEqual(diff, diffs.get(name)),
  );
  if (changed) throw new Stopped(`${changed.name} has changed since its diff was shown; try again`);
}

function roleOf(index: number, { main }: Course): StageRole {
  return index === main ? 'main' : index < main ? 'build' : 'tidy';
}

/** Goes on until a step does not commit. A step that only tidies up cannot fail the run. */
async function commitSteps(
  party: Party,
  course: Course,
  journal: RunJournal,
  progress: Progress,
  role?: StageRole,
) {
  for (const [index, step] of course.steps.entries()) {
    const own = role ?? roleOf(index, course);
    if (course.steps.length > 1) party.tell({ type: 'stage', label: step.label });
    const result = await commitStep(party, step, { journal, role: own }).catch(
      (error: unknown): RunResult => {
        return { status: 'aborted', reason: messageOf(error) || undefined, devices: [] };
      },
    );
    if (!result) continue;
    if (own === 'tidy' && result.status === 'aborted') {
      party.warnings.push(
        `the stage ${step.label} did not commit; apply the plan again to tidy up`,
      );
      return;
    }
    progress.last = result;
    progress.hasBuilt ||= own === 'build' && result.status === 'committed';
    for (const device of result.devices) progress.devices.set(device.name, device);
    if (result.status === 'committed') continue;
    progress.hasStoppedEarly = own === 'build';
    return;
  }
}

/**
 * Reverses the stages that were committed before one was refused. It keeps the locks, or
 * a waiting run could start to use the rows that are about to be removed.
 */
async function takeBack(
  { plan, options, members }: Party,
  journal: RunJournal,
): Promise<RunResult> {
  const job = await undoJob(journal.log, journal.entry, plan.devices);
  await Promise.allSettled(members.map((member) => member.discard()));
  const party = new Party(job.plan, { ...options, signal: undefined, inherited: members });
  const progress: Progress = { devices: new Map(), hasBuilt: false };
  try {
    await commitSteps(party, await gather(party, job), journal, progress, 'back');
    const { last } = progress;
    return last && last.status !== 'aborted' ? last : party.result('aborted', last?.reason);
  } catch (error) {
    return party.result('aborted', error);
  } finally {
    await party.leave();
  }
}

/** Joins what the stages have shown with the faults and warnings of the first phase. */
function resultOf(party: Party, { devices, last, hasStoppedEarly }: Progress): RunResult {
  const { status = 'committed', decision, reason } = last ?? {};
  const result = party.result(status, reason);
  const ending = hasStoppedEarly ? 'abort' : (decision ?? (last ? 'abort' : 'commit'));
  const unchanged = { outcome: outcomeOf(ending) };
  return {
    ...result,
    decision,
    devices: result.devices.map((early) => {
      const late = devices.get(early.name);
      if (!late) return { ...early, ...unchanged, unchanged: status === 'committed' || undefined };
      const details = [early.detail, late.detail].filter((it) => it !== undefined);
      const warnings = [...new Set([...(early.warnings ?? []), ...(late.warnings ?? [])])];
      return {
        ...early,
        ...late,
        outcome: status === 'aborted' ? 'not-applied' : late.outcome,
        detail: details.length > 0 ? details.join('; ') : undefined,
        warnings: warnings.length > 0 ? warnings : undefined,
      };
    }),
  };
}

/** The result of a run whose early stages were to be taken back, and were not, or not surely. */
function withFailedTakeBack(result: RunResult, back: RunResult): RunResult {
  const isInDoubt = back.status === 'in-doubt';
  const details = back.devices.flatMap(({ name, detail }) => (detail ? `${name}: ${detail}` : []));
  const fate = isInDoubt ? 'are still being taken back' : 'could not be taken back';
  const unsure = new Map(
    back.devices.filter(({ outcome }) => outcome === 'unknown').map((it) => [it.name, it]),
  );
  return {
    ...result,
    status: isInDoubt ? 'in-doubt' : 'split',
    reason: `a stage was refused, and those before it ${fate}: ${back.reason ?? details.join('; ')}`,
    devices: result.devices.map((device) => ({ ...device, ...unsure.get(device.name) })),
  };
}

/** The real run. With `approved`, it goes on only if the diffs are still those of that dry run. */
export async function carryOut(
  party: Party,
  job: Job,
  journal: RunJournal,
  approved?: RunResult,
): Promise<RunResult> {
  const progress: Progress = { devices: new Map(), hasBuilt: false };
  try {
    const course = await gather(party, job);
    if (approved) await requireSameDiffs(party, course, approved);
    await commitSteps(party, course, journal, progress);
  } catch (error) {
    progress.last = party.result('aborted', error);
  }
  const mustTakeBack = progress.hasBuilt && progress.last?.status === 'aborted';
  const back = mustTakeBack
    ? await takeBack(party, journal).catch((error: unknown): RunResult => ({
        status: 'aborted',
        reason: messageOf(error),
        devices: [],
      }))
    : undefined;
  await party.leave();
  const own = resultOf(party, progress);
  const result = back && back.status !== 'committed' ? withFailedTakeBack(own, back) : own;
  const { stages } = journal.entry;
  return {
    ...result,
    devices: result.devices.map((it) => withEarlyStages(it, stages, result.status)),
  };
}
