import { Option, type Command } from 'commander';
import {
  DEFAULT_HOST,
  DEFAULT_PORT,
  LOG_FORMATS,
  LOG_LEVELS,
  MOST_DEVICES,
} from '../../server/index.js';
import { nonEmpty, portNumber, wholeNumber } from '../options/arguments.js';
import { examples } from '../examples.js';
import { addModelOptions } from '../options/model-options.js';
import { addPlaceOptions } from '../options/place-options.js';
import { UsageError } from '../usage-error.js';

const EXAMPLES = examples(
  ['One router, with its data and generated password in .lockstep', 'lockstep serve'],
  [
    'Ten routers on ports 8301 to 8310, in memory',
    'lockstep serve --memory --devices 10 --port 8301',
  ],
  ["A vendor's MIB beside the shipped ones", 'lockstep serve --mib ACME-MIB.txt --path ./mibs'],
  ['A second server on the same database stands by', 'lockstep serve --store postgres://db/lab'],
);

const VARIABLES = `
Flags win over variables (LOCKSTEP_PORT for --port, and so on), which win over the settings file.
LOCKSTEP_PASSWORD is the password of admin, and LOCKSTEP_SNMP_COMMUNITY the SNMP community.`;

const NO_ARGUMENTS =
  'too many arguments: serve takes settings with --config, models with --yang or --mib, and data with --init; to serve a plan, use lockstep lab up';

export function registerServe(program: Command): void {
  const command = program
    .command('serve')
    .description('serve one NETCONF device, or a fleet of them')
    .option('--host <address>', `the address to listen on (default: ${DEFAULT_HOST})`, nonEmpty)
    .option(
      '--port <n>',
      `the first device's port; 0 picks free ones (default: ${DEFAULT_PORT})`,
      portNumber,
    );
  addPlaceOptions(command).addOption(
    new Option('--memory', 'keep the configuration in memory only').conflicts(['data', 'store']),
  );
  addModelOptions(command)
    .option('--init <files...>', 'XML, JSON or YAML that fills an empty store')
    .option('--state <files...>', 'XML, JSON or YAML state data for <get>')
    .addOption(
      new Option('--boot <datastore>', 'what running starts as').choices(['running', 'startup']),
    )
    .option(
      '--devices <n>',
      'serve this many devices on consecutive ports',
      wholeNumber(1, MOST_DEVICES),
    )
    .option(
      '--personality <name>',
      "a maker's habits: iosxr, iosxe, junos, sros, or a file",
      nonEmpty,
    )
    .option('--plugin <files...>', 'load plug-ins')
    .option('--prune', 'back up and drop stored data that no longer fits the models')
    .option('--tls-port <n>', 'serve NETCONF over TLS too', portNumber)
    .option('--tls-client-ca <file>', 'the CAs that vouch for TLS clients', nonEmpty)
    .option('--restconf-port <n>', 'serve RESTCONF too, over HTTPS', portNumber)
    .option('--snmp-port <n>', 'serve the MIB tables over SNMP too', portNumber)
    .option('--http-port <n>', 'serve /health, /ready and /metrics', portNumber)
    .addOption(new Option('--log-level <level>', 'the least that is logged').choices(LOG_LEVELS))
    .addOption(
      new Option('--log-format <format>', 'text on a terminal, else json').choices(LOG_FORMATS),
    )
    .addHelpText('after', `${VARIABLES}\n${EXAMPLES}`)
    .allowExcessArguments()
    .action(async () => {
      if (command.args.length > 0) throw new UsageError(NO_ARGUMENTS);
      const { runServer } = await import('../serve/run-server.js');
      await runServer(command);
    });
}
