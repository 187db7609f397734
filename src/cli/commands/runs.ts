import type { Command } from 'commander';
import { printable, shortened } from '../../base/index.js';
import type { RunSummary } from '../../network/index.js';
import { wholeNumber } from '../options/arguments.js';
import { examples } from '../examples.js';
import {
  addPlaceOptions,
  hasLog,
  logName,
  logPlaceIn,
  requireLog,
} from '../options/place-options.js';
import { settingsFrom } from '../options/settings-from.js';
import { columns } from '../output/columns.js';
import { printJson, printLines } from '../output/print-lines.js';
import { diffLines, outcomeLines, warningLines } from '../output/run-report.js';

const WIDEST_CELL = 60;

interface Flags {
  readonly limit?: number;
  readonly json?: boolean;
}

function tableOf(runs: readonly RunSummary[]): string[] {
  const rows = runs.map(({ run, startedAt, status, operator, comment, undoes, devices }) => {
    const names = devices.filter(({ unchanged }) => !unchanged).map(({ name }) => name);
    const notes = [undoes && `undoes ${undoes.slice(0, 8)}`, comment].filter(Boolean).join(': ');
    const started = startedAt?.replace(/\.\d+Z$/, 'Z') ?? '-';
    return [
      run,
      started,
      status,
      operator ?? '-',
      shortened(names.join(','), WIDEST_CELL / 2),
      shortened(notes, WIDEST_CELL),
    ];
  });
  return columns([['RUN', 'STARTED', 'STATUS', 'BY', 'DEVICES', 'COMMENT'], ...rows]);
}

function runLines(summary: RunSummary): string[] {
  const { run, startedAt: started, operator: by, comment, undoes, status, reason } = summary;
  const facts = Object.entries({ run, started, by, comment, undoes, status, reason });
  return [
    ...columns(facts.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]))),
    '',
    ...diffLines(summary),
    '',
    ...outcomeLines(summary),
    ...warningLines(summary),
  ];
}

async function showRuns(run: string | undefined, { limit, json }: Flags, command: Command) {
  const { listRuns, readRun } = await import('../../network/coordinator/runs.js');
  const settings = await settingsFrom(command);
  if (run !== undefined) {
    requireLog(settings, run);
    const summary = await readRun(run, logPlaceIn(settings));
    return json ? printJson(summary) : printLines(runLines(summary));
  }
  const runs = (hasLog(settings) ? await listRuns(logPlaceIn(settings)) : []).slice(0, limit);
  if (json) return printJson(runs);
  return printLines(
    runs.length > 0 ? tableOf(runs) : [printable(`no runs in ${logName(settings)}`)],
  );
}

export function registerRuns(program: Command): void {
  const command = program
    .command('runs')
    .description('list the runs, newest first, with those in doubt on top')
    .argument('[run]', "show this run with each device's diff and outcome")
    .option('--limit <count>', 'at most this many runs', wholeNumber(1, 2 ** 32 - 1))
    .option('--json', 'print JSON');
  addPlaceOptions(command)
    .addHelpText(
      'after',
      examples(['List them', 'lockstep runs'], ['Show one', 'lockstep runs 3f2a9c1e']),
    )
    .action(showRuns);
}
