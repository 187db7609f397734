import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Recovery } from '../../network/coordinator/results.js';
import type { Place } from '../../storage/backend.js';
import { printable } from '../../base/text/printable.js';
import { wholeNumber } from '../options/arguments.js';
import { examples } from '../examples.js';
import { addPlaceOptions, logPlaceIn } from '../options/place-options.js';
import { printJson, printLines } from '../output/print-lines.js';
import { EXIT_STATUS, IN_DOUBT, progressPrinter, resultLines } from '../output/run-report.js';
import { settingsFrom } from '../options/settings-from.js';

interface Flags {
  readonly retry: number;
  readonly forget?: string;
  readonly json?: boolean;
}

function recoveryLines({ runs, alive }: Recovery, place: Place): string[] {
  const lines = [
    ...runs.flatMap(resultLines),
    ...alive.map((run) => `run ${run} is still alive, and is left alone`),
  ];
  // The default folder is relative, so the usual slip is to look in the wrong one.
  const where = 'data' in place ? printable(resolve(place.data)) : 'the database';
  return lines.length > 0 ? lines : [`nothing to recover in ${where}`];
}

async function recoverRuns({ retry, forget, json }: Flags, command: Command): Promise<void> {
  const { forgetRun, recover } = await import('../../network/coordinator/recover.js');
  const place = logPlaceIn(await settingsFrom(command));
  if (forget !== undefined) await forgetRun(forget, place);
  const onEvent = json ? undefined : progressPrinter();
  const recovery =
    'data' in place && !existsSync(place.data)
      ? { runs: [], alive: [] }
      : await recover({ ...place, retrySeconds: retry, onEvent });
  if (recovery.runs.some(({ status }) => EXIT_STATUS[status] === IN_DOUBT)) {
    process.exitCode = IN_DOUBT;
  }
  await (json ? printJson(recovery) : printLines(recoveryLines(recovery, place)));
}

export function registerRecover(program: Command): void {
  const command = program
    .command('recover')
    .description('finish the runs of lockstep apply that were cut short')
    .option('--retry <seconds>', 'the time to keep trying a device', wholeNumber(0, 86400), 30)
    .option('--forget <run>', 'first drop a run whose devices are gone for good')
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
