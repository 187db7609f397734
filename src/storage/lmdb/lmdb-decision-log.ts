import { randomUUID } from 'node:crypto';
import { appendFileSync, statSync } from 'node:fs';
import { messageOf, runNow } from '../../base/index.js';
import type { Claim, Decision, DecisionLog } from '../decision-log.js';
import { makePrivateFolder } from '../private-files.js';
import { StoreError, type Row, type Write } from '../store.js';
import { damageBehind } from './check/damaged-file.js';
import { PAGE_BYTES } from './check/header.js';
import { logFile } from './layout.js';
import { growthFailure, usedPages } from './space/headroom.js';
import { openSharedFile, type LmdbFile } from './open-file.js';
import { measure, pagesNeeded } from './space/page-estimate.js';
import { isSeatTaken, takeSeat, type Seat } from './seats.js';
import { Table } from './table.js';
import { upgradeLog } from './upgrade.js';

const [RECORDS, DECISIONS, CLAIMS] = ['records', 'decisions', 'claims'];
/** Set aside with each record, so that a disk that fills up leaves no device waiting for a decision. */
const PAGES_TO_END_A_RUN = 64;

const spaceOf = (shelf: string): string => `kept:${encodeURIComponent(shelf)}`;
/** A claim names a seat, and stands while that seat is taken. */
const seatOf = (ticket: string): number => Number.parseInt(ticket);

/** The coordinator's log in a folder. */
export class LmdbDecisionLog implements DecisionLog {
  #isClosed = false;

  private constructor(
    private readonly folder: string,
    private readonly file: LmdbFile,
    private readonly seat: Seat,
  ) {}

  static async open(folder: string): Promise<LmdbDecisionLog> {
    await makePrivateFolder(folder);
    const file = await openSharedFile(logFile(folder));
    const seat = await upgradeLog(file, folder)
      .then(() => takeSeat(folder))
      .catch(async (error: unknown) => {
        await file.close();
        throw error;
      });
    const log = new LmdbDecisionLog(folder, file, seat);
    await log.#dropClaimsOfEarlierOccupant().catch(async (error: unknown) => {
      await log.close();
      throw error;
    });
    return log;
  }

  async claim(run: string): Promise<Claim | undefined> {
    const standing = await this.#transact((table) => table.get(CLAIMS, run));
    if (standing && (await isSeatTaken(this.folder, seatOf(standing)))) return undefined;
    const ticket = `${this.seat.number} ${randomUUID()}`;
    if ((await this.#swap(CLAIMS, run, standing, ticket)) !== ticket) return undefined;
    return {
      release: async () => {
        if (!this.#isClosed) await this.#swap(CLAIMS, run, ticket, undefined);
      },
    };
  }

  write(run: string, record: string): Promise<void> {
    const write = { space: RECORDS, key: run, value: record };
    return this.#transact((table) => this.#put(table, write, PAGES_TO_END_A_RUN));
  }

  read(run: string): Promise<string | undefined> {
    return this.#transact((table) => table.get(RECORDS, run));
  }

  async unfinished(): Promise<string[]> {
    return (await this.#rowsOf(RECORDS)).map(([run]) => run);
  }

  finish(run: string): Promise<void> {
    const removal = { space: RECORDS, key: run, value: undefined };
    return this.#transact((table) => this.#put(table, removal));
  }

  async decide(run: string, proposed: Decision): Promise<Decision> {
    return (await this.#swap(DECISIONS, run, undefined, proposed)) as Decision;
  }

  decision(run: string): Promise<Decision | undefined> {
    return this.#transact((table) => table.get(DECISIONS, run) as Decision | undefined);
  }

  keep(shelf: string, key: string, text: string | undefined): Promise<void> {
    return this.#transact((table) => this.#put(table, { space: spaceOf(shelf), key, value: text }));
  }

  kept(shelf: string, key: string): Promise<string | undefined> {
    return this.#transact((table) => table.get(spaceOf(shelf), key));
  }

  async allKept(shelf: string): Promise<[key: string, text: string][]> {
    return (await this.#rowsOf(spaceOf(shelf))).map(([key, text]) => [key, text]);
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await this.file.close();
    await this.seat.unlock();
  }

  async #dropClaimsOfEarlierOccupant(): Promise<void> {
    for (const [run, ticket] of await this.#rowsOf(CLAIMS)) {
      if (seatOf(ticket) === this.seat.number) await this.#swap(CLAIMS, run, ticket, undefined);
    }
  }

  #rowsOf(space: string): Promise<readonly Row[]> {
    return this.#transact((table) => table.readBatch(space, undefined, Infinity).rows);
  }

  /** Stores `value` if the key still holds `expected`, and gives what it holds then. */
  #swap(space: string, key: string, expected: string | undefined, value: string | undefined) {
    return this.#transact((table) => {
      if (table.get(space, key) === expected) this.#put(table, { space, key, value });
      return table.get(space, key);
    });
  }

  #put(table: Table, write: Write, sparePages = 0): void {
    const [path, used] = [logFile(this.folder), usedPages(this.file)];
    const pages = used + pagesNeeded(runNow(measure([write])), table.treePages, used) + sparePages;
    const missing = pages * PAGE_BYTES - statSync(path).size;
    try {
      if (missing > 0) appendFileSync(path, Buffer.alloc(missing));
    } catch (cause) {
      throw growthFailure(cause, missing);
    }
    runNow(table.apply([write]));
  }

  /**
   * Reads take the write lock too, and so see every process's latest write. Nothing is awaited
   * under that lock, which another log in this process would wait for on the same thread.
   */
  #transact<T>(action: (table: Table) => T): Promise<T> {
    try {
      if (this.#isClosed) throw new StoreError('unavailable', "the coordinator's log is closed");
      return Promise.resolve(
        this.file.transactionSync(() => action(new Table(logFile(this.folder), this.file))),
      );
    } catch (cause) {
      if (cause instanceof StoreError) return Promise.reject(cause);
      const message =
        damageBehind(cause, logFile(this.folder)) ??
        `the coordinator's log failed: ${messageOf(cause)}`;
      return Promise.reject(new StoreError('uncertain', message, { cause }));
    }
  }
}
