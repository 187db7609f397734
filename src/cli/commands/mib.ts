import type { Command } from 'commander';
import { printable } from '../../base/index.js';
import { collect } from '../options/arguments.js';
import { examples } from '../examples.js';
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
  addConfigOption(program.command('mib'))
    .description('translate MIBs to YANG modules (RFC 6643)')
    .argument('<file...>', 'a MIB, a CSV list of objects, or a folder of them')
    .option('--path <dir>', 'look for imports in this folder (repeatable)', collect)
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
