import type { Command } from 'commander';
import { HISTORY } from '../../network/client/protocol.js';
import { element, leaf } from '../../network/client/requests.js';
import { wholeNumber } from '../options/arguments.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';

function rollback(commit: number, _flags: unknown, command: Command): Promise<void> {
  return withDevice(command, async (client) => {
    await client.rpc(element('rollback', leaf('commit', commit), HISTORY));
    console.log(`running is as it was after commit ${commit}`);
  });
}

export function registerRollback(program: Command): void {
  const command = program
    .command('rollback')
    .description('make running what it was after an earlier commit, as a new commit')
    .argument('<commit>', 'a number from lockstep history', wholeNumber(0, 2 ** 53));
  addDeviceOptions(command)
    .addHelpText('after', examples(['Undo all that came after commit 7', 'lockstep rollback 7']))
    .action(rollback);
}
