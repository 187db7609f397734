import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { runPaced, SerialQueue } from '../../base/index.js';
import type { OwnedStore } from '../storage.js';
import {
  isFull,
  ROWS_PER_BATCH,
  StoreError,
  type Reservation,
  type Row,
  type Write,
} from '../store.js';
import type { Environment } from './environment.js';
import { gainsFromJournal, loadOfAppending, type Journal } from './journal/journal.js';
import { PIECE_WEIGHT, weightOf } from './journal/pieces.js';
import { largerOf, measure } from './space/page-estimate.js';
import type { Demand } from './space/space-ledger.js';
import type { Table } from './table.js';

/** Folding rests this many times as long as each step took, so that few requests meet a step. */
const REST_PER_STEP = 3;
const LONGEST_REST_MS = 50;
/** A write first folds up to this many times its own weight, so that a journal cannot pile up. */
const FOLDED_PER_WRITTEN = 4;

/**
 * One device's share of the embedded store. All devices share LMDB's one writer, so a large write
 * goes through the journal. So does every later write, until the journal is empty again.
 */
export class LmdbStore implements OwnedStore {
  readonly durable = true;
  readonly lost: Promise<string>;
  readonly #reservations = new Map<Reservation, Demand>();
  readonly #turns = new SerialQueue();
  /** A start that is refused must leave the store as it was, so folding waits for a write. */
  #hasWritten = false;
  #isFolding = false;
  #releasing: Promise<void> | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly table: Table,
    private readonly journal: Journal,
    private readonly onRelease: () => void,
  ) {
    this.lost = environment.broken;
  }

  get(space: string, key: string): Promise<string | undefined> {
    return this.#inTurn(async () => {
      const latest = await this.journal.find(space, key);
      return latest ? latest.value : this.environment.inTurn(() => this.table.get(space, key));
    });
  }

  async *scan(space: string): AsyncIterable<readonly Row[]> {
    const changes = await this.#inTurn(() => this.journal.changesIn(space));
    let from: string | undefined;
    do {
      const { rows, next } = await this.environment.inTurn(() => this.table.readBatch(space, from));
      const unchanged = changes.size === 0 ? rows : rows.filter(([key]) => !changes.has(key));
      if (unchanged.length > 0) yield unchanged;
      if ((from = next)) await setImmediate();
    } while (from);
    const changed = [...changes].filter((row): row is [string, string] => row[1] !== undefined);
    for (let start = 0; start < changed.length; start += ROWS_PER_BATCH) {
      yield changed.slice(start, start + ROWS_PER_BATCH);
      await setImmediate();
    }
  }

  async write(writes: readonly Write[], reservation?: Reservation): Promise<void> {
    const demand = reservation && this.#reservations.get(reservation);
    try {
      await this.#inTurn(() => this.#store(writes, demand));
      reservation?.release();
    } finally {
      if (!this.journal.isEmpty && !this.#isFolding) void this.#foldInBackground();
    }
  }

  /** A small write may have to go through the journal too, so it gets room for either way. */
  async reserve(writes: readonly Write[]): Promise<Reservation> {
    let load = await runPaced(loadOfAppending(writes));
    if (!gainsFromJournal(writes)) load = largerOf(load, await runPaced(measure(writes)));
    const demand = await this.environment.reserve({ table: this.table, load });
    const reservation = {
      release: () => {
        this.#reservations.delete(reservation);
        this.environment.ledger.remove(demand);
      },
    };
    this.#reservations.set(reservation, demand);
    return reservation;
  }

  /** The reserved space stays set aside, for when the device is loaded again. */
  release(): Promise<void> {
    return (this.#releasing ??= this.#turns.run(async () => {
      if (this.#hasWritten && !this.journal.isEmpty) {
        // The unused pages may be promised to prepared transactions of devices that are not loaded.
        await this.environment.keepingUnusedPages(() => this.#fold(Infinity)).catch(() => false);
      }
      await this.environment.idle();
      this.onRelease();
    }));
  }

  /** After a release the journal is the next owner's, so not even a read may use it. */
  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    if (!this.#releasing) return this.#turns.run(task);
    return Promise.reject(new StoreError('unavailable', 'the device has been stopped'));
  }

  async #store(writes: readonly Write[], reservation: Demand | undefined): Promise<void> {
    this.#hasWritten = true;
    const pieces = weightOf(writes) / PIECE_WEIGHT;
    if (!this.journal.isEmpty) await this.#fold(Math.floor(pieces * FOLDED_PER_WRITTEN));
    if (this.journal.isEmpty && !gainsFromJournal(writes)) {
      try {
        await this.environment.write(this.table, writes, reservation);
        return;
      } catch (error) {
        // The reservation may be for a slightly larger write, and so only for the journal.
        if (!reservation || !isFull(error)) throw error;
      }
    }
    await this.journal.append(writes, reservation);
  }

  /** False after a failure. Nothing is lost by one, and the next write tries again. */
  async #fold(mostSteps: number): Promise<boolean> {
    try {
      for (let step = 0; step < mostSteps && !this.journal.isEmpty; step++) {
        await this.journal.foldSome();
      }
      return true;
    } catch {
      return false;
    }
  }

  async #foldInBackground(): Promise<void> {
    this.#isFolding = true;
    // The reply to the write goes out first.
    await setImmediate();
    while (
      (await this.environment.folding.run(() => this.#foldAndRest())) &&
      !this.journal.isEmpty
    );
    this.#isFolding = false;
  }

  async #foldAndRest(): Promise<boolean> {
    const start = performance.now();
    if (!(await this.#turns.run(() => !this.#releasing && this.#fold(1)))) return false;
    await sleep(Math.min((performance.now() - start) * REST_PER_STEP, LONGEST_REST_MS));
    return true;
  }
}
