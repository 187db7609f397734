// How `lockstep apply` and `lockstep recover` tell of a run.
import type {
  DevicePromise,
  RunEvent,
  RunResult,
  RunStatus,
} from '../../network/coordinator/results.js';
import { printable, printableLines } from '../../base/text/printable.js';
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

function coloured(line: string): string {
  if (!process.stdout.isTTY || !process.stdout.hasColors()) return line;
  if (line.startsWith(' ')) return line;
  return `\x1b[${line.startsWith('-') ? 31 : 32}m${line}\x1b[39m`;
}

export function* diffLines({ devices }: RunResult): Iterable<string> {
  for (const { name, diff } of devices) {
    if (!diff) continue;
    yield printable(diff.length === 0 ? `${name}: no change` : `${name}:`);
    for (const line of diff) yield coloured(line);
  }
}

export function resultLines({ run, status, reason, devices }: RunResult): string[] {
  const outcomes = columns(devices.map(({ name, outcome }) => [name, outcome.replace('-', ' ')]));
  const lines = devices.flatMap(({ detail }, index) => [
    outcomes[index] ?? '',
    ...(detail === undefined ? [] : [printableLines(detail).replace(/^/gm, '    ')]),
  ]);
  const summary = `${SUMMARIES[status]}${reason ? ` (${reason})` : ''}`;
  const isOpen = run !== undefined && EXIT_STATUS[status] === IN_DOUBT;
  return [
    ...(status === 'checked' ? [] : lines),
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
        ...resultLines(event.result).map((it) => `  ${it}`),
      ];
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
