// What is kept of each run after its end: an entry, and the changes of each of its stages.
import { InputError, quoted } from '../../../base/index.js';
import type { DecisionLog } from '../../../storage/index.js';
import { decodeRun, type DeviceRecord } from '../recovery/run-record.js';
import type { RunResult } from '../results.js';
import { runOfKey, withStageResult, type RunEntry } from './run-entry.js';

const [ENTRIES, CHANGES] = ['runs', 'changes'];
const MOST_RUNS = 1000;
const MOST_BYTES = 128 * 1024 * 1024;
const SHORTEST_ID = 4;

export function saveEntry(log: DecisionLog, entry: RunEntry): Promise<void> {
  return log.keep(ENTRIES, entry.run, JSON.stringify(entry));
}

export function saveStageRecords(log: DecisionLog, key: string, encoded: string): Promise<void> {
  return log.keep(CHANGES, key, encoded);
}

export async function stageRecords(log: DecisionLog, key: string) {
  const text = (await log.kept(CHANGES, key)) ?? (await log.read(key));
  return text === undefined ? undefined : decodeRun(text);
}

/** Notes how `recover` has ended a stage, and gives the run's entry if it has one. */
export async function noteStageResult(log: DecisionLog, key: string, result: RunResult) {
  const text = await log.kept(ENTRIES, runOfKey(key));
  if (text === undefined) return undefined;
  const entry = withStageResult(JSON.parse(text) as RunEntry, key, result);
  await saveEntry(log, entry);
  return entry;
}

/** The newest first. */
export async function storedEntries(log: DecisionLog): Promise<RunEntry[]> {
  const entries = (await log.allKept(ENTRIES)).map(([, text]) => JSON.parse(text) as RunEntry);
  return entries.sort(
    (a, b) => b.number - a.number || (b.startedAt ?? '').localeCompare(a.startedAt ?? ''),
  );
}

async function isAlive(log: DecisionLog, key: string): Promise<boolean> {
  const claim = await log.claim(key);
  await claim?.release();
  return !claim;
}

/** The entry of a run that has a stage in the decision log, whose word counts for more. */
async function unfinishedEntry(
  log: DecisionLog,
  key: string,
  stored: RunEntry | undefined,
): Promise<RunEntry> {
  const status = (await isAlive(log, key)) ? 'running' : 'in-doubt';
  const text = await log.read(key);
  const records: readonly DeviceRecord[] = text === undefined ? [] : decodeRun(text);
  const open = records.map(({ name, protocol, verdict }) => {
    const detail = stored?.devices.find((it) => it.name === name && it.pending)?.detail;
    return {
      name,
      protocol,
      ...(verdict ?? { outcome: 'unknown' as const, pending: true, detail }),
    };
  });
  const entry = stored ?? { run: key, number: 0, stages: [], devices: open };
  const devices = entry.devices.map(
    (device) => open.find(({ name }) => name === device.name) ?? device,
  );
  return { ...entry, status, reason: undefined, devices };
}

/** Every run: those that are not over, and then the others, each with the newest first. */
export async function allRuns(log: DecisionLog): Promise<RunEntry[]> {
  const keys = await log.unfinished();
  const stored = new Map((await storedEntries(log)).map((entry) => [entry.run, entry]));
  const open: RunEntry[] = [];
  for (const key of keys) open.push(await unfinishedEntry(log, key, stored.get(runOfKey(key))));
  for (const { run } of open) stored.delete(run);
  const rank = ({ status }: RunEntry): number => Number(status === 'in-doubt');
  return [...open.sort((a, b) => rank(b) - rank(a) || b.number - a.number), ...stored.values()];
}

/** The run with this id, or the only one whose id starts so. */
export async function findRun(log: DecisionLog, id: string): Promise<RunEntry> {
  const start = id.trim().toLowerCase();
  const runs = start.length < SHORTEST_ID ? [] : await allRuns(log);
  const [found, other] = runs.filter(({ run }) => run.startsWith(start));
  if (found && !other) return found;
  if (found)
    throw new InputError(`more than one run starts with ${quoted(id)}; give more of its id`);
  throw new InputError(`there is no run ${quoted(id)} in this log; lockstep runs lists them`);
}

/** Drops the oldest runs that are over, since the whole log is checked each time it is opened. */
export async function prune(log: DecisionLog, newestFirst: readonly RunEntry[]): Promise<void> {
  const open = new Set((await log.unfinished()).map(runOfKey));
  let bytes = 0;
  for (const [index, { run, stages }] of newestFirst.entries()) {
    for (const stage of stages) bytes += stage.bytes;
    if (index === 0 || open.has(run) || (index < MOST_RUNS && bytes <= MOST_BYTES)) continue;
    for (const { key } of stages) await log.keep(CHANGES, key, undefined);
    await log.keep(ENTRIES, run, undefined);
  }
}
