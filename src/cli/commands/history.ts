import type { Command } from 'commander';
import { element, HISTORY, leaf } from '../../network/index.js';
import { childrenNamed } from '../../base/index.js';
import { wholeNumber } from '../options/arguments.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printLines } from '../output/print-lines.js';

interface Flags {
  readonly limit: number;
  readonly diff?: boolean;
}

async function history(commit: number | undefined, flags: Flags, command: Command): Promise<void> {
  const { commitTable, commitsWithChanges } = await import('../output/history-text.js');
  const withChanges = commit !== undefined || flags.diff === true;
  const parameters =
    leaf('commit', commit) + leaf('limit', flags.limit) + leaf('with-changes', String(withChanges));
  await withDevice(command, async (client) => {
    const reply = await client.rpc(element('get-history', parameters, HISTORY));
    const commits = childrenNamed(reply.element, 'commit');
    const show = withChanges ? commitsWithChanges : commitTable;
    await printLines(commits.length > 0 ? show(commits) : ['no commits']);
  });
}

export function registerHistory(program: Command): void {
  const command = program
    .command('history')
    .description("list a device's commits, newest first")
    .argument('[commit]', 'show this commit with its changes', wholeNumber(0, 2 ** 53))
    .option('--limit <count>', 'at most this many commits', wholeNumber(1, 2 ** 32 - 1), 20)
    .option('--diff', 'show the changes of each');
  addDeviceOptions(command)
    .addHelpText(
      'after',
      examples(['List the last commits', 'lockstep history'], ['Show one', 'lockstep history 7']),
    )
    .action(history);
}
