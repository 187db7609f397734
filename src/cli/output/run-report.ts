// How the commands tell of a run.
import type {
  DevicePromise,
  DeviceResult,
  RunEvent,
  RunResult,
  RunStatus,
} from '../../network/index.js';
import { printable, printableLines } from '../../base/index.js';
import { columns } from './columns.js';

export const IN_DOUBT = 3;

export const EXIT_STATUS: Readonly<Record<RunStatus, number>> = {
  committed: 0,
  checked: 0,
  aborted: 1,
  'in-doubt': IN_DOUBT,
  split: IN_DOUBT,
};

const SUMMARIES: Readonly<Record<RunStatus, string>> = {
  committed: 'committed on every device',
  checked: 'every device accepts the change; nothing went live',
  aborted: 'aborted: no device has the change',
  'in-doubt': 'in doubt: run lockstep recover once the cause is mended',
  split: 'split: the devices do not all agree; mend those that differ',
};

export function coloured(line: string): string {
  if (!process.stdout.isTTY || !process.stdout.hasColors()) return line;
  if (line.startsWith(' ')) return line;
  return `\x1b[${line.startsWith('-') ? 31 : 32}m${line}\x1b[39m`;
}

/** What the reports of a run, of a drift and of a run in the journal have in common. */
interface Report {
  readonly warnings?: readonly string[] | undefined;
  readonly devices: readonly Pick<DeviceResult, 'name' | 'diff' | 'warnings'>[];
}

export function* diffLines({ devices }: Report): Iterable<string> {
  for (const { name, diff } of devices) {
    if (!diff) continue;
    yield printable(diff.length === 0 ? `${name}: no change` : `${name}:`);
    for (const line of diff) yield coloured(line);
  }
}

export function indented(text: string): string {
  return printableLines(text).replace(/^/gm, '    ');
}

export function warningLines({ warnings = [], devices }: Report): string[] {
  const own = devices.flatMap(
    ({ name, warnings }) => warnings?.map((it) => `${name}: ${it}`) ?? [],
  );
  return [...warnings, ...own].map((warning) => `warning: ${indented(warning).trimStart()}`);
}

export function printWarnings(report: Report): void {
  for (const line of warningLines(report)) console.error(line);
}

export function outcomeLines({ devices }: Pick<RunResult, 'devices'>): string[] {
  const outcomes = columns(
    devices.map((it) => [it.name, it.unchanged ? 'no change' : it.outcome.replace('-', ' ')]),
  );
  return devices.flatMap(({ detail }, index) => [
    outcomes[index] ?? '',
    ...(detail === undefined ? [] : [indented(detail)]),
  ]);
}

function summaryOf({ status, undoes, devices }: RunResult): string {
  if (devices.length > 0 && devices.every(({ unchanged }) => unchanged)) {
    return 'no change: there was nothing to commit';
  }
  return status === 'aborted' && undoes ? 'aborted: nothing has been undone' : SUMMARIES[status];
}

export function resultLines(result: RunResult): string[] {
  const { run, status, reason } = result;
  const summary = `${summaryOf(result)}${reason ? ` (${reason})` : ''}`;
  const isOpen = run !== undefined && EXIT_STATUS[status] === IN_DOUBT;
  return [
    ...(status === 'checked' ? [] : outcomeLines(result)),
    printable(isOpen ? `run ${run} is ${summary}` : summary),
  ];
}

function promiseLines(devices: readonly DevicePromise[]): string[] {
  return columns(devices.map(({ name, protocol, guarantee }) => [name, protocol, guarantee]));
}

function eventLines(event: RunEvent, isDetailed: boolean): string[] {
  switch (event.type) {
    case 'protocols':
      return promiseLines(event.devices);
    case 'recovered':
      return [
        'an earlier run was unfinished:',
        ...[...resultLines(event.result), ...warningLines(event.result)].map((it) => `  ${it}`),
      ];
    case 'stage':
      return [printable(`stage: ${event.label}`)];
    case 'decided':
      return [`decision: ${event.decision}`];
    case 'retrying':
      return [printable(`${event.device}: trying again: ${event.detail}`)];
    case 'settled':
      return isDetailed ? [printable(`${event.device}: ${event.outcome.replace('-', ' ')}`)] : [];
    case 'staged':
    case 'prepared':
      return isDetailed ? [printable(`${event.device}: ${event.type}`)] : [];
    default:
      return [];
  }
}

/** Tells of progress on standard error; of each device's steps only on a terminal. */
export function progressPrinter(): (event: RunEvent) => void {
  let promised: string | undefined;
  return (event) => {
    const text = eventLines(event, process.stderr.isTTY).join('\n');
    // After a confirmation the promises are made again, and are news only if they have changed.
    if (text !== '' && text !== promised) console.error(text);
    if (event.type === 'protocols') promised = text;
  };
}
