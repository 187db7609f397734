import { Deferred, runPaced, SerialQueue } from '../../base/index.js';
import { StoreError, type Write } from '../store.js';
import { damageBehind } from './check/damaged-file.js';
import { FileCheck } from './check/file-check.js';
import { GroupCommit, type PendingWrite } from './group-commit.js';
import { treeOf } from './layout.js';
import { Headroom, usedPages } from './space/headroom.js';
import { createTree, findTree, openFile, type LmdbFile } from './open-file.js';
import { measure } from './space/page-estimate.js';
import { SpaceLedger, type Demand } from './space/space-ledger.js';
import { hasChecksums, Table } from './table.js';
import { upgradeStore } from './upgrade.js';

const ONE_ROW = { rows: 1, puts: 1, pages: 1 };

/** The one LMDB file of a data folder, with a tree for each device. It does one thing at a time. */
export class Environment {
  readonly ledger = new SpaceLedger();
  readonly #broken = new Deferred<string>();
  readonly #tables = new Map<string, Table>();
  readonly #turns = new SerialQueue();
  readonly #commits: GroupCommit;
  #refusal: string | undefined;
  #isUpgraded = false;
  /** The writes that will share the next flush. */
  #gathering: PendingWrite[] | undefined;

  private constructor(
    private readonly path: string,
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

  get unusedPages(): number {
    return this.headroom.filePages - usedPages(this.file);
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

  reserve(table: Table, writes: readonly Write[]): Promise<Demand> {
    return this.inTurn(async () => {
      await this.#upgrade();
      const load = await runPaced(measure(writes));
      const reservation = SpaceLedger.reservationFor({ table, load });
      await this.headroom.growTo(this.ledger.lengthToReserve(usedPages(this.file), reservation));
      this.ledger.add(reservation);
      return reservation;
    });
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
