import { messageOf, SerialQueue, type Log } from '../../base/index.js';
import type { Store, Write } from '../../storage/index.js';
import type { Event } from './event.js';

export interface EventLogOptions {
  readonly store: Store;
  readonly depth: number;
  readonly log: Log;
}

/** An event that has its place in the log, and that someone else is to store. */
interface Entry {
  readonly writes: Write[];
  written(): void;
}

const SPACE = 'events';
/** The keys that are not numbers. Each holds a time. */
const [CREATED, AGED] = ['created', 'aged'];
/** Events that come with no commit are stored in batches. */
const FLUSH_DELAY_MS = 100;

/** The latest notifications, for replay (RFC 5277 3.3). */
export class EventLog {
  creationTime = new Date().toISOString();
  /** The time of the last event that has been pushed out. */
  agedTime: string | undefined;
  /** By number, oldest first. */
  private readonly kept = new Map<number, Event>();
  private readonly unstored = new Map<number, Event>();
  private readonly obsolete: number[] = [];
  private lastNumber = 0;
  private isCreationStored = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly flushes = new SerialQueue();

  private constructor(private readonly options: EventLogOptions) {}

  static async open(options: EventLogOptions): Promise<EventLog> {
    const log = new EventLog(options);
    const events: [number, Event][] = [];
    for await (const batch of options.store.scan(SPACE)) {
      for (const [key, value] of batch) {
        if (key === CREATED) [log.creationTime, log.isCreationStored] = [value, true];
        else if (key === AGED) log.agedTime = value;
        else events.push([Number(key), JSON.parse(value) as Event]);
      }
    }
    for (const [number, event] of events.sort(([a], [b]) => a - b)) log.keep(number, event);
    log.lastNumber = events.at(-1)?.[0] ?? 0;
    return log;
  }

  /** What is kept now, oldest first. Later events are not in it. */
  snapshot(): Event[] {
    return [...this.kept.values()];
  }

  append(event: Event): void {
    this.unstored.set(++this.lastNumber, event);
    this.keep(this.lastNumber, event);
    this.flushSoon();
  }

  entryFor(event: Event): Entry {
    const number = ++this.lastNumber;
    return {
      writes: [rowOf(number, JSON.stringify(event)), ...this.creationRows()],
      written: () => {
        this.isCreationStored = true;
        this.keep(number, event);
        if (this.obsolete.length > 0) this.flushSoon();
      },
    };
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.flushes.run(() => this.write());
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_DELAY_MS).unref();
  }

  private keep(number: number, event: Event): void {
    this.kept.set(number, event);
    for (const [oldest, { time }] of this.kept) {
      if (this.kept.size <= this.options.depth) break;
      this.kept.delete(oldest);
      if (!this.unstored.delete(oldest)) this.obsolete.push(oldest);
      this.agedTime = new Date(time).toISOString();
    }
  }

  private async write(): Promise<void> {
    const { store, log } = this.options;
    const writes = [
      ...this.obsolete.splice(0).map((number) => rowOf(number, undefined)),
      ...Array.from(this.unstored, ([number, event]) => rowOf(number, JSON.stringify(event))),
    ];
    this.unstored.clear();
    if (writes.length === 0) return;
    if (this.agedTime !== undefined) writes.push(rowOf(AGED, this.agedTime));
    try {
      await store.write([...writes, ...this.creationRows()]);
      this.isCreationStored = true;
    } catch (error) {
      log.warn('cannot store notifications for replay', { error: messageOf(error) });
    }
  }

  private creationRows(): Write[] {
    return this.isCreationStored ? [] : [rowOf(CREATED, this.creationTime)];
  }
}

function rowOf(key: number | string, value: string | undefined): Write {
  return { space: SPACE, key: String(key), value };
}
