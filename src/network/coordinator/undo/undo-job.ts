import { formatAddress, InputError } from '../../../base/index.js';
import type { DecisionLog } from '../../../storage/index.js';
import { listOfPaths, pathsOf, reversed, type Change } from '../../changes/change.js';
import { compare, isSameData } from '../../changes/compare.js';
import { xmlOf, type ConfigNode } from '../../changes/config-node.js';
import { wholeFilter } from '../../changes/filters.js';
import { unpackChanges } from '../../changes/pack.js';
import { replay } from '../../changes/replay.js';
import { ClientError } from '../../client/errors.js';
import { elementsIn, type Edit } from '../../plan/edit.js';
import type { Plan, PlanDevice } from '../../plan/plan.js';
import { stageRecords } from '../journal/journal.js';
import type { RunEntry } from '../journal/run-entry.js';
import { passwordAmong, type DeviceRecord } from '../recovery/run-record.js';
import type { Job, Step } from '../run/job.js';
import type { Participant } from '../run/participant.js';
import { Conflict, type Party } from '../run/party.js';

/** What one stage of the run did to one device. */
interface Deed {
  readonly record: DeviceRecord;
  /** The device may or may not have the change. */
  readonly isUncertain: boolean;
}

interface DoneStage {
  readonly label: string;
  readonly deeds: ReadonlyMap<string, Deed>;
}

/** One stage's reverse on one device, with the configuration before it and after it. */
interface Reverse {
  readonly edits: readonly Edit[];
  readonly from: readonly ConfigNode[];
  readonly to: readonly ConfigNode[];
}

async function doneStages(log: DecisionLog, { run, stages }: RunEntry): Promise<DoneStage[]> {
  const done: DoneStage[] = [];
  for (const { key, label, outcomes = [] } of stages) {
    const touched = new Map(outcomes.filter(([, outcome]) => outcome !== 'not-applied'));
    if (touched.size === 0) continue;
    const records = await stageRecords(log, key);
    if (!records) throw new InputError(`the changes of run ${run} are no longer kept`);
    const deeds = records
      .filter(({ name }) => touched.has(name))
      .map(
        (record) =>
          [record.name, { record, isUncertain: touched.get(record.name) === 'unknown' }] as const,
      );
    done.push({ label, deeds: new Map(deeds) });
  }
  if (done.length === 0)
    throw new InputError(`run ${run} changed nothing, so there is nothing to undo`);
  return done;
}

/** The devices as the run reached them, so that undoing needs no plan file. */
function planOf(
  { timing }: RunEntry,
  stages: readonly DoneStage[],
  given: readonly PlanDevice[],
): Plan {
  const records = [...new Map(stages.flatMap(({ deeds }) => [...deeds])).values()].map(
    (it) => it.record,
  );
  const devices = records.map((record) => {
    const { name, user, hostKey, credential, allowOlderAlgorithms, protocol } = record;
    return {
      ...{ name, user, hostKey, ...credential, allowOlderAlgorithms },
      addresses: record.addresses.map(formatAddress),
      password: passwordAmong(given, record),
      allowUnsafe: protocol.startsWith('plain-'),
    };
  });
  return {
    ...timing,
    devices,
    knownHosts: records[0]?.knownHosts,
    sshConfig: records[0]?.sshConfig,
  };
}

/** Works out every stage's reverse, the last first, before any is sent. */
async function reversesFor(member: Participant, stages: readonly DoneStage[], { signal }: Party) {
  const { reader, options } = member;
  const deeds = stages.map((stage) => stage.deeds.get(member.name));
  const changes = deeds.map((deed) => reversed(unpackChanges(deed?.record.changes)));
  if (deeds.some((deed) => deed?.record.hasUnreadableParts)) {
    options.warn('a part of the edit could not be read back, and is not undone');
  }
  const filter = wholeFilter(changes.flat());
  let current: readonly ConfigNode[] = filter === '' ? [] : await reader.read(filter, { signal });
  return changes.map((change, index): Reverse => {
    const from = current;
    const how = { removal: reader.removal, skipsWhatIsDone: deeds[index]?.isUncertain };
    const { edit, result, conflicts, damaged } = replay(change, from, how);
    if (conflicts.length > 0) {
      throw new Conflict(`a later change has touched ${listOfPaths(conflicts)}`, conflicts);
    }
    if (damaged.length > 0) {
      throw new ClientError(`XML cannot carry the earlier value of ${listOfPaths(damaged)}`);
    }
    current = result;
    const xml = xmlOf(edit);
    const edits = xml === '' ? [] : [{ xml, elements: Array.from(elementsIn(xml, false)) }];
    return { edits, from, to: result };
  });
}

/** A `when`, a choice or a wrong guess at a list's keys can make the reverse do more than it says. */
function requireOnlyTheReverse({ from, to }: Reverse, changes: readonly Change[]): void {
  const { result } = replay(changes, from, { removal: 'delete' });
  if (isSameData(result, to)) return;
  const paths = pathsOf(compare(result, to));
  throw new Conflict(`the reverse would not leave ${listOfPaths(paths)} as it should be`, paths);
}

/** Reverses the stages of a run in reverse order, which is make-before-break if the run was. */
export async function undoJob(
  log: DecisionLog,
  entry: RunEntry,
  given: readonly PlanDevice[],
): Promise<Job> {
  const stages = (await doneStages(log, entry)).reverse();
  return {
    plan: planOf(entry, stages.toReversed(), given),
    undoes: entry.run,
    async course(party) {
      const { members } = party;
      const all = await party.each(members, (member) => reversesFor(member, stages, party));
      const steps = stages.map(({ label }, index): Step => {
        const reverses = new Map(
          members.map((member, at) => [member, all[at]?.[index] as Reverse]),
        );
        const edits = [...reverses].flatMap(([member, it]) =>
          it.edits.length > 0 ? [[member, it.edits] as const] : [],
        );
        return {
          label: `undo ${label}`,
          edits: new Map(edits),
          verify: (member, changes) =>
            requireOnlyTheReverse(reverses.get(member) as Reverse, changes),
        };
      });
      return { steps, main: steps.length - 1 };
    },
  };
}
