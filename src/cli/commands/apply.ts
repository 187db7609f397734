import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import type { RunResult } from '../../network/coordinator/results.js';
import { examples } from '../examples.js';
import { interruption } from '../interruption.js';
import { addPlaceOptions, logPlaceIn } from '../options/place-options.js';
import { printJson, printLines } from '../output/print-lines.js';
import { printWarning } from '../options/model-options.js';
import { diffLines, EXIT_STATUS, progressPrinter, resultLines } from '../output/run-report.js';
import { settingsFrom } from '../options/settings-from.js';

interface Flags {
  readonly dryRun?: boolean;
  readonly yes?: boolean;
  readonly json?: boolean;
}

async function ask(dryRun: RunResult, signal: AbortSignal): Promise<boolean> {
  await printLines(diffLines(dryRun));
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  // Ctrl-C and Ctrl-D close the prompt without an answer.
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answered = terminal.question('Apply this to every device? [y/N] ', { signal });
  const answer = await Promise.race([answered.catch(() => ''), closed]);
  terminal.close();
  return /^y(?:es)?$/i.test(answer.trim());
}

async function applyPlan(file: string, flags: Flags, command: Command): Promise<void> {
  const { readPlan } = await import('../../network/plan/read-plan.js');
  const { apply } = await import('../../network/coordinator/apply.js');
  const { withLabLogin } = await import('../../lab/lab-login.js');
  const settings = await settingsFrom(command);
  const plan = await readPlan(file, { warn: printWarning, limits: settings.limits?.plan });
  const place = logPlaceIn(settings);
  const { dryRun, yes, json } = flags;
  const signal = interruption();
  const asks = !yes && !json && process.stdin.isTTY;
  const confirm = asks ? (preview: RunResult) => ask(preview, signal) : undefined;
  const onEvent = json ? undefined : progressPrinter();
  const result = await apply(withLabLogin(plan, settings.data), {
    ...place,
    dryRun,
    signal,
    confirm,
    onEvent,
  });
  process.exitCode = EXIT_STATUS[result.status];
  if (json) await printJson(result);
  else await printLines([...(dryRun ? diffLines(result) : []), ...resultLines(result)]);
}

export function registerApply(program: Command): void {
  const command = program
    .command('apply')
    .description('make a change on every device of a plan, or on none')
    .argument('<plan>', 'a YAML or JSON file of devices and their edits')
    .option('--dry-run', "prepare everywhere, show each device's diff, and abort")
    .option('-y, --yes', 'do not show the diff and ask on a terminal')
    .option('--json', 'print the result as JSON, and ask nothing');
  addPlaceOptions(command);
  command
    .addHelpText(
      'after',
      examples(
        ['See what would change', 'lockstep apply plan.yaml --dry-run'],
        ['Change it from a script', 'lockstep apply plan.yaml --json'],
      ),
    )
    .action(applyPlan);
}
