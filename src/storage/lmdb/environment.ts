import { statfs } from 'node:fs/promises';
import { Deferred, runPaced, SerialQueue } from '../../base/index.js';
import { isFull, StoreError, type Write } from '../store.js';
import { damageBehind } from './check/damaged-file.js';
import { FileCheck } from './check/file-check.js';
import { PAGE_BYTES } from './check/header.js';
import { GroupCommit, type PendingWrite } from './group-commit.js';
import { treeOf } from './layout.js';
import { diskIsFull, Headroom, usedPages } from './space/headroom.js';
import { createTree, findTree, openFile, type LmdbFile } from './open-file.js';
import { SpaceLedger, type Demand } from './space/space-ledger.js';
import { hasChecksums, Table } from './table.js';
import { upgradeStore } from './upgrade.js';

const ONE_ROW = { rows: 1, puts: 1, pages: 1 };
const PAGES_PER_STEP = 2048;

/** The one LMDB file of a data folder, with a tree for each device. It does one thing at a time. */
export class Environment {
  readonly ledger = new SpaceLedger();
  /** Devices fold their journals in turn, so that a commit waits for one step at most. */
  readonly folding = new SerialQueue();
  readonly #broken = new Deferred<string>();
  readonly #tables = new Map<string, Table>();
  readonly #turns = new SerialQueue();
  readonly #commits: GroupCommit;
  #refusal: string | undefined;
  #isUpgraded = false;
  #keepers = 0;
  /** The writes that will share the next flush. */
  #gathering: PendingWrite[] | undefined;

  private constructor(
    readonly path: string,
    private readonly file: LmdbFile,
    private readonly headroom: Headroom,
  ) {
    this.#commits = new GroupCommit(file, headroom, this.ledger);
  }

  static async open(path: string, devices: number): Promise<Environment> {
    const file = await openFile(path, devices);
    return new Environment(path, file, await Headroom.open(path));
  }

  /** Resolves after a flush has failed. Only opening the file again shows what it holds. */
  get broken(): Promise<string> {
    return this.#broken.promise;
  }

  get isUsable(): boolean {
    return this.#refusal === undefined;
  }

