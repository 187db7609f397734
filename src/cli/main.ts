#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { errorCode, packageFile } from '../base/index.js';
import { registerApply } from './commands/apply.js';
import { registerBackup } from './commands/backup.js';
import { registerConsole } from './commands/console.js';
import { examples } from './examples.js';
import { registerDiff } from './commands/diff.js';
import { registerGet } from './commands/get.js';
import { registerHistory } from './commands/history.js';
import { registerImport } from './commands/import.js';
import { registerLab } from './commands/lab.js';
import { registerRecover } from './commands/recover.js';
import { separateListValues } from './options/list-flags.js';
import { useOwnPipes } from './output/own-pipes.js';
import { reportFailure } from './output/report-failure.js';
import { registerRestore } from './commands/restore.js';
import { registerRollback } from './commands/rollback.js';
import { registerRpc } from './commands/rpc.js';
import { registerMib } from './commands/mib.js';
import { registerRuns } from './commands/runs.js';
import { registerServe } from './commands/serve.js';
import { registerShow } from './commands/show.js';
import { registerTrace } from './commands/trace.js';
import { registerTransactions } from './commands/transactions.js';
import { registerTree } from './commands/tree.js';
import { registerUndo } from './commands/undo.js';
import { registerUser } from './commands/user.js';
import { registerValidate } from './commands/validate.js';
import { registerVerify } from './commands/verify.js';
import { registerWatch } from './commands/watch.js';

const COMMANDS = [
  registerServe,
  registerValidate,
  registerMib,
  registerImport,
  registerApply,
  registerDiff,
  registerRuns,
  registerUndo,
  registerRecover,
  registerTrace,
  registerLab,
  registerConsole,
  registerShow,
  registerWatch,
  registerTree,
  registerGet,
  registerRpc,
  registerTransactions,
  registerHistory,
  registerRollback,
  registerUser,
  registerBackup,
  registerRestore,
  registerVerify,
];

const manifest = readFileSync(packageFile('package.json'), 'utf8');
const { version, description } = JSON.parse(manifest) as { version: string; description: string };

const program = new Command('lockstep')
  .description(description)
  .version(version)
  .exitOverride()
  .showHelpAfterError('(--help shows the usage, with examples)')
  .addHelpText(
    'after',
    examples(
      ['Serve one router on port 8300', 'lockstep serve'],
      ['Show its configuration', 'lockstep get'],
      ['Change several routers, all or none', 'lockstep apply plan.yaml'],
    ),
  )
  .addHelpText(
    'after',
    '\nExit status: 0 done, 1 refused or failed, 2 wrong usage, 3 left in doubt,\n4 diff found a difference, or trace a break.',
  );
for (const register of COMMANDS) register(program);

useOwnPipes();
// A reader that has had enough, such as `head`, must not stop a server or a transaction.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') process.exitCode = 1;
  });
}

try {
  await program.parseAsync(separateListValues(program, process.argv.slice(2)), { from: 'user' });
} catch (error) {
  process.exitCode = reportFailure(error);
}
