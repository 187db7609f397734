import type { Secrets } from '../secrets/secrets.js';
import type { Database } from './database.js';
import { fromBytes, toBytes } from './query.js';

const INSERT = 'INSERT INTO lockstep.secrets VALUES ($1, $2) ON CONFLICT (name)';

/** Secrets that every server of a database shares, so that a standby is the same host to clients. */
export class PostgresSecrets implements Secrets {
  constructor(private readonly database: Database) {}

  async get(name: string): Promise<string | undefined> {
    const sql = 'SELECT value FROM lockstep.secrets WHERE name = $1';
    const [row] = await this.database.read<{ value: Buffer }>(sql, [name]);
    return row && fromBytes(row.value);
  }

  async set(name: string, value: string | undefined): Promise<void> {
    await this.database.transaction((query) =>
      value === undefined
        ? query('DELETE FROM lockstep.secrets WHERE name = $1', [name])
        : query(`${INSERT} DO UPDATE SET value = excluded.value`, [name, toBytes(value)]),
    );
  }

  async create(name: string, value: string): Promise<string> {
    await this.database.transaction((query) =>
      query(`${INSERT} DO NOTHING`, [name, toBytes(value)]),
    );
    return (await this.get(name)) ?? value;
  }

  async list(group: string): Promise<string[]> {
    const sql = 'SELECT name FROM lockstep.secrets WHERE starts_with(name, $1)';
    const rows = await this.database.read<{ name: string }>(sql, [`${group}/`]);
    return rows.map(({ name }) => name.slice(group.length + 1));
  }
}
