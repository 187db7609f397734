import { addLoads, pagesNeeded, type Load } from './page-estimate.js';
import type { Table } from '../table.js';

/** A write, under way or promised. */
export interface Demand {
  readonly table: Table;
  readonly load: Load;
}

/** What a reservation covers beyond the writes that it was made for. */
const FEW_SMALL_ROWS: Load = { rows: 8, puts: 8, pages: 8 };
/** A patch for the same writes may be stored in pieces of this many pages, to be deleted with them. */
const PAGES_PER_PIECE = 1024;
/** Also kept from other writes, so that a reservation fits again when it is remade a bit larger. */
const RESTART_MARGIN_PAGES = 8;

/** Works out how long an LMDB file must be for its writes to leave every reservation whole. */
export class SpaceLedger {
  readonly #reserved = new Set<Demand>();
  #withheldPages = 0;

  static reservationFor({ table, load }: Demand): Demand {
    const pieces = { rows: Math.floor(load.pages / PAGES_PER_PIECE), puts: 0, pages: 0 };
    return { table, load: addLoads(addLoads(load, pieces), FEW_SMALL_ROWS) };
  }

  add(reservation: Demand): void {
    this.#reserved.add(reservation);
  }

  remove(reservation: Demand): void {
    this.#reserved.delete(reservation);
  }

  removeAllOf(table: Table): void {
    for (const reservation of this.#reserved) {
      if (reservation.table === table) this.remove(reservation);
    }
  }

  /** Keeps `pages` from writes, on behalf of reservations that may be about to be made again. */
  withhold(pages: number): void {
    this.#withheldPages = pages;
  }

  covers(reservation: Demand, { table, load }: Demand): boolean {
    return (
      this.#reserved.has(reservation) &&
      pagesNeeded(load, table.treePages, 0) <= pagesNeeded(reservation.load, table.treePages, 0)
    );
  }

  /** The length that holds every reservation and `added` too. */
  lengthToReserve(usedPages: number, added: Demand): number {
    return [...this.#reserved, added].reduce(
      (length, { table, load }) => length + pagesNeeded(load, table.treePages, usedPages),
      usedPages,
    );
  }

  /** The length that holds `writes` and then every reservation but those that they use up. */
  lengthToWrite(usedPages: number, writes: readonly Demand[], usedUp: readonly unknown[]): number {
    const growth = new Map<Table, number>();
    const need = ({ table, load }: Demand, filePages: number): number =>
      pagesNeeded(load, table.treePages + (growth.get(table) ?? 0), filePages);
    let length = usedPages;
    for (const write of writes) {
      const pages = need(write, length);
      growth.set(write.table, (growth.get(write.table) ?? 0) + pages);
      length += pages;
    }
    let kept = 0;
    for (const reservation of this.#reserved) {
      if (!usedUp.includes(reservation)) kept += need(reservation, length) + RESTART_MARGIN_PAGES;
    }
    return length + Math.max(kept, this.#withheldPages);
  }
}
