import { Deferred } from '../../base/util/deferred.js';
import { SerialQueue } from '../../base/work/serial-queue.js';
import { runPaced, type Work } from '../../base/work/work.js';
import { StoreError, type Write } from '../store.js';
import { damageBehind } from './check/damaged-file.js';
import { FileCheck } from './check/file-check.js';
import { commit } from './commit.js';
import { treeOf } from './layout.js';
import { Headroom, usedPages } from './space/headroom.js';
import { createTree, findTree, openFile, type LmdbFile } from './open-file.js';
import { measure } from './space/page-estimate.js';
import { SpaceLedger, type Demand } from './space/space-ledger.js';
import { hasChecksums, Table } from './table.js';
import { UPGRADE_PAGES_PER_PAGE, upgradeFile } from './upgrade.js';

interface PendingWrite {
  readonly table: Table;
  readonly writes: readonly Write[];
  readonly reservation: Demand | undefined;
  readonly outcome: Deferred<void>;
}

type MeasuredWrite = PendingWrite & Demand;

const LARGE_WRITE = 1000;
const ONE_ROW = { rows: 1, puts: 1, pages: 1 };

function* applyAll(group: readonly PendingWrite[]): Work<void> {
  for (const { table, writes } of group) yield* table.apply(writes);
}

/** The one LMDB file of a data folder, with a tree for each device. It does one thing at a time. */
export class Environment {
  readonly ledger = new SpaceLedger();
  readonly #broken = new Deferred<string>();
  readonly #tables = new Map<string, Table>();
  readonly #turns = new SerialQueue();
  #refusal: string | undefined;
  #isUpgraded = false;
  /** The writes that will share the next flush. */
  #gathering: PendingWrite[] | undefined;

  private constructor(
    private readonly path: string,
    private readonly file: LmdbFile,
    private readonly headroom: Headroom,
  ) {}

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
    await this.#makeRoom([{ table: new Table(this.path, this.file), load: ONE_ROW }], []);
    return new Table(this.path, this.file, treeOf(device), createTree(this.file, treeOf(device)));
  }

  async #upgrade(): Promise<void> {
    if ((this.#isUpgraded ||= hasChecksums(this.file))) return;
    const { file, headroom, unusedPages } = this;
    const names = await FileCheck.during(this.path, ({ trees }) => trees);
    const tables = new Map(names.map((name) => [name, this.#findTable(name) as Table]));
    for (const table of this.#tables.values()) tables.set(table.name, table);
    // The unused pages may be promised to prepared transactions, so the upgrade gets its own.
    await headroom.growTo(headroom.filePages + UPGRADE_PAGES_PER_PAGE * usedPages(file));
    upgradeFile(file, [...tables.values()]);
    await headroom.shrinkTo(usedPages(file) + unusedPages);
  }

  #scheduleFlush(): PendingWrite[] {
    const group: PendingWrite[] = [];
    this.inTurn(async () => {
      if (this.#gathering === group) this.#gathering = undefined;
      await this.#upgrade();
      const measured: MeasuredWrite[] = [];
      for (const write of group) {
        measured.push({ ...write, load: await runPaced(measure(write.writes)) });
      }
      await this.#flush(measured);
      if (measured.some(({ load }) => load.rows + load.pages > LARGE_WRITE)) {
        await this.headroom.shrinkTo(this.ledger.lengthToWrite(usedPages(this.file), [], []));
      }
    }).catch((error: unknown) => {
      if (this.#gathering === group) this.#gathering = undefined;
      for (const { outcome } of group) outcome.reject(error);
    });
    return group;
  }

  async #flush(group: readonly MeasuredWrite[]): Promise<void> {
    try {
      await this.#commit(group);
      for (const { reservation, outcome } of group) {
        if (reservation) this.ledger.remove(reservation);
        outcome.resolve();
      }
    } catch (error) {
      if (error instanceof StoreError && error.failure === 'uncertain') {
        this.#refusal = error.message;
        this.#broken.resolve(error.message);
        throw error;
      }
      // One write that does not fit must not take the others with it.
      if (group.length > 1) for (const write of group) await this.#flush([write]);
      else group[0]?.outcome.reject(error);
    }
  }

  async #commit(group: readonly MeasuredWrite[]): Promise<void> {
    const isPromised = (write: MeasuredWrite): boolean =>
      write.reservation !== undefined && this.ledger.covers(write.reservation, write);
    if (!group.every(isPromised)) {
      await this.#makeRoom(
        group,
        group.map(({ reservation }) => reservation),
      );
    }
    await commit(this.file, () => runPaced(applyAll(group)));
  }

  #makeRoom(writes: readonly Demand[], usedUp: readonly unknown[]): Promise<void> {
    return this.headroom.growTo(this.ledger.lengthToWrite(usedPages(this.file), writes, usedUp));
  }
}
