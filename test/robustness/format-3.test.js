// Never make test/fixtures/format-3 again: a new format gets a new folder.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { fixtureFolder, fixturePath } from '../support/format-fixtures.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const MODELS = { mpls: false, yang: [fixturePath(2, 'depot.yang')] };
const STOPS = Array.from({ length: 2500 }, (_, index) => `é${index}`);

async function versionOf(data) {
  const { ok, parts } = JSON.parse((await lockstep(['verify', '--json', '--data', data])).stdout);
  assert.ok(ok);
  return parts[0].version;
}

async function contentOf(client) {
  const { text } = await client.getConfig();
  const stops = Array.from(text.matchAll(/<name>(.*?)</g), ([, name]) => name);
  return { motto: /<motto[^>]*>(.*?)</.exec(text)[1], hasGate: text.includes('<gate'), stops };
}

async function assertHasThreeCommits(t, data) {
  const server = await startDevice(t, { ...MODELS, data });
  const client = await server.connect();
  assert.deepEqual(await contentOf(client), { motto: 'third', hasGate: false, stops: STOPS });
  await client.rpc('<rollback xmlns="urn:lockstep:history"><commit>1</commit></rollback>');
  assert.deepEqual(await contentOf(client), { motto: 'first', hasGate: true, stops: [] });
  await server.close();
}

test('a data folder with a half-folded journal opens, and is version 2 after a stop', async (t) => {
  const data = fixtureFolder(3);
  assert.equal(await versionOf(data), 3);
  await assertHasThreeCommits(t, data);
  assert.equal(await versionOf(data), 2);
});

test('its backup has the commits that are only in the journal', async (t) => {
  const [file, data] = [join(temporaryFolder(), 'depot.backup'), temporaryFolder()];
  assert.equal((await lockstep(['backup', file, '--data', fixtureFolder(3)])).status, 0);
  assert.equal((await lockstep(['restore', file, '--data', data])).status, 0);
  assert.equal(await versionOf(data), 2);
  await assertHasThreeCommits(t, data);
});