  get #lengthInUse(): number {
    return this.ledger.lengthToWrite(usedPages(this.file), [], []);
  }

  /** Runs `task` after all that was asked before, so that it never sees half a write. */
  inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    this.#gathering = undefined;
    return this.#turns.run(() => this.#run(task));
  }

  /** A device that is loaded again is checked again, as it was when the file was opened. */
  table(device: string): Promise<Table> {
    return this.inTurn(async () => {
      const known = this.#tables.get(device);
      if (known) await FileCheck.during(this.path, (check) => runPaced(check.tree(known.name)));
      const table = known ?? this.#findTable(treeOf(device)) ?? (await this.#createTable(device));
      this.#tables.set(device, table);
      return table;
    });
  }

  /** Takes a file of format version 1 to the present one, which otherwise the first write does. */
  upgrade(): Promise<void> {
    return this.inTurn(() => this.#upgrade());
  }

  /** Lengthens the file in steps, between which other devices can commit. */
  async reserve(demand: Demand): Promise<Demand> {
    const reservation = SpaceLedger.reservationFor(demand);
    let lengthBefore: number | undefined;
    const step = async (): Promise<boolean> => {
      await this.#upgrade();
      return this.#growFor(reservation, (lengthBefore ??= this.headroom.filePages));
    };
    while (!(await this.inTurn(step)));
    return reservation;
  }

  /** Refuses if the disk lacks `bytes` now. It sets nothing aside. */
  async requireRoom(bytes: number): Promise<void> {
    const { blocks, bavail, bsize } = await statfs(this.path);
    const idlePages = await this.inTurn(() => this.headroom.filePages - this.#lengthInUse);
    const missing = bytes - idlePages * PAGE_BYTES - bavail * bsize;
    // Some file systems report no size at all.
    if (missing > 0 && blocks > 0) throw diskIsFull(missing);
  }

  /** Gives back the end of the file, if it is long and nobody has reserved it. */
  trim(): Promise<void> {
    return this.inTurn(() => this.headroom.shrinkTo(this.#lengthInUse));
  }

  /** Keeps the pages that are unused now from the writes of `task`, but not from reservations. */
  async keepingUnusedPages<T>(task: () => Promise<T>): Promise<T> {
    await this.inTurn(() => {
      if (this.#keepers++ > 0) return;
      this.ledger.withhold(this.headroom.filePages - usedPages(this.file));
    });
    try {
      return await task();
    } finally {
      if (--this.#keepers === 0) this.ledger.withhold(0);
    }
  }

  write(table: Table, writes: readonly Write[], reservation?: Demand): Promise<void> {
    const outcome = new Deferred<void>();
    this.#gathering ??= this.#scheduleFlush();
    this.#gathering.push({ table, writes, reservation, outcome });
    return outcome.promise;
  }

  idle(): Promise<void> {
    return this.#turns.idle();
  }

  async close(): Promise<void> {
    await this.inTurn(() => (this.#refusal = 'the store is closed')).catch(() => undefined);
    await this.file.close();
    await this.headroom.close();
  }

  async #run<T>(task: () => T | Promise<T>): Promise<T> {
    if (this.#refusal !== undefined) throw new StoreError('unavailable', this.#refusal);
    try {
      return await task();
    } catch (cause) {
      if (cause instanceof StoreError && cause.failure === 'uncertain') {
        this.#refusal = cause.message;
        this.#broken.resolve(cause.message);
      }
      const damage = damageBehind(cause, this.path);
      if (damage === undefined) throw cause;
      // A commit to this file would be acknowledged, and then refused with it at the next start.
      this.#refusal = damage;
      throw new StoreError('unavailable', damage, { cause });
    }
  }

  /** Gives true once the reservation is made. If the disk is too full, the steps are taken back. */
  async #growFor(reservation: Demand, lengthBefore: number): Promise<boolean> {
    const { headroom, ledger } = this;
    const length = ledger.lengthToReserve(usedPages(this.file), reservation);
    const next = Math.min(length, headroom.filePages + PAGES_PER_STEP);
    try {
      await headroom.growTo(next);
    } catch (error) {
      await headroom.cutTo(Math.max(lengthBefore, this.#lengthInUse));
      if (!isFull(error)) throw error;
      throw diskIsFull((length - headroom.filePages) * PAGE_BYTES, error.cause);
    }
    if (next < length) await headroom.flush();
    else ledger.add(reservation);
    return next === length;
  }

  #findTable(name: string): Table | undefined {
    const tree = findTree(this.file, name);
    return tree && new Table(this.path, this.file, name, tree);
  }

  async #createTable(device: string): Promise<Table> {
    await this.#commits.makeRoom([{ table: new Table(this.path, this.file), load: ONE_ROW }]);
    return new Table(this.path, this.file, treeOf(device), createTree(this.file, treeOf(device)));
  }

  async #upgrade(): Promise<void> {
    if ((this.#isUpgraded ||= hasChecksums(this.file))) return;
    const names = await FileCheck.during(this.path, ({ trees }) => trees);
    const tables = new Map(names.map((name) => [name, this.#findTable(name) as Table]));
    for (const table of this.#tables.values()) tables.set(table.name, table);
    await upgradeStore(this.file, this.headroom, [...tables.values()]);
  }

  #scheduleFlush(): PendingWrite[] {
    const group: PendingWrite[] = [];
    this.inTurn(async () => {
      if (this.#gathering === group) this.#gathering = undefined;
      await this.#upgrade();
      await this.#commits.store(group);
    }).catch((error: unknown) => {
      if (this.#gathering === group) this.#gathering = undefined;
      for (const { outcome } of group) outcome.reject(error);
    });
    return group;
  }
}
