import type { Command } from 'commander';
import { printable } from '../../base/index.js';
import { examples } from '../examples.js';
import { tellArgumentsBy } from '../options/list-flags.js';
import { printWarning } from '../options/model-options.js';
import { addConfigOption } from '../options/place-options.js';
import { settingsFrom } from '../options/settings-from.js';

interface MibOptions {
  readonly out: string;
}

async function translate(
  files: readonly string[],
  { out }: MibOptions,
  command: Command,
): Promise<void> {
  const { path, limits } = await settingsFrom(command);
  const { translateMibs } = await import('../../models/mib/translate-mibs.js');
  const { writeTranslation } = await import('../../models/mib/write-translation.js');
  const translation = translateMibs({
    files,
    searchPaths: path,
    warn: printWarning,
    limits: limits?.mib,
  });
  for (const file of writeTranslation(translation, out)) console.log(printable(file));
}

export function registerMib(program: Command): void {
  const command = program.command('mib');
  // A folder of MIBs is an argument too, so only the first word after --path is surely its value.
  tellArgumentsBy(command, () => true);
  addConfigOption(command)
    .description('translate MIBs to YANG modules (RFC 6643)')
    .argument('<file...>', 'a MIB, a CSV list of objects, or a folder of them')
    .option('--path <dirs...>', 'look for imports here; repeat the flag for each folder')
    .requiredOption('--out <dir>', 'write the modules, and those that they import, to this folder')
    .addHelpText(
      'after',
      examples(
        [
          'Translate a MIB whose imports are shipped or beside it',
          'lockstep mib ACME-MIB.txt --out yang',
        ],
        ['Translate a folder of MIBs', 'lockstep mib acme/ --path /usr/share/snmp/mibs --out yang'],
      ),
    )
    .action(translate);
}
