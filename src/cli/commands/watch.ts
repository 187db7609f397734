import { type Command, InvalidArgumentError, Option } from 'commander';
import { examples } from '../examples.js';
import { wholeNumber } from '../options/arguments.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';

const DAY_SECONDS = 86_400;

function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= DAY_SECONDS) return Number(text);
  throw new InvalidArgumentError(`give seconds, such as 5 or 0.5, up to ${DAY_SECONDS}`);
}

export function registerWatch(program: Command): void {
  const command = program
    .command('watch')
    .description('print what is at a path of a device, and then each change to it')
    .argument('<path>', 'a path or a MIB table, as for show; / is everything')
    .addOption(
      new Option('--datastore <name>', 'operational has configuration and state')
        .choices(['operational', 'running', 'intended', 'candidate', 'startup'])
        .default('operational'),
    )
    .addOption(
      new Option('--period <seconds>', 'print all of it this often, instead of the changes')
        .argParser(seconds)
        .conflicts(['dampening', 'sync']),
    )
    .option('--dampening <seconds>', 'the least time between two updates', seconds)
    .option('--no-sync', 'print only the changes, and not what is there at the start')
    .option(
      '--count <number>',
      'stop after this many updates',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .option('--json', 'print one line of JSON for each update');
  addDeviceOptions(command)
    .addHelpText(
      'after',
      examples(
        ['Cross-connects as they come, go and change status', 'lockstep watch mplsXCTable'],
        ['Every change to the configuration', 'lockstep watch / --datastore running --no-sync'],
        ['Counters every ten seconds', 'lockstep watch mplsInSegmentPerfTable --period 10'],
      ),
    )
    .action(async (path: string) => {
      const { watchDevice } = await import('../watch-device.js');
      await withDevice(command, (client) => watchDevice(client, command, path));
    });
}
