import type { Store, Write } from '../../storage/store.js';
import type { Log } from '../../work/log.js';
import { messageOf } from '../../work/message-of.js';
import type { Schema } from '../../yang/schema.js';
import type { Event } from './event.js';
import { decodeEvent, encodeEvent } from './stored-event.js';

export interface EventLogOptions {
  readonly store: Store;
  readonly schema: Schema;
  readonly depth: number;
  readonly log: Log;
}

const SPACE = 'events';
/** The one key that is not a number. */
const CREATED = 'created';
/** Events are stored in batches, so that they add no flush to a commit. */
const FLUSH_DELAY_MS = 100;

/** The latest notifications, for replay (RFC 5277 3.3). */
export class EventLog {
  /** By rising number. An event that has been stored is kept as its row. */
  private readonly kept = new Map<number, Event | string>();
  private readonly obsolete: number[] = [];
  private nextNumber = 1;
  private created = new Date().toISOString();
  private isCreationStored = false;
  private timer: NodeJS.Timeout | undefined;
  private flushing = Promise.resolve();

  private constructor(private readonly options: EventLogOptions) {}

  static async open(options: EventLogOptions): Promise<EventLog> {
    const log = new EventLog(options);
    const rows: [number, string][] = [];
    for await (const batch of options.store.scan(SPACE)) {
      for (const [key, value] of batch) {
        if (key === CREATED) [log.created, log.isCreationStored] = [value, true];
        else rows.push([Number(key), value]);
      }
    }
    for (const [number, row] of rows.sort(([a], [b]) => a - b)) log.keep(number, row);
    return log;
  }

  get creationTime(): string {
    return this.created;
  }

  /** What is kept now, oldest first. Later events are not in it. */
  snapshot(): Iterable<Event> {
    return eventsOf([...this.kept.values()], this.options.schema);
  }

  append(event: Event): void {
    this.keep(this.nextNumber, event);
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_DELAY_MS).unref();
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.flushing = this.flushing.then(() => this.write());
    return this.flushing;
  }

  private keep(number: number, event: Event | string): void {
    this.kept.set(number, event);
    this.nextNumber = number + 1;
    for (const [oldest, entry] of this.kept) {
      if (this.kept.size <= this.options.depth) break;
      if (typeof entry === 'string') this.obsolete.push(oldest);
      this.kept.delete(oldest);
    }
  }

  private async write(): Promise<void> {
    const { store, log } = this.options;
    try {
      const writes = this.newRows();
      if (writes.length === 0) return;
      if (!this.isCreationStored) writes.push({ space: SPACE, key: CREATED, value: this.created });
      const deletions = this.obsolete.splice(0).map((number) => rowOf(number, undefined));
      await store.write([...deletions, ...writes]);
      this.isCreationStored = true;
    } catch (error) {
      log.warn('cannot store notifications for replay', { error: messageOf(error) });
    }
  }

  private newRows(): Write[] {
    const rows: Write[] = [];
    for (const [number, event] of this.kept) {
      if (typeof event === 'string') continue;
      const row = encodeEvent(event);
      this.kept.set(number, row);
      rows.push(rowOf(number, row));
    }
    return rows;
  }
}

function rowOf(number: number, value: string | undefined): Write {
  return { space: SPACE, key: String(number), value };
}

function* eventsOf(kept: readonly (Event | string)[], schema: Schema): Iterable<Event> {
  for (const entry of kept) {
    const event = typeof entry === 'string' ? decodeEvent(entry, schema) : entry;
    if (event) yield event;
  }
}
