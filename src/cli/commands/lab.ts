import { Option, type Command } from 'commander';
import { examples } from '../examples.js';
import { addModelOptions } from '../options/model-options.js';
import { addPlaceOptions } from '../options/place-options.js';

const EXAMPLES = examples(
  ['Start the lab', 'lockstep lab up plan.yaml'],
  ['Provision it, from another terminal in the same folder', 'lockstep apply plan.yaml'],
);

export function registerLab(program: Command): void {
  const lab = program.command('lab').description("run a plan's devices on this machine");
  lab.addHelpText('after', EXAMPLES);
  const up = lab
    .command('up')
    .description("serve a plan's devices with their interfaces, until stopped")
    .argument('<plan>', 'a YAML or JSON plan whose devices are all on loopback');
  addPlaceOptions(up).addOption(
    new Option('--memory', 'keep the configuration in memory only').conflicts(['data', 'store']),
  );
  addModelOptions(up)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string) => {
      const { runLab } = await import('../lab/run-lab.js');
      await runLab(file, up);
    });
}
