import type { Command } from 'commander';
import { examples } from '../examples.js';
import { requireLog } from '../options/place-options.js';
import { addRunOptions, runAndReport, type RunFlags } from '../options/run-options.js';
import { settingsFrom } from '../options/settings-from.js';

async function undoRun(run: string, flags: RunFlags, command: Command): Promise<void> {
  const { undo } = await import('../../network/coordinator/undo.js');
  const settings = await settingsFrom(command);
  requireLog(settings, run);
  await runAndReport(flags, settings, (options) => undo(run, options));
}

export function registerUndo(program: Command): void {
  const command = program
    .command('undo')
    .description('reverse one run on all its devices or on none, and keep later changes')
    .argument('<run>', 'an id from lockstep runs, or its start');
  addRunOptions(command)
    .addHelpText(
      'after',
      examples(['See what it would take back', 'lockstep undo 3f2a9c1e --dry-run']),
    )
    .action(undoRun);
}
