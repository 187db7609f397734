import type { Secrets } from '../secrets/secrets.js';
import type { Database } from './connection/database.js';
import { fromBytes, toBytes, type Query } from './connection/query.js';
import { SECRETS } from './tables/checked-table.js';
import type { Tables } from './tables/set-up.js';

/** Secrets that every server of a database shares, so that a standby is the same host to clients. */
export class PostgresSecrets implements Secrets {
  #isOpen = false;

  constructor(private readonly tables: Tables) {}

  /** Makes or upgrades the tables, and checks the secrets, unless that has been done. */
  async open(): Promise<Database> {
    const { database } = this.tables;
    if (this.#isOpen) return database;
    await this.tables.setUp();
    await SECRETS.check(database);
    this.#isOpen = true;
    return database;
  }

  async get(name: string, query?: Query): Promise<string | undefined> {
    const [row] = await SECRETS.select<{ value: Buffer }>(await this.open(), [name], query);
    return row && fromBytes(row.value);
  }

  async set(name: string, value: string | undefined): Promise<void> {
    const bytes = value === undefined ? undefined : toBytes(value);
    await (await this.open()).transaction((query) => SECRETS.put(query, [name], bytes));
  }

  async create(name: string, value: string): Promise<string> {
    return (await this.open()).transaction(async (query) => {
      await SECRETS.lock(query);
      const stored = await this.get(name, query);
      if (stored === undefined) await SECRETS.put(query, [name], toBytes(value));
      return stored ?? value;
    });
  }

  async list(group: string): Promise<string[]> {
    const sql = 'SELECT name FROM lockstep.secrets WHERE starts_with(name, $1)';
    const rows = await (await this.open()).read<{ name: string }>(sql, [`${group}/`]);
    return rows.map(({ name }) => name.slice(group.length + 1));
  }
}
