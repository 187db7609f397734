import {
  checkFormatVersion,
  FORMAT_VERSION,
  type FormatVersion,
} from '../../format/format-version.js';
import { Database } from '../connection/database.js';
import type { Query } from '../connection/query.js';
import type { PostgresLimits } from '../limits.js';
import { FROM_VERSION_1, requireIdle } from './upgrade.js';

/** New tables are made as version 1 and then upgraded, so that all databases are alike. */
const VERSION_1 = `
  CREATE TABLE lockstep.format (version integer NOT NULL);
  INSERT INTO lockstep.format VALUES (1);
  CREATE TABLE lockstep.devices (
    id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL UNIQUE,
    epoch integer NOT NULL DEFAULT 0
  );
  CREATE TABLE lockstep.rows (
    device integer,
    space text COLLATE "C",
    key_hash bytea,
    key bytea NOT NULL,
    value bytea NOT NULL,
    PRIMARY KEY (device, space, key_hash)
  );
  CREATE TABLE lockstep.secrets (name text PRIMARY KEY, value bytea NOT NULL);
  CREATE TABLE lockstep.runs (id bytea PRIMARY KEY, record bytea NOT NULL);
  CREATE TABLE lockstep.decisions (run bytea PRIMARY KEY, decision text NOT NULL);`;

const EXISTING_TABLES = `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'lockstep'`;
const EXISTING_SCHEMA = `SELECT FROM pg_namespace WHERE nspname = 'lockstep'`;

/** The schema `lockstep` of one database. */
export class Tables {
  private constructor(readonly database: Database) {}

  /** Refuses tables that this release cannot read. It writes nothing. */
  static async open(url: string, limits?: Partial<PostgresLimits>): Promise<Tables> {
    const tables = new Tables(new Database(url, limits));
    try {
      await tables.version();
      return tables;
    } catch (error) {
      await tables.database.close();
      throw error;
    }
  }

  /** Undefined while there are no tables. */
  async version(query: Query = this.database.read): Promise<FormatVersion | undefined> {
    const names = (await query<{ name: string }>(EXISTING_TABLES)).map(({ name }) => name);
    if (names.length === 0) return undefined;
    const [mark] = names.includes('format')
      ? await query<{ version?: number }>('SELECT * FROM lockstep.format')
      : [];
    const version = checkFormatVersion(mark?.version?.toString(), this.#place);
    if (version === 1 && names.includes('digests')) {
      throw this.database.damage('its format version is not that of its tables');
    }
    return version;
  }

  /** Makes the tables, or upgrades them. It is one transaction, so a crash leaves them as they were. */
  async setUp(): Promise<void> {
    if ((await this.version()) === FORMAT_VERSION) return;
    await this.database.transaction(async (query) => {
      await query(`SELECT pg_advisory_xact_lock(hashtextextended('lockstep tables', 0))`);
      const version = await this.version(query);
      if (version === FORMAT_VERSION) return;
      if (version === undefined) {
        // Even IF NOT EXISTS needs the right to create a schema.
        if ((await query(EXISTING_SCHEMA)).length === 0) await query('CREATE SCHEMA lockstep');
        await query(VERSION_1);
      }
      await requireIdle(query, this.#place);
      await query(FROM_VERSION_1);
    });
  }

  get #place(): string {
    return `the schema lockstep in the database ${this.database.address}`;
  }
}
