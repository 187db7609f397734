import { Option, type Command } from 'commander';
import type { Recovery, RunResult } from '../../network/index.js';
import { printable } from '../../base/index.js';
import { wholeNumber } from '../options/arguments.js';
import { examples } from '../examples.js';
import { addPlaceOptions, hasLog, logName, logPlaceIn } from '../options/place-options.js';
import { printJson, printLines } from '../output/print-lines.js';
import {
  EXIT_STATUS,
  IN_DOUBT,
  outcomeLines,
  printWarnings,
  progressPrinter,
  resultLines,
} from '../output/run-report.js';
import { settingsFrom } from '../options/settings-from.js';

interface Flags {
  readonly retry: number;
  readonly forget?: string;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

function recoveryLines({ runs, alive }: Recovery, dryRun = false): string[] {
  const foreseen = (it: RunResult) => [
    `run ${it.run ?? ''}: ${printable(it.reason ?? '')}`,
    ...outcomeLines(it),
  ];
  return [
    ...runs.flatMap(dryRun ? foreseen : resultLines),
    ...alive.map((run) => `run ${run} is still alive, and is left alone`),
  ];
}

async function recoverRuns(flags: Flags, command: Command): Promise<void> {
  const { forgetRun, recover } = await import('../../network/coordinator/recover.js');
  const { retry, forget, json, dryRun } = flags;
  const settings = await settingsFrom(command);
  const place = logPlaceIn(settings);
  if (forget !== undefined) await forgetRun(forget, place);
  const onEvent = json ? undefined : progressPrinter();
  const recovery = hasLog(settings)
    ? await recover({ ...place, retrySeconds: retry, onEvent, dryRun })
    : { runs: [], alive: [] };
  if (!dryRun && recovery.runs.some(({ status }) => EXIT_STATUS[status] === IN_DOUBT)) {
    process.exitCode = IN_DOUBT;
  }
  if (json) return printJson(recovery);
  recovery.runs.forEach(printWarnings);
  const lines = recoveryLines(recovery, dryRun);
  await printLines(lines.length > 0 ? lines : [`nothing to recover in ${logName(settings)}`]);
}

export function registerRecover(program: Command): void {
  const command = program
    .command('recover')
    .description('finish the runs of lockstep apply that were cut short')
    .option('--retry <seconds>', 'the time to keep trying a device', wholeNumber(0, 86400), 30)
    .option('--forget <run>', 'first drop a run whose devices are gone for good')
    .addOption(new Option('--dry-run', 'say what it would do, and do nothing').conflicts('forget'))
    .option('--json', 'print the result as JSON');
  addPlaceOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        ['After a crash on this host', 'lockstep recover'],
        ['For any host that shares the log', 'lockstep recover --store postgres://db/lockstep'],
      ),
    )
    .action(recoverRuns);
}
