import { checkFormatVersion, FORMAT_VERSION } from '../format/format-version.js';
import type { Query } from './query.js';

const TABLES = `
  CREATE SCHEMA IF NOT EXISTS lockstep;
  CREATE TABLE lockstep.format (version integer NOT NULL);
  INSERT INTO lockstep.format VALUES (${FORMAT_VERSION});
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

/** Makes the tables on first use, and refuses any that this release did not make. */
export async function setUpTables(query: Query, place: string): Promise<void> {
  await query(`SELECT pg_advisory_xact_lock(hashtextextended('lockstep tables', 0))`);
  const tables = await query<{ name: string }>(EXISTING_TABLES);
  if (tables.length === 0) {
    await query(TABLES);
    return;
  }
  const isMarked = tables.some(({ name }) => name === 'format');
  const marks = isMarked ? await query<{ version?: number }>('SELECT * FROM lockstep.format') : [];
  checkFormatVersion(marks[0]?.version?.toString(), `the schema lockstep in ${place}`);
}
