import type { Command } from 'commander';
import { printable } from '../../base/index.js';
import type { Drift } from '../../network/index.js';
import { examples } from '../examples.js';
import { addPlaceOptions } from '../options/place-options.js';
import { planArgument } from '../options/plan-argument.js';
import { settingsFrom } from '../options/settings-from.js';
import { printJson, printLines } from '../output/print-lines.js';
import { diffLines, indented, printWarnings } from '../output/run-report.js';

const EXIT_STATUS = { same: 0, failed: 1, different: 4 };

function summaryOf({ status, reason, devices }: Drift): string {
  if (status === 'same') return 'the network is as the plan says';
  if (status === 'failed')
    return `not every device could be compared${reason ? ` (${reason})` : ''}`;
  const count = devices.filter(({ diff }) => diff?.length).length;
  return count === 1 ? '1 device differs from the plan' : `${count} devices differ from the plan`;
}

async function diffPlan(
  file: string,
  { json }: { json?: boolean },
  command: Command,
): Promise<void> {
  const { diff } = await import('../../network/coordinator/diff.js');
  const settings = await settingsFrom(command);
  const drift = await diff(await planArgument(file, settings), { data: settings.data });
  process.exitCode = EXIT_STATUS[drift.status];
  if (json) return printJson(drift);
  printWarnings(drift);
  const failures = drift.devices.flatMap(({ name, detail }) =>
    detail === undefined ? [] : [printable(`${name}: not compared`), indented(detail)],
  );
  await printLines([...diffLines(drift), ...failures, printable(summaryOf(drift))]);
}

export function registerDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('show how the network differs from a plan, and change nothing')
    .argument('<plan>', 'a YAML or JSON file of devices and their edits')
    .option('--json', 'print the result as JSON');
  addPlaceOptions(command)
    .addHelpText('after', examples(['Exit 4 if a router has drifted', 'lockstep diff plan.yaml']))
    .action(diffPlan);
}
