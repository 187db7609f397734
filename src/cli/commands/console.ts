import type { Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, HIGHEST_PORT } from '../../server/index.js';
import { examples } from '../examples.js';
import { nonEmpty, wholeNumber } from '../options/arguments.js';
import { addLoginOptions, REPLY_SECONDS } from '../options/device-options.js';
import { addConfigOption } from '../options/place-options.js';

export function registerConsole(program: Command): void {
  const command = program
    .command('console')
    .description("show a plan's network, or one device, in the browser")
    .argument('[plan]', 'a YAML or JSON plan')
    .option(
      '--port <port>',
      "the console's port on loopback (default: 8280, or any free one)",
      wholeNumber(0, HIGHEST_PORT),
    )
    .option('--read-only', 'offer no apply, undo or recover')
    .option('--store <url>', 'the PostgreSQL database that holds the runs')
    .option('--host <host>', `without a plan: the device (default: ${DEFAULT_HOST})`, nonEmpty)
    .option(
      '--device-port <port>',
      `its port (default: ${DEFAULT_PORT})`,
      wholeNumber(1, HIGHEST_PORT),
    )
    .option('--user <name>', 'who logs in there; the password is LOCKSTEP_PASSWORD')
    .option(
      '--timeout <seconds>',
      'the time for its replies',
      wholeNumber(0, 86400),
      REPLY_SECONDS,
    );
  addLoginOptions(addConfigOption(command))
    .addHelpText(
      'after',
      examples(
        ["A plan's network", 'lockstep console plan.yaml'],
        ['One router', 'lockstep console --host 192.0.2.1 --device-port 830 --read-only'],
      ),
    )
    .action(async (plan: string | undefined) => {
      const { runConsole } = await import('../run-console.js');
      await runConsole(plan, command);
    });
}
