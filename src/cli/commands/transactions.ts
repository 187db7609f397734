import type { Command } from 'commander';
import { printable, quoted } from '../../base/index.js';
import type { DeviceTransaction } from '../../network/index.js';
import { columns } from '../output/columns.js';
import { addDeviceOptions, withDevice } from '../options/device-options.js';
import { examples } from '../examples.js';
import { printJson, printLines } from '../output/print-lines.js';
import { coloured } from '../output/run-report.js';

const FIELDS = [
  'id',
  'state',
  'target',
  'user',
  'session-id',
  'prepared-at',
  'ended-at',
  'ended-by',
] as const;
const UNITS = [
  ['d', 86400],
  ['h', 3600],
  ['m', 60],
] as const;

function ageText(seconds: number | undefined): string {
  if (seconds === undefined) return '-';
  const [unit, size] = UNITS.find(([, size]) => seconds >= 2 * size) ?? ['s', 1];
  return `${Math.floor(seconds / size)}${unit}`;
}

function* transactionLines(transactions: readonly DeviceTransaction[]): Iterable<string> {
  const rows = transactions.map((it) => [
    ...FIELDS.map((name) => it[name] ?? '-'),
    ageText(it.age),
    it.run ?? '-',
  ]);
  yield* columns([[...FIELDS.map((name) => name.toUpperCase()), 'AGE', 'RUN'], ...rows]);
  for (const { id = '', operator, comment, diff } of transactions) {
    if (!diff) continue;
    const about = [operator && `by ${operator}`, comment].filter(Boolean).join(': ');
    yield* ['', printable(`${quoted(id)} waits for a decision${about && ` (${about})`}:`)];
    yield* diff.map(coloured);
  }
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const { deviceTransactions } = await import('../../network/device-history.js');
  await withDevice(command, async (client) => {
    const transactions = await deviceTransactions(client);
    if (json) return printJson(transactions);
    return printLines(
      transactions.length > 0 ? transactionLines(transactions) : ['no transactions'],
    );
  });
}

function resolver(method: 'commitPrepared' | 'abortPrepared', done: string) {
  return (id: string, _flags: unknown, command: Command): Promise<void> =>
    withDevice(command, async (client) => {
      const { requireNamedTransactions } = await import('../../network/device-history.js');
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
    .description('list the prepared transactions with their diffs, then the open and ended ones')
    .option('--json', 'print JSON')
    .action(list);
  addDeviceOptions(transactions.command('commit <id>'))
    .description('commit a prepared transaction')
    .action(resolver('commitPrepared', 'committed'));
  addDeviceOptions(transactions.command('abort <id>'))
    .description('abort a prepared transaction')
    .action(resolver('abortPrepared', 'aborted'));
}
