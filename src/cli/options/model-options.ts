import type { Command } from 'commander';
import { formatDiagnostic, printable, type Diagnostic } from '../../base/index.js';
import { tellArgumentsBy } from './list-flags.js';
import { isInputFile } from './word-kinds.js';

/** What commander makes of the flags. `loadModels` takes it as it is. */
export interface ModelOptions {
  readonly yang?: readonly string[];
  readonly mib?: readonly string[];
  readonly path?: readonly string[];
  readonly mpls?: boolean;
  readonly like?: string;
  readonly lenient?: boolean;
  readonly exclude?: readonly string[];
}

export function addModelOptions(command: Command, isArgument = isInputFile): Command {
  tellArgumentsBy(command, isArgument);
  return command
    .option('--yang <paths...>', 'add YANG modules, or folders of them')
    .option('--mib <paths...>', 'add MIBs, or folders of them')
    .option('--path <dirs...>', 'look for imports in these folders')
    .option('--like <file>', 'take the modules that a saved hello or YANG library lists')
    .option('--lenient', "go on past faults in a maker's modules")
    .option('--exclude <globs...>', 'leave out the modules with such names')
    .option('--mpls', 'add the shipped MIB modules, which --like leaves out')
    .option('--no-mpls', 'leave out the shipped MIB modules');
}

export function printWarning(diagnostic: Diagnostic): void {
  console.error(`warning: ${printable(formatDiagnostic(diagnostic))}`);
}
