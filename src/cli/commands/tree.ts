import type { Command } from 'commander';
import { examples } from '../examples.js';
import { addDeviceOptions } from '../options/device-options.js';
import { addModelOptions } from '../options/model-options.js';
import { isNodeName } from '../options/word-kinds.js';

export function registerTree(program: Command): void {
  const command = program
    .command('tree')
    .description(
      "print models as a tree: a device's with --host or --port, else those that serve loads",
    )
    .argument('[module|path]', 'only this module, or this part of the tree')
    .option('--json', 'print JSON');
  addDeviceOptions(addModelOptions(command, isNodeName))
    .addHelpText(
      'after',
      examples(
        ['A shipped table', 'lockstep tree mplsXCTable'],
        ['Your own module', 'lockstep tree acme-system --yang ./models'],
        ["A router's model", 'lockstep tree /interfaces --host 192.0.2.1 --port 830'],
      ),
    )
    .action(async (what: string | undefined) => {
      const { printTree } = await import('../print-tree.js');
      await printTree(command, what);
    });
}
