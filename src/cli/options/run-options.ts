// What `lockstep apply` and `lockstep undo` share.
import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import type { ApplyOptions, RunResult } from '../../network/index.js';
import { interruption } from '../interruption.js';
import { printJson, printLines } from '../output/print-lines.js';
import {
  diffLines,
  EXIT_STATUS,
  printWarnings,
  progressPrinter,
  resultLines,
} from '../output/run-report.js';
import { nonEmpty } from './arguments.js';
import { addPlaceOptions, logPlaceIn } from './place-options.js';
import type { CommandSettings } from './settings-from.js';

export interface RunFlags {
  readonly dryRun?: boolean;
  readonly yes?: boolean;
  readonly json?: boolean;
  readonly comment?: string;
}

export function addRunOptions(command: Command): Command {
  command
    .option('--dry-run', "prepare everywhere, show each device's diff, and abort")
    .option('-y, --yes', 'go ahead without showing the diff and asking')
    .option('--comment <text>', "why; lockstep runs and the devices' history show it", nonEmpty)
    .option('--json', 'print the result as JSON, and ask nothing');
  return addPlaceOptions(command);
}

async function ask(dryRun: RunResult, signal: AbortSignal): Promise<boolean> {
  if (dryRun.devices.every(({ diff }) => diff?.length === 0)) return true;
  await printLines(diffLines(dryRun));
  printWarnings(dryRun);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl-C and Ctrl-D close the prompt without an answer.
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answered = terminal.question('Apply this to every device? [y/N] ', { signal });
  const answer = await Promise.race([answered.catch(() => ''), closed]);
  terminal.close();
  return /^y(?:es)?$/i.test(answer.trim());
}

/** Starts a run as the flags ask, prints its result and sets the exit status. */
export async function runAndReport(
  { dryRun, yes, json, comment }: RunFlags,
  settings: CommandSettings,
  run: (options: ApplyOptions) => Promise<RunResult>,
): Promise<void> {
  const signal = interruption();
  const asks = !yes && !json && process.stdin.isTTY;
  const result = await run({
    // With --store too, the data folder keeps the devices' schemas.
    ...{ data: settings.data, ...logPlaceIn(settings), dryRun, signal, comment },
    confirm: asks ? (preview) => ask(preview, signal) : undefined,
    onEvent: json ? undefined : progressPrinter(),
  });
  process.exitCode = EXIT_STATUS[result.status];
  if (json) return printJson(result);
  printWarnings(result);
  const heading = result.run === undefined ? [] : [`run ${result.run}`];
  await printLines([...(dryRun ? diffLines(result) : []), ...heading, ...resultLines(result)]);
}
