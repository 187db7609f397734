import type { Command } from 'commander';
import { element, HISTORY, leaf } from '../../network/index.js';
import { wholeNumber } from '../options/arguments.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printLines } from '../output/print-lines.js';
import { coloured } from '../output/run-report.js';

async function preview(commit: number, command: Command): Promise<void> {
  const { previewRollback } = await import('../../network/device-history.js');
  await withDevice(command, async (client) => {
    const { commits, diff } = await previewRollback(client, commit);
    const [newest, oldest] = [commits[0], commits.at(-1)];
    const which =
      newest === oldest ? `commit ${newest ?? ''}` : `commits ${oldest ?? ''} to ${newest ?? ''}`;
    const summary = diff.length === 0 ? 'no change' : `this would take back ${which}`;
    await printLines([...diff.map(coloured), `${summary}; nothing was committed`]);
  });
}

function rollback(commit: number, flags: { dryRun?: boolean }, command: Command): Promise<void> {
  if (flags.dryRun) return preview(commit, command);
  return withDevice(command, async (client) => {
    await client.rpc(element('rollback', leaf('commit', commit), HISTORY));
    console.log(`running is as it was after commit ${commit}`);
  });
}

export function registerRollback(program: Command): void {
  const command = program
    .command('rollback')
    .description('make running what it was after an earlier commit, as a new commit')
    .argument('<commit>', 'a number from lockstep history', wholeNumber(0, 2 ** 53))
    .option('--dry-run', 'show what would change, and change nothing');
  addDeviceOptions(command)
    .addHelpText('after', examples(['Undo all that came after commit 7', 'lockstep rollback 7']))
    .action(rollback);
}
