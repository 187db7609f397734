import { changedRowsAs } from '../../../data/index.js';
import type { Write } from '../../../storage/index.js';
import { runFor } from '../actor.js';
import type { ChangeOrigin, CommitRecordWriter } from '../datastore.js';
import type { DatastoreEvents } from '../events.js';
import type { HeapGuard } from '../heap-guard.js';
import type { History } from './history.js';
import type { Proposal } from './participants.js';

export interface CommitRecorders {
  readonly events: DatastoreEvents;
  /** Only `running` has one. */
  readonly history?: History;
}

/** What one commit writes: the rows that change, its history entry and its event. */
export class CommitWrites implements CommitRecordWriter {
  private constructor(
    private readonly rows: readonly Write[],
    private readonly records: readonly CommitRecordWriter[],
  ) {}

  /** Without a `heap`, it is never refused for lack of memory. */
  static async of(
    space: 'running' | 'startup',
    proposal: Proposal,
    origin: ChangeOrigin,
    { events, history }: CommitRecorders,
    heap: HeapGuard | undefined,
  ): Promise<CommitWrites> {
    const { before, after } = proposal;
    const changed = changedRowsAs(before, after, ([key, value]) => ({ space, key, value }));
    const rows = await runFor({ heap }, changed);
    if (rows.length === 0) return new CommitWrites([], []);
    // Rows share the text of their parents' keys until they are written, when each gets a copy.
    const keyBytes = rows.reduce((sum, { key }) => sum + key.length, 0);
    heap?.require('small', keyBytes);
    const entry = await history?.entryFor(proposal, origin, heap);
    const event = events.change(space, before, after, origin.actor);
    return new CommitWrites(rows, entry ? [entry, event] : [event]);
  }

  get changesNothing(): boolean {
    return this.rows.length === 0;
  }

  writes(): Write[] {
    return this.rows.concat(...this.records.map((record) => record.writes()));
  }

  written(): void {
    for (const record of this.records) record.written();
  }
}
