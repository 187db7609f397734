import type { Command } from 'commander';
import { printable, quoted } from '../../base/index.js';
import { examples } from '../examples.js';
import { addStoredDeviceOptions, storedDevice } from '../stored-device.js';
import { UsageError } from '../usage-error.js';
import { withBackend } from '../with-backend.js';

const EXAMPLES = examples(
  ['Go back to a backup', 'lockstep restore monday.backup'],
  [
    'Move a device into PostgreSQL',
    'lockstep restore pe1.backup --store postgres://db/lab --device pe1',
  ],
);

export function registerRestore(program: Command): void {
  const command = program
    .command('restore')
    .description("replace a stopped device's configuration and history with a backup")
    .argument('<file>', 'a file from lockstep backup');
  addStoredDeviceOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: { device?: string }) => {
      const { readBackupFile } = await import('../../server/backup/backup-file.js');
      const { restore } = await import('../../server/backup/restore.js');
      const backup = await readBackupFile(file);
      await withBackend(command, async (backend, settings) => {
        const device = storedDevice(command, settings);
        if (flags.device === undefined && device !== backup.device) {
          throw new UsageError(
            `${file} is a backup of ${quoted(backup.device)}; name the device to replace with --device`,
          );
        }
        const storage = await backend.openStorage(1);
        await restore(storage, device, backup.rows).finally(() => storage.close());
        console.log(`restored ${device} from ${printable(file)}`);
      });
    });
}
