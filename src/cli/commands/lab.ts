import { Option, type Command } from 'commander';
import { examples } from '../examples.js';
import { addModelOptions } from '../options/model-options.js';
import { addPlaceOptions } from '../options/place-options.js';
import { settingsFrom } from '../options/settings-from.js';

const EXAMPLES = examples(
  ['Start the lab', 'lockstep lab up plan.yaml'],
  ['Provision it, from another terminal in the same folder', 'lockstep apply plan.yaml'],
  ['With switches and hosts, as root', 'lockstep lab up plan.yaml --forward'],
  ['Send packets across it', 'lockstep lab exec h1 -- ping 203.0.113.2'],
);

export function registerLab(program: Command): void {
  const lab = program.command('lab').description("run a plan's devices on this machine");
  lab.addHelpText('after', EXAMPLES);
  const up = lab
    .command('up')
    .description("serve a plan's devices with their interfaces, until stopped")
    .argument('<plan>', 'a YAML or JSON plan whose devices are all on loopback')
    .option('--forward', 'build its switches, links and hosts too; needs root and Open vSwitch');
  addPlaceOptions(up).addOption(
    new Option('--memory', 'keep the configuration in memory only').conflicts(['data', 'store']),
  );
  addModelOptions(up)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string) => {
      const { runLab } = await import('../lab/run-lab.js');
      await runLab(file, up);
    });
  const exec = lab
    .command('exec')
    .description('run a command in a host or device of a lab that forwards')
    .argument('<name>', "a host or device of the lab's plan")
    .argument('<command...>', 'the command and its arguments, after --');
  addPlaceOptions(exec)
    .addHelpText('after', EXAMPLES)
    .action(async (name: string, words: string[]) => {
      const { execInLab } = await import('../../lab/forwarding/exec-in-lab.js');
      process.exitCode = await execInLab((await settingsFrom(exec)).data, name, words);
    });
}
