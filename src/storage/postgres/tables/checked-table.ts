import { StoreError } from '../../store.js';
import type { Database } from '../connection/database.js';
import type { Query } from '../connection/query.js';
import { checksumOf } from './checksum.js';

export type Column = string | Buffer;

/** The digest of these tables covers every column, the checksum too. */
const WHOLE_ROW = checksumOf('stored');

/** A small table that several processes write. Each row has a checksum, and the whole a digest. */
export class CheckedTable {
  readonly checksum: string;
  /** SQL for the digest of the rows as they are. */
  readonly digest: string;

  /** `columns` have their SQL types. The last is the value, and those before it are the key. */
  constructor(
    readonly name: string,
    private readonly columns: Readonly<Record<string, 'text' | 'bytea'>>,
  ) {
    this.checksum = checksumOf(`ROW(${Object.keys(columns).join(', ')})`);
    this.digest = `SELECT coalesce(sum(${WHOLE_ROW}), 0) FROM lockstep.${name} AS stored`;
  }

  /** The rows whose key starts with the columns of `key`, once their checksums have been checked. */
  async select<R extends object>(
    database: Database,
    key: readonly Column[],
    query = database.read,
  ) {
    const rows = await query<R & { sound: boolean }>(
      `SELECT *, checksum = ${this.checksum} AS sound FROM lockstep.${this.name} WHERE ${this.#matching(key)}`,
      [...key],
    );
    if (rows.every(({ sound }) => sound)) return rows;
    const cause = database.damage(`a row of lockstep.${this.name} has changed`);
    throw new StoreError('unavailable', cause.message, { cause });
  }

  /** Makes other writers of the table wait for the end of this transaction. */
  async lock(query: Query): Promise<void> {
    await query('SELECT FROM lockstep.digests WHERE name = $1 FOR UPDATE', [this.name]);
  }

  /** Sets or deletes one row. Runs inside a transaction. */
  async put(query: Query, key: readonly Column[], value: Column | undefined): Promise<void> {
    const table = `lockstep.${this.name} AS stored`;
    await this.lock(query);
    await query(this.#counted('-', `DELETE FROM ${table} WHERE ${this.#matching(key)}`), [...key]);
    if (value === undefined) return;
    const given = Object.entries(this.columns).map(
      ([name, type], index) => `$${index + 1}::${type} AS ${name}`,
    );
    const insert = `INSERT INTO ${table} SELECT *, ${this.checksum} FROM (SELECT ${given.join(', ')}) AS given`;
    await query(this.#counted('+', insert), [...key, value]);
  }

  /** Refuses a table that is not as it was written, and gives its number of rows. */
  async check(database: Database): Promise<number> {
    const [found] = await database.read<{ sound: boolean; rows: string }>(
      `SELECT digest = (${this.digest}) AS sound, (SELECT count(*) FROM lockstep.${this.name}) AS rows
      FROM lockstep.digests WHERE name = $1`,
      [this.name],
    );
    if (found?.sound) return Number(found.rows);
    throw database.damage(`the rows of lockstep.${this.name} are not those that were last written`);
  }

  #matching(key: readonly Column[]): string {
    const names = Object.keys(this.columns).slice(0, key.length);
    return names.map((name, index) => `${name} = $${index + 1}`).join(' AND ') || 'true';
  }

  #counted(sign: '+' | '-', change: string): string {
    return `
      WITH changed AS (${change} RETURNING ${WHOLE_ROW} AS share)
      UPDATE lockstep.digests SET digest = digest ${sign} share FROM changed WHERE name = '${this.name}'`;
  }
}

export const SECRETS = new CheckedTable('secrets', { name: 'text', value: 'bytea' });
export const RUNS = new CheckedTable('runs', { id: 'bytea', record: 'bytea' });
export const DECISIONS = new CheckedTable('decisions', { run: 'bytea', decision: 'text' });
export const KEPT = new CheckedTable('kept', { shelf: 'bytea', key: 'bytea', value: 'bytea' });

export const LOG_TABLES = [RUNS, DECISIONS, KEPT];
