import type { Command } from 'commander';
import { formatDiagnostic, printable, type Diagnostic } from '../../base/index.js';
import { collect } from './arguments.js';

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

export function addModelOptions(command: Command): Command {
  return command
    .option('--yang <path>', 'add a YANG module, or a folder of them (repeatable)', collect)
    .option('--mib <path>', 'add a MIB, or a folder of them (repeatable)', collect)
    .option('--path <dir>', 'look for imports in this folder (repeatable)', collect)
    .option('--like <file>', 'take the modules that a saved hello or YANG library lists')
    .option('--lenient', "go on past faults in a maker's modules")
    .option('--exclude <glob>', 'leave out the modules with such names (repeatable)', collect)
    .option('--mpls', 'add the shipped MIB modules, which --like leaves out')
    .option('--no-mpls', 'leave out the shipped MIB modules');
}

export function printWarning(diagnostic: Diagnostic): void {
  console.error(`warning: ${printable(formatDiagnostic(diagnostic))}`);
}
