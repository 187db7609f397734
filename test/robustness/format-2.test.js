// Never make test/fixtures/format-2 again: a new format gets a new folder.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fixtureDatabase, fixtureFolder } from '../support/format-fixtures.js';
import { needsPostgres } from '../support/postgres.js';
import { lockstep } from '../support/server.js';
import { assertOpens, assertRestores } from './stored-depot.js';

async function assertOpensWithWhatIsNew(t, place) {
  const flags = Object.entries(place).flatMap(([name, value]) => [`--${name}`, value]);
  const { ok, parts } = JSON.parse((await lockstep(['verify', '--json', ...flags])).stdout);
  assert.deepEqual([ok, new Set(parts.map(({ version }) => version))], [true, new Set([2])]);

  const server = await assertOpens(t, 2, place);
  const [client, neighbour] = await Promise.all(server.devices.map((one) => one.connect()));
  assert.match((await lockstep(['runs', ...flags])).stdout, /committed .*open the east stop/);
  const history = await client.rpc('<get-history xmlns="urn:lockstep:history"/>');
  assert.match(history.text, /open the east stop/);
  // The way back to this commit is a patch in two pieces.
  await neighbour.rpc('<rollback xmlns="urn:lockstep:history"><commit>1</commit></rollback>');
  const { text } = await neighbour.getConfig();
  assert.equal(/<motto[^>]*>(x*)</.exec(text)[1].length, 4_200_000);
  assert.match(text.slice(-200), /<gate/);
  await server.close();
}

test('a data folder, with a prepared transaction and the decision to commit it', (t) =>
  assertOpensWithWhatIsNew(t, { data: fixtureFolder(2) }));

test('the same in PostgreSQL', needsPostgres(), async (t) =>
  assertOpensWithWhatIsNew(t, { store: await fixtureDatabase(t, 2) }),
);

test('a backup', (t) => assertRestores(t, 2));
