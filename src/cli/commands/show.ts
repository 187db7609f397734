import type { Command } from 'commander';
import { examples } from '../examples.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';

export function registerShow(program: Command): void {
  const command = program
    .command('show')
    .description(
      'print a summary of a device, one of its tables, or any path, with readable values',
    )
    .argument(
      '[what]',
      'lsps, labels, tunnels, ldp, pseudowires, vrfs, interfaces, a MIB table or a path',
    )
    .option('--json', 'print JSON');
  addDeviceOptions(command)
    .addHelpText(
      'after',
      examples(
        ['The device on one screen', 'lockstep show'],
        ['The label forwarding table', 'lockstep show labels'],
        ['A MIB table', 'lockstep show mplsInSegmentTable'],
        ['One entry of any model', "lockstep show '/interfaces/interface[name=eth0]'"],
      ),
    )
    .action(async (what: string | undefined) => {
      const { showDevice } = await import('../show-device.js');
      await withDevice(command, (client) => showDevice(client, command, what));
    });
}
