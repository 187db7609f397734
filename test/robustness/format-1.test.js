// Every release must open what the first one stored. Never make test/fixtures/format-1 again: a
// new format gets a new folder. docs/data-format.md tells what this one holds.
import { test } from 'node:test';
import { fixtureDatabase, fixtureFolder } from '../support/format-fixtures.js';
import { needsPostgres } from '../support/postgres.js';
import { assertOpens, assertRestores } from './stored-depot.js';

test('a data folder, with a prepared transaction and the decision to commit it', async (t) => {
  await assertOpens(t, 1, { data: fixtureFolder(1) });
});

test('the same in PostgreSQL', needsPostgres(), async (t) => {
  const server = await assertOpens(t, 1, { store: await fixtureDatabase(t, 1) });
  await server.close();
});

test('a backup', (t) => assertRestores(t, 1));
