import type { Command } from 'commander';
import type { Client } from '../../network/client/client.js';
import { ClientError } from '../../network/client/errors.js';
import { NAMED_TRANSACTIONS } from '../../network/client/protocol.js';
import { quoted } from '../../base/text/printable.js';
import { columns } from '../output/columns.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printJson, printLines } from '../output/print-lines.js';

const FIELDS = [
  'id',
  'state',
  'target',
  'user',
  'session-id',
  'prepared-at',
  'ended-at',
  'ended-by',
];

function requireNamedTransactions(client: Client): void {
  if (!client.capability(NAMED_TRANSACTIONS)) {
    throw new ClientError(`this device has no named transactions (${NAMED_TRANSACTIONS})`);
  }
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  await withDevice(command, async (client) => {
    requireNamedTransactions(client);
    const reply = await client.get({ filter: `<transactions xmlns="${NAMED_TRANSACTIONS}"/>` });
    const transactions = Array.from(reply.data[0]?.children ?? [], ({ children }) => {
      return new Map(Array.from(children, ({ name, text }) => [name, text]));
    });
    if (json) return printJson(transactions.map((fields) => Object.fromEntries(fields)));
    if (transactions.length === 0) return printLines(['no transactions']);
    const rows = transactions.map((fields) => FIELDS.map((name) => fields.get(name) ?? '-'));
    return printLines(columns([FIELDS.map((name) => name.toUpperCase()), ...rows]));
  });
}

function resolver(method: 'commitPrepared' | 'abortPrepared', done: string) {
  return (id: string, _flags: unknown, command: Command): Promise<void> =>
    withDevice(command, async (client) => {
      requireNamedTransactions(client);
      await client[method](id);
      console.log(`${done} ${quoted(id)}`);
    });
}

export function registerTransactions(program: Command): void {
  const transactions = program
    .command('transactions')
    .description("list a device's transactions, or decide a prepared one by hand")
    .addHelpText(
      'after',
      examples(
        ['See what holds the datastore', 'lockstep transactions --port 8301'],
        [
          'Free it, if lockstep recover cannot',
          'lockstep transactions abort change-42 --port 8301',
        ],
      ),
    );
  addDeviceOptions(transactions.command('list', { isDefault: true }))
    .description('list the open, prepared and recently ended transactions')
    .option('--json', 'print JSON')
    .action(list);
  addDeviceOptions(transactions.command('commit <id>'))
    .description('commit a prepared transaction')
    .action(resolver('commitPrepared', 'committed'));
  addDeviceOptions(transactions.command('abort <id>'))
    .description('abort a prepared transaction')
    .action(resolver('abortPrepared', 'aborted'));
}
