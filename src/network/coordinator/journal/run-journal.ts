import { randomUUID } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { InputError, messageOf } from '../../../base/index.js';
import type { Claim, DecisionLog } from '../../../storage/index.js';
import type { RunLabel } from '../../client/requests.js';
import { nameOf, timingOf, type Plan } from '../../plan/plan.js';
import { encodeRun, type DeviceRecord } from '../recovery/run-record.js';
import type { RunResult } from '../results.js';
import { prune, saveEntry, saveStageRecords, storedEntries } from './journal.js';
import { stageKey, withStageResult, type RunEntry, type StageEntry } from './run-entry.js';

const LONGEST_COMMENT = 4096;
const LONGEST_OPERATOR = 255;

export interface RunNotes {
  /** Why the change is made. `lockstep runs` and each Lockstep device's history show it. */
  readonly comment?: string | undefined;
  /** Who runs it; this process's `USER@HOST` by default. */
  readonly operator?: string | undefined;
}

function ownName(): string {
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    // A container may run under a number that has no name.
    return `${process.getuid?.() ?? 'unknown'}@${hostname()}`;
  }
}

/** One live run's writing to the log: its claims, its records and its entry in the journal. */
export class RunJournal {
  entry: RunEntry;
  readonly label: RunLabel;
  readonly #claims: Claim[] = [];
  #earlier: readonly RunEntry[] | undefined;
  #logged: readonly DeviceRecord[] = [];

  constructor(
    readonly log: DecisionLog,
    { plan, undoes }: { plan: Plan; undoes?: string },
    { comment, operator = ownName() }: RunNotes,
  ) {
    if (comment !== undefined && comment.length > LONGEST_COMMENT) {
      throw new InputError(`the comment is longer than the limit of ${LONGEST_COMMENT} characters`);
    }
    const run = randomUUID();
    const told = comment ?? (undoes && `undo of run ${undoes}`);
    this.label = { id: run, comment: told, operator: operator.slice(0, LONGEST_OPERATOR) };
    this.entry = {
      ...{ run, number: 0, startedAt: new Date().toISOString(), operator, comment, undoes },
      status: 'aborted',
      reason: 'it was cut short before anything was prepared',
      devices: plan.devices.map((device) => ({ name: nameOf(device), outcome: 'not-applied' })),
      timing: timingOf(plan),
      stages: [],
    };
  }

  /** Flushes all that `recover` and `undo` need of a stage, and gives its key. */
  async beginStage(stage: Pick<StageEntry, 'label' | 'role'>, records: readonly DeviceRecord[]) {
    const { log } = this;
    const key = stageKey(this.entry.run, this.entry.stages.length);
    // Claimed before it is logged, so that `recover` never finds this stage without its owner.
    const claim = await log.claim(key);
    if (!claim) throw new Error(`the new run ${key} is claimed already`);
    this.#claims.push(claim);
    const encoded = encodeRun(records);
    await this.#save({ stages: [...this.entry.stages, { ...stage, key, bytes: encoded.length }] });
    await saveStageRecords(log, key, encoded);
    await log.write(key, encoded);
    this.#logged = records;
    return key;
  }

  /** Logs what has really gone live, if that is not what was staged. Gives the cause of a failure. */
  async reviseStage(key: string, records: readonly DeviceRecord[]): Promise<string | undefined> {
    const essence = (it?: DeviceRecord) => JSON.stringify([it?.changes, it?.probes]);
    if (records.every((it, index) => essence(it) === essence(this.#logged[index])))
      return undefined;
    try {
      const encoded = encodeRun(records);
      await this.log.write(key, encoded);
      await saveStageRecords(this.log, key, encoded);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }

  endStage(key: string, result: RunResult): Promise<void> {
    return this.#save(withStageResult(this.entry, key, result));
  }

  /** Gives `result` its run id. A run that found nothing to change gets none, and is not kept. */
  async end(result: RunResult): Promise<RunResult> {
    const { run, undoes, stages } = this.entry;
    const { status, reason, warnings, devices } = result;
    if (status === 'checked' || (status === 'committed' && stages.length === 0)) return result;
    try {
      await this.#save({ status, reason, warnings, devices });
      await prune(this.log, [this.entry, ...(this.#earlier ?? [])]);
      return { run, undoes, ...result };
    } catch (error) {
      const warning = `the journal of runs could not be written: ${messageOf(error)}`;
      return { run, undoes, ...result, warnings: [...(warnings ?? []), warning] };
    }
  }

  async release(): Promise<void> {
    // A claim that cannot be released has gone with its connection.
    await Promise.allSettled(this.#claims.map((claim) => claim.release()));
  }

  async #save(news: Partial<RunEntry>): Promise<void> {
    this.entry = { ...this.entry, ...news };
    this.#earlier ??= await storedEntries(this.log);
    this.entry = { ...this.entry, number: (this.#earlier[0]?.number ?? 0) + 1 };
    await saveEntry(this.log, this.entry);
  }
}
