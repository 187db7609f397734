import { changeLines } from '../changes/change-lines.js';
import { unpackChanges } from '../changes/pack.js';
import { withLog, type CoordinatorOptions } from './coordinator-options.js';
import { allRuns, findRun, stageRecords } from './journal/journal.js';
import type { RunEntry, RunSummary } from './journal/run-entry.js';

function summaryOf(entry: RunEntry): RunSummary {
  const { run, startedAt, operator, comment, undoes, status, reason, warnings, devices } = entry;
  return { run, startedAt, operator, comment, undoes, status, reason, warnings, devices };
}

/** The runs in the log, newest first, with those in doubt on top. */
export function listRuns(options: CoordinatorOptions = {}): Promise<RunSummary[]> {
  return withLog(options, async (log) => (await allRuns(log)).map(summaryOf));
}

/** One run, with the `diff` that it sent to each device. `run` may be the start of an id. */
export function readRun(run: string, options: CoordinatorOptions = {}): Promise<RunSummary> {
  return withLog(options, async (log) => {
    const entry = await findRun(log, run);
    const diffs = new Map<string, string[]>();
    for (const { key, label } of entry.stages) {
      const heading = entry.stages.length > 1 ? [`  <!-- ${label} -->`] : [];
      for (const { name, changes } of (await stageRecords(log, key)) ?? []) {
        diffs.set(
          name,
          (diffs.get(name) ?? []).concat(heading, changeLines(unpackChanges(changes))),
        );
      }
    }
    const devices = entry.devices.map((device) => {
      return { ...device, diff: diffs.get(device.name) ?? (device.unchanged ? [] : undefined) };
    });
    return { ...summaryOf(entry), devices };
  });
}
