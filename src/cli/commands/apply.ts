import type { Command } from 'commander';
import { examples } from '../examples.js';
import { planArgument } from '../options/plan-argument.js';
import { addRunOptions, runAndReport, type RunFlags } from '../options/run-options.js';
import { settingsFrom } from '../options/settings-from.js';

async function applyPlan(file: string, flags: RunFlags, command: Command): Promise<void> {
  const { apply } = await import('../../network/coordinator/apply.js');
  const settings = await settingsFrom(command);
  const plan = await planArgument(file, settings);
  await runAndReport(flags, settings, (options) => apply(plan, options));
}

export function registerApply(program: Command): void {
  const command = program
    .command('apply')
    .description('make a change on every device of a plan, or on none')
    .argument('<plan>', 'a YAML or JSON file of devices and their edits');
  addRunOptions(command)
    .addHelpText(
      'after',
      examples(
        ['See what would change', 'lockstep apply plan.yaml --dry-run'],
        ['Change it from a script', 'lockstep apply plan.yaml --json --comment "Add VRF blue"'],
      ),
    )
    .action(applyPlan);
}
