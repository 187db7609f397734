// Stores as earlier releases left them. docs/data-format.md tells what they hold.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { repoPath } from './needs.js';
import { sql, startPostgres } from './postgres.js';
import { temporaryFolder } from './temporary-folder.js';

export const fixturePath = (version, name) =>
  repoPath('test', 'fixtures', `format-${version}`, name);

/** A copy of a format version's data folder. */
export function fixtureFolder(version) {
  const data = temporaryFolder();
  cpSync(fixturePath(version, 'data'), data, { recursive: true });
  for (const name of readdirSync(data, { recursive: true }).filter((one) => one.endsWith('.gz'))) {
    writeFileSync(join(data, name.slice(0, -3)), gunzipSync(readFileSync(join(data, name))));
  }
  return data;
}

/** The URL of a database that holds a format version's dump. */
export async function fixtureDatabase(t, version) {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  const store = await postgres.createDatabase();
  await sql(store, readFileSync(fixturePath(version, 'postgres.sql'), 'utf8'));
  return store;
}
