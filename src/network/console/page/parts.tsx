// Small pieces that several views use.
import type { ComponentChildren } from 'preact';
import type { DeviceChange, Report } from '../api.js';
import type { Reading } from './server.js';

const TONES = {
  good: ['✓', 'reachable', 'committed', 'applied', 'works', 'up', 'enabled', 'operational'],
  bad: ['✕', 'lost', 'broken', 'down', 'split', 'unconnected', 'refused', 'failed'],
  warn: ['▲', 'differs', 'in-doubt', 'in doubt', 'unknown', 'prepared'],
};

/** A state in words, with a mark and a colour that say the same. */
export function Status({ is }: { is: string }) {
  const [tone = 'plain', [mark = '○'] = []] =
    Object.entries(TONES).find(([, words]) => words.includes(is)) ?? [];
  return (
    <span class={`status ${tone}`}>
      <span aria-hidden="true">{mark}</span> {is.replaceAll('-', ' ')}
    </span>
  );
}

export function Notice({ tone, children }: { tone: 'bad' | 'warn'; children: ComponentChildren }) {
  return (
    <div class={`notice ${tone}`} role="alert">
      <span aria-hidden="true">{tone === 'bad' ? '✕' : '▲'}</span>
      <div>{children}</div>
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

/** What was last read stays in sight under an error, since it is better than nothing. */
export function Loaded<Value>(props: {
  reading: Reading<Value>;
  children: (value: Value) => ComponentChildren;
}) {
  const { value, error } = props.reading;
  return (
    <>
      {error !== undefined && <Notice tone="bad">{error}</Notice>}
      {value !== undefined && props.children(value)}
      {value === undefined && error === undefined && <Empty>Reading…</Empty>}
    </>
  );
}

export function Time({ at }: { at: string | undefined }) {
  const date = new Date(at ?? NaN);
  if (Number.isNaN(date.getTime())) return null;
  // Sweden's format is ISO 8601 with a space, in the reader's own time zone.
  return <time dateTime={at}>{date.toLocaleString('sv-SE')}</time>;
}

const MOST_DIFF_LINES = 2000;
const LINE_KINDS: Readonly<Record<string, string>> = { '+': 'added', '-': 'removed', '~': 'moved' };

export function Diff({ lines }: { lines: readonly string[] }) {
  const more = lines.length - MOST_DIFF_LINES;
  return (
    <pre class="diff" tabIndex={0}>
      {lines.slice(0, MOST_DIFF_LINES).map((line) => (
        <span class={LINE_KINDS[line.charAt(0)]}>{line}</span>
      ))}
      {more > 0 && <span>… and {more} more lines, which the command line prints</span>}
    </pre>
  );
}

function DeviceSection({ device, isOpen }: { device: DeviceChange; isOpen: boolean }) {
  const { name, outcome, detail, diff } = device;
  const count = (mark: string) => diff.filter((line) => line.startsWith(mark)).length;
  return (
    <details class="device-change" open={isOpen || detail !== undefined}>
      <summary>
        <strong>{name}</strong> {outcome && <Status is={outcome} />}{' '}
        <span class="faint">{diff.length > 0 && `+${count('+')} −${count('-')} lines`}</span>
      </summary>
      {detail && <p class="detail">{detail}</p>}
      {diff.length > 0 && <Diff lines={diff} />}
    </details>
  );
}

const MOST_OPEN = 4;

export function ReportBody({ report }: { report: Report }) {
  return (
    <>
      {report.notes.map((note) => (
        <Notice tone="warn">{note}</Notice>
      ))}
      {report.devices.map((device, at) => (
        <DeviceSection key={device.name} device={device} isOpen={at < MOST_OPEN} />
      ))}
    </>
  );
}

export function bitRate(bits: number): string {
  const unit = Math.min(4, Math.floor(Math.log10(Math.max(1, bits)) / 3));
  return `${Number((bits / 1000 ** unit).toFixed(2))}${['', 'k', 'M', 'G', 'T'][unit] ?? ''}`;
}
