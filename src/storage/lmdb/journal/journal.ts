import { setImmediate } from 'node:timers/promises';
import type { Paced } from '../../../base/index.js';
import { isFull, type Write } from '../../store.js';
import type { Environment } from '../environment.js';
import { JOURNAL_SPACE } from '../layout.js';
import { measure, type Load } from '../space/page-estimate.js';
import type { Demand } from '../space/space-ledger.js';
import type { Table } from '../table.js';
import { lostPiece, parseRange, pieceKey, pieceRow, RANGE_KEY, rangeRow } from './journal-rows.js';
import {
  charactersIn,
  cutIntoPieces,
  decodePiece,
  encodePiece,
  mayHold,
  PIECE_WEIGHT,
  summaryOf,
  weightOf,
  type PieceSummary,
} from './pieces.js';

/** How much of a write goes into the journal in one transaction. */
const WEIGHT_PER_TRANSACTION = 16 * PIECE_WEIGHT;
/** What a write takes in the journal and then in half-filled pages. */
const BYTES_PER_CHARACTER = 3;
const FEW_ROWS = 64;

/** A row cannot be cut, so a few huge ones would take as long in the journal, and then again. */
export function gainsFromJournal(writes: readonly Write[]): boolean {
  if (weightOf(writes) <= PIECE_WEIGHT) return false;
  const isHuge = (write: Write): boolean => weightOf([write]) > WEIGHT_PER_TRANSACTION;
  return writes.length > FEW_ROWS || !writes.some(isHuge);
}

/** What `append` adds to the file. */
export function loadOfAppending(writes: readonly Write[]): Paced<Load> {
  function* rows(): Iterable<Write> {
    for (const piece of cutIntoPieces(writes)) yield pieceRow(0, encodePiece(piece));
    yield rangeRow({ first: 0, end: 0 });
  }
  return measure(rows());
}

/**
 * The writes of one device that have taken effect, but are not in its rows yet. A write of any size
 * goes into it, and from there into the rows, in short transactions. Call one method at a time.
 */
export class Journal {
  /** The number of the oldest piece. */
  #first = 0;
  #pieces: PieceSummary[] = [];
  /** Pieces from `#end` up to this one are left over from a write that never took effect. */
  #storedEnd = 0;

  private constructor(
    private readonly environment: Environment,
    private readonly table: Table,
  ) {}

  static async open(environment: Environment, table: Table): Promise<Journal> {
    const journal = new Journal(environment, table);
    await journal.#load();
    return journal;
  }

  get isEmpty(): boolean {
    return this.#storedEnd === this.#first;
  }

  get #end(): number {
    return this.#first + this.#pieces.length;
  }

  /** Only the last transaction makes `writes` take effect, and only it uses the reservation. */
  async append(writes: readonly Write[], reservation: Demand | undefined): Promise<void> {
    const added: PieceSummary[] = [];
    let [rows, weight, hasRoom] = [[] as Write[], 0, true];
    for (const piece of cutIntoPieces(writes)) {
      if (weight >= WEIGHT_PER_TRANSACTION) {
        if (!reservation && rows.length === added.length) await this.#requireRoomFor(writes);
        hasRoom &&= await this.#storeAhead(rows, this.#end + added.length, reservation);
        if (hasRoom) rows = [];
        else await setImmediate();
        weight = 0;
      }
      const summary = summaryOf(piece);
      rows.push(pieceRow(this.#end + added.length, encodePiece(piece)));
      added.push(summary);
      weight += summary.weight;
    }
    if (added.length === 0) return;
    rows.push(rangeRow({ first: this.#first, end: this.#end + added.length }));
    await this.environment.write(this.table, rows, reservation);
    for (const summary of added) this.#pieces.push(summary);
    this.#storedEnd = Math.max(this.#storedEnd, this.#end);
  }

  /** One short transaction towards an empty journal. It changes nothing that can be read. */
  async foldSome(): Promise<void> {
    if (this.#storedEnd > this.#end) await this.#dropLeftover();
    else await this.#foldOldest();
    if (!this.isEmpty) return;
    this.#first = this.#storedEnd = 0;
    await this.environment.trim();
  }

  /** The latest write to a row, if the journal has one. */
  async find(space: string, key: string): Promise<Write | undefined> {
    for (let index = this.#pieces.length - 1; index >= 0; index--) {
      if (!mayHold(this.#pieces[index] as PieceSummary, space, key)) continue;
      const writes = await this.#read(this.#first + index);
      const found = writes.findLast((write) => write.space === space && write.key === key);
      if (found) return found;
    }
    return undefined;
  }

  /** The latest value of each row of a space that the journal sets or deletes. */
  async changesIn(space: string): Promise<Map<string, string | undefined>> {
    const changes = new Map<string, string | undefined>();
    for (const [index, { keysBySpace }] of this.#pieces.entries()) {
      if (!keysBySpace.has(space)) continue;
      for (const write of await this.#read(this.#first + index)) {
        if (write.space === space) changes.set(write.key, write.value);
      }
      await setImmediate();
    }
    return changes;
  }

  async #load(): Promise<void> {
    const get = (key: string) => this.environment.inTurn(() => this.table.get(JOURNAL_SPACE, key));
    const { first, end } = parseRange(await get(RANGE_KEY));
    this.#first = first;
    while (this.#end < end) {
      this.#pieces.push(summaryOf(await this.#read(this.#end)));
      await setImmediate();
    }
    this.#storedEnd = end;
    while ((await get(pieceKey(this.#storedEnd))) !== undefined) this.#storedEnd++;
  }

  /** The file never gives used pages back, so a write that cannot fit must not start to fill it. */
  #requireRoomFor(writes: readonly Write[]): Promise<void> {
    return this.environment.requireRoom(charactersIn(writes) * BYTES_PER_CHARACTER);
  }

  /**
   * Stores pieces that do not count yet, or gives false if only the reservation has room for them.
   * They must not use it, since after a crash the write would need all of it again.
   */
  async #storeAhead(rows: readonly Write[], end: number, reservation: Demand | undefined) {
    try {
      await this.environment.write(this.table, rows);
    } catch (error) {
      if (reservation && isFull(error)) return false;
      throw error;
    }
    this.#storedEnd = Math.max(this.#storedEnd, end);
    return true;
  }

  /** From the last one down, since the next start finds them by counting up. */
  async #dropLeftover(): Promise<void> {
    await this.environment.write(this.table, [pieceRow(this.#storedEnd - 1, undefined)]);
    this.#storedEnd--;
  }

  async #foldOldest(): Promise<void> {
    let weight = 0;
    const tooMany = this.#pieces.findIndex((piece) => (weight += piece.weight) > PIECE_WEIGHT);
    const count = tooMany === -1 ? this.#pieces.length : Math.max(1, tooMany);
    const rest = { first: this.#first + count, end: this.#end };
    const rows = await this.#read(this.#first, count);
    for (let number = this.#first; number < rest.first; number++) {
      rows.push(pieceRow(number, undefined));
    }
    rows.push(rangeRow(rest.first < rest.end ? rest : undefined));
    await this.environment.write(this.table, rows);
    this.#pieces.splice(0, count);
    this.#first = rest.first;
  }

  #read(first: number, count = 1): Promise<Write[]> {
    const { environment, table } = this;
    const pieceAt = (number: number): string =>
      table.get(JOURNAL_SPACE, pieceKey(number)) ?? lostPiece(environment.path, number);
    return environment.inTurn(() =>
      Array.from({ length: count }, (_, index) => decodePiece(pieceAt(first + index))).flat(),
    );
  }
}
