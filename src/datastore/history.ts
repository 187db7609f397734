import { applyPatch, encodePatch } from '../data/stored/patch.js';
import type { Branch } from '../data/tree.js';
import type { Store, Write } from '../storage/store.js';
import { runPaced } from '../work/work.js';
import type { Schema } from '../yang/schema.js';
import type { Cause } from './datastore.js';
import { invalidParameter } from './refusals.js';
import { FACTS, recordsIn, SPACES } from './spaces.js';

export interface CommitRecord {
  readonly number: number;
  readonly time: string;
  readonly user: string;
  readonly operation: string;
  readonly transactionId: string;
}

export interface PastCommit extends CommitRecord {
  readonly before: Branch;
  readonly after: Branch;
}

/** The rows that record one commit, to be flushed with it. */
export interface HistoryEntry {
  writes(): Write[];
  written(): void;
}

/**
 * The recent commits to `running`. Each keeps only the patch that undoes it, so a past tree is
 * found by walking back from the present one.
 */
export class History {
  private constructor(
    private readonly store: Store,
    private readonly schema: Schema,
    private readonly depth: number,
    /** Newest first. */
    private kept: readonly CommitRecord[],
    private lastNumber: number,
  ) {}

  static async open(store: Store, schema: Schema, depth: number): Promise<History> {
    const records: CommitRecord[] = [];
    for await (const record of recordsIn<CommitRecord>(store, SPACES.commits)) records.push(record);
    records.sort((a, b) => b.number - a.number);
    const lastNumber = Number((await store.get(SPACES.facts, FACTS.lastCommit)) ?? 0);
    return new History(store, schema, depth, records, lastNumber);
  }

  get isEmpty(): boolean {
    return this.lastNumber === 0;
  }

  /** Newest first. */
  get records(): readonly CommitRecord[] {
    return this.kept;
  }

  /** The caller holds the turn on `running` from here until the entry is written or dropped. */
  async entryFor(before: Branch, after: Branch, cause: Cause, id: string): Promise<HistoryEntry> {
    const number = this.lastNumber + 1;
    const undo = this.depth > 0 ? await runPaced(encodePatch(after, before)) : undefined;
    const staying = this.kept.slice(0, Math.max(0, this.depth - 1));
    const forgotten = this.kept.slice(staying.length).flatMap((old) => rowsOf(old.number));
    const facts = { number, user: cause.actor.user, operation: cause.operation, transactionId: id };
    let record: CommitRecord;
    return {
      writes: () => {
        record = { ...facts, time: new Date().toISOString() };
        return [
          { space: SPACES.facts, key: FACTS.lastCommit, value: String(number) },
          ...forgotten,
          ...(undo === undefined ? [] : rowsOf(number, JSON.stringify(record), undo)),
        ];
      },
      written: () => {
        this.lastNumber = number;
        this.kept = undo === undefined ? [] : [record, ...staying];
      },
    };
  }

  /** The kept commits with their trees, newest first. `present` is running as it is now. */
  async *walkBack(present: Branch): AsyncIterable<PastCommit> {
    let after = present;
    for (const record of this.kept) {
      const undo = await this.store.get(SPACES.undo, String(record.number));
      // Later commits have pushed it out while we walked.
      if (undo === undefined) return;
      const before = await runPaced(applyPatch(after, undo, this.schema));
      yield { ...record, before, after };
      after = before;
    }
  }

  /** Running as commit `number` left it. The caller holds the turn. */
  async rootAfter(number: number, present: Branch): Promise<Branch> {
    const oldest = this.lastNumber - this.kept.length;
    if (number === this.lastNumber) return present;
    if (number >= oldest && number < this.lastNumber) {
      for await (const commit of this.walkBack(present)) {
        if (commit.number === number + 1) return commit.before;
      }
    }
    throw invalidParameter(
      `commit ${number} is not in the history; choose one from ${oldest} to ${this.lastNumber}`,
    );
  }
}

function rowsOf(number: number, record?: string, undo?: string): Write[] {
  return [
    { space: SPACES.commits, key: String(number), value: record },
    { space: SPACES.undo, key: String(number), value: undo },
  ];
}
