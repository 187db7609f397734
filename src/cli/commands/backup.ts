import type { Command } from 'commander';
import { printable, quoted } from '../../base/index.js';
import { examples } from '../examples.js';
import { printWarning } from '../options/model-options.js';
import { addStoredDeviceOptions, storedDevice } from '../stored-device.js';
import { withBackend } from '../with-backend.js';

const EXAMPLES = examples(
  ['Save the device that runs from .lockstep', 'lockstep backup monday.backup'],
  [
    'Save one device of a fleet',
    'lockstep backup pe1.backup --store postgres://db/lab --device pe1',
  ],
);

export function registerBackup(program: Command): void {
  const command = program
    .command('backup')
    .description("save a device's configuration and history, even while it runs")
    .argument('<file>', 'the backup to write');
  addStoredDeviceOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string) => {
      const { backUp } = await import('../../server/backup/back-up.js');
      await withBackend(command, async (backend, settings) => {
        const device = storedDevice(command, settings);
        for (const id of await backUp(backend, device, file)) {
          printWarning({ message: `transaction ${quoted(id)} is only prepared, and is left out` });
        }
        console.log(`saved ${device} to ${printable(file)}`);
      });
    });
}
