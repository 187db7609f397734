import type { Command } from 'commander';
import { examples } from '../examples.js';
import { addModelOptions } from '../options/model-options.js';
import { addConfigOption } from '../options/place-options.js';
import type { ValidateOptions } from '../validate/validate-files.js';

const EXAMPLES = examples(
  ['Check that modules compile', 'lockstep validate --yang ./models'],
  ['Check a configuration against the shipped MIBs and their rules', 'lockstep validate lsp.xml'],
  [
    'Check what serve --init and --state would load',
    'lockstep validate config.xml --state state.xml',
  ],
);

export function registerValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('check models and data files, without a server')
    .argument('[files...]', 'XML, JSON or YAML files, each a whole configuration');
  addConfigOption(addModelOptions(command))
    .option('--state <files...>', 'check files of state data')
    .option('--verbose', 'list every fault that --lenient goes past')
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], options: ValidateOptions) => {
      const { validateFiles } = await import('../validate/validate-files.js');
      await validateFiles(command, files, options);
    });
}
