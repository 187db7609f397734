import { applyPatch, encodePatch, type Branch, type Patch } from '../../../data/index.js';
import type { Store, Write } from '../../../storage/index.js';
import { InputError } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { type Actor, runFor } from '../actor.js';
import type { ChangeOrigin, CommitRecordWriter, RunLabel } from '../datastore.js';
import type { HeapGuard } from '../heap-guard.js';
import { patchRows, readPatch } from '../patch-rows.js';
import type { Proposal } from './participants.js';
import { invalidParameter, operationFailed } from '../refusals.js';
import { FACTS, recordsIn, SPACES } from '../spaces.js';

export interface CommitRecord {
  readonly number: number;
  readonly time: string;
  readonly user: string;
  readonly operation: string;
  readonly transactionId: string;
  readonly run?: RunLabel | undefined;
  /** How many pieces its undo patch has, if more than one. */
  readonly undoPieces?: number | undefined;
}

export interface PastCommit extends CommitRecord {
  readonly before: Branch;
  readonly after: Branch;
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
    private latest: number,
  ) {}

  static async open(store: Store, schema: Schema, depth: number): Promise<History> {
    const records: CommitRecord[] = [];
    for await (const record of recordsIn<CommitRecord>(store, SPACES.commits)) records.push(record);
    records.sort((a, b) => b.number - a.number);
    const lastNumber = Number((await store.get(SPACES.facts, FACTS.lastCommit)) ?? 0);
    return new History(store, schema, depth, records, lastNumber);
  }

  /** The number of the latest commit, or 0. It changes in the same tick as `running`. */
  get lastNumber(): number {
    return this.latest;
  }

  get isEmpty(): boolean {
    return this.lastNumber === 0;
  }

  /** Newest first. */
  get records(): readonly CommitRecord[] {
    return this.kept;
  }

  /** The entry of the next commit. It is valid only until another commit is made. */
  async entryFor(
    { before, after, id }: Proposal,
    origin: ChangeOrigin,
    heap?: HeapGuard,
  ): Promise<CommitRecordWriter> {
    const number = this.lastNumber + 1;
    const undo = this.depth > 0 ? await runFor({ heap }, encodePatch(after, before)) : undefined;
    const staying = this.kept.slice(0, Math.max(0, this.depth - 1));
    const forgotten = this.kept.slice(staying.length).flatMap(deletionOf);
    const { actor, operation, run } = origin;
    const undoPieces = undo && undo.length > 1 ? undo.length : undefined;
    const facts = { number, user: actor.user, operation, transactionId: id, run, undoPieces };
    let record: CommitRecord;
    return {
      writes: () => {
        record = { ...facts, time: new Date().toISOString() };
        return [
          { space: SPACES.facts, key: FACTS.lastCommit, value: String(number) },
          ...forgotten,
          ...(undo === undefined ? [] : rowsOf(record, undo)),
        ];
      },
      written: () => {
        this.latest = number;
        this.kept = undo === undefined ? [] : [record, ...staying];
      },
    };
  }

  /** The commits that can be undone, with their trees, newest first. `present` is running now. */
  async *walkBack(present: Branch, actor: Pick<Actor, 'heap'>): AsyncIterable<PastCommit> {
    let after = present;
    for (const record of this.kept) {
      const before = await this.undo(record.number, after, actor);
      if (!before) return;
      yield { ...record, before, after };
      after = before;
    }
  }

  /** Running as commit `number` left it. */
  async rootAfter(number: number, present: Branch, actor: Pick<Actor, 'heap'>): Promise<Branch> {
    const oldest = this.lastNumber - this.kept.length;
    if (number === this.lastNumber) return present;
    if (number >= oldest && number < this.lastNumber) {
      for await (const commit of this.walkBack(present, actor)) {
        if (commit.number === number + 1) return commit.before;
      }
      throw operationFailed(
        `the way back to commit ${number} holds data that does not fit the present models; ` +
          'choose a later commit, or start with the earlier models',
      );
    }
    throw invalidParameter(
      `commit ${number} is not in the history; choose one from ${oldest} to ${this.lastNumber}`,
    );
  }

  /** Undefined if later commits have pushed the patch out, or it is for other models. */
  private async undo(
    number: number,
    after: Branch,
    actor: Pick<Actor, 'heap'>,
  ): Promise<Branch | undefined> {
    const patch = await readPatch(this.store, undoOf(number));
    try {
      return patch === undefined
        ? undefined
        : await runFor(actor, applyPatch(after, patch, this.schema));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

const undoOf = (number: number) => ({ space: SPACES.undo, key: String(number) });

function rowsOf(record: CommitRecord, undo: Patch): Write[] {
  return [
    { space: SPACES.commits, key: String(record.number), value: JSON.stringify(record) },
    ...patchRows(undoOf(record.number), undo),
  ];
}

function deletionOf({ number, undoPieces }: CommitRecord): Write[] {
  return [
    { space: SPACES.commits, key: String(number), value: undefined },
    ...patchRows(undoOf(number), [], undoPieces),
  ];
}
