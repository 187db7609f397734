import { messageOf } from '../../base/index.js';
import { wholeFilter } from '../changes/filters.js';
import { ClientError, RpcError } from '../client/errors.js';
import { rootsOf } from '../plan/edit.js';
import type { Plan } from '../plan/plan.js';
import { planFrom } from '../plan/read-plan.js';
import { dataFolderOf, type CoordinatorOptions } from './coordinator-options.js';
import { draftIn } from './protocols/candidate.js';
import type { DeviceResult } from './results.js';
import { editsByMember, type Job } from './run/job.js';
import { Party } from './run/party.js';
import { planJob, plannerOf, type Stager } from './run/plan-job.js';

/** These refuse the attempt to stage an edit, and find no fault with what it says. */
const NOT_ABOUT_THE_EDIT = [
  ...['lock-denied', 'in-use', 'access-denied', 'resource-denied'],
  ...['data-exists', 'data-missing'],
];

export interface DiffOptions extends Pick<CoordinatorOptions, 'data' | 'store'> {
  readonly signal?: AbortSignal;
}

export type DeviceDrift = Pick<DeviceResult, 'name' | 'diff' | 'detail' | 'errors' | 'warnings'>;

export interface Drift {
  /** `failed` if any device could not be compared; its `detail` says why. */
  readonly status: 'same' | 'different' | 'failed';
  readonly reason?: string | undefined;
  readonly warnings?: readonly string[] | undefined;
  /** Each `diff` is what applying the plan would change. */
  readonly devices: readonly DeviceDrift[];
}

/**
 * The device knows best what an edit would do, so it is asked where that disturbs nobody: in a
 * transaction, or in a candidate that is clean and free. Otherwise the result is worked out here.
 */
const stageGently: Stager = async (member, edits, { signal }) => {
  const { client, protocol } = member;
  try {
    const filter = wholeFilter(rootsOf(edits));
    const isShared = protocol.target === 'candidate';
    if (protocol.stagesEdits && !(isShared && (await draftIn(client, { filter, signal })))) {
      await member.unlock();
      if (isShared) await member.lock({ signal });
      await member.stage(edits, { signal }, true);
      return;
    }
  } catch (error) {
    if (!(error instanceof RpcError && NOT_ABOUT_THE_EDIT.includes(error.tag))) throw error;
    await member.discard().catch(() => undefined);
  }
  await member.forecast(edits, { signal });
};

async function findDiffs(
  party: Party,
  job: Job,
  diffs: Map<string, string[]>,
  hasServices: boolean,
) {
  await party.connect();
  await party.tryEach(party.members, (member) => job.warmUp?.(member));
  // Services span devices, so they cannot be worked out without all of them.
  if (hasServices) party.stopIfFailed();
  const edits = editsByMember(await job.course(party));
  const sound = party.members.filter(({ name }) => party.resultOf(name).detail === undefined);
  await party.tryEach(sound, async (member) => {
    const own = edits.get(member);
    if (own) await stageGently(member, own, party);
    if (own && member.staged.isWhollyUnreadable) {
      throw new ClientError(
        'it shows nothing of what the edits write; check that the user may read it',
      );
    }
    diffs.set(member.name, own ? member.diff : []);
    if (own && member.staged.hasUnreadableParts) {
      member.options.warn('a part of the edit cannot be read back, and so cannot be compared');
    }
    await member.leave();
  });
  party.stopIfInterrupted();
}

/**
 * Shows how the network differs from a plan, and changes nothing. It rejects only for a bad plan.
 *
 * @example
 * if ((await diff('plan.yaml')).status === 'different') await apply('plan.yaml');
 */
export async function diff(source: Plan | string, options: DiffOptions = {}): Promise<Drift> {
  const plan = await planFrom(source);
  const planner = plannerOf(plan);
  const job = planJob(plan, stageGently, planner);
  const party = new Party(plan, {
    signal: options.signal,
    tell: () => undefined,
    data: dataFolderOf(options),
  });
  const diffs = new Map<string, string[]>();
  const failure = await findDiffs(party, job, diffs, planner !== undefined).then(
    () => undefined,
    messageOf,
  );
  await party.leave();
  const { reason, warnings, devices } = party.result('checked', failure);
  const isDifferent = [...diffs.values()].some((lines) => lines.length > 0);
  return {
    status:
      failure !== undefined || party.hasFaults ? 'failed' : isDifferent ? 'different' : 'same',
    reason,
    warnings,
    devices: devices.map(({ name, detail, errors, warnings }) => {
      return { name, diff: diffs.get(name), detail, errors, warnings };
    }),
  };
}
