import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { note, NOTES_MODELS } from '../support/notes.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

async function servedPair(t, place) {
  const server = await startDevice(t, { ...NOTES_MODELS, ...place, devices: 2 });
  for (const device of server.devices) {
    await (await device.connect()).editConfig(note('a', `<text>of ${device.name}</text>`));
  }
  return server;
}

async function assertFindsDamage(t, place, damageFirstDevice) {
  const flags = Object.entries(place).flatMap(([name, value]) => [`--${name}`, value]);
  const server = await servedPair(t, place);
  const sound = await lockstep(['verify', ...flags]);
  assert.match(sound.stdout, /^device device-1: ok, \d+ rows\ndevice device-2: ok/);
  assert.equal(sound.status, 0);
  await server.close();

  await damageFirstDevice();
  const damaged = await lockstep(['verify', ...flags]);
  assert.match(damaged.stderr, /^device device-1: .* is damaged; .*restore a backup/);
  assert.match(damaged.stdout, /^device device-2: ok/);
  assert.equal(damaged.status, 1);
  const { ok, parts } = JSON.parse((await lockstep(['verify', '--json', ...flags])).stdout);
  assert.deepEqual([ok, 'damage' in parts[0], parts[1].version], [false, true, 2]);

  const file = join(temporaryFolder(), 'saved.backup');
  const backUp = (device) => lockstep(['backup', file, '--device', device, ...flags]);
  assert.match((await backUp('device-1')).stderr, /is damaged/);
  assert.equal(existsSync(file), false);
  assert.equal((await backUp('device-2')).status, 0);
  assert.match((await lockstep(['verify', file])).stdout, /^backup .*: ok/);
  writeFileSync(file, readFileSync(file, 'utf8').replace('of device', 'of devise'));
  assert.equal((await lockstep(['verify', file])).status, 1);
}

test('verify names the damaged device of a folder, and the others can be saved', (t) => {
  const data = temporaryFolder();
  const file = join(data, 'store.mdb');
  return assertFindsDamage(t, { data }, () => {
    const text = readFileSync(file, 'latin1').replaceAll('of device-1', 'of device-3');
    writeFileSync(file, text, 'latin1');
  });
});

test('the same in PostgreSQL', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  const store = await postgres.createDatabase();
  assert.match((await lockstep(['verify', '--store', store])).stderr, /there is no store in/);
  await assertFindsDamage(t, { store }, () =>
    sql(store, `DELETE FROM lockstep.rows WHERE position('of device-1' IN value) > 0`),
  );
});

test("recover acts on no decision of a coordinator's log that is damaged", async () => {
  const data = temporaryFolder();
  const log = await openDecisionLog({ data });
  await log.decide('run', 'commit').finally(() => log.close());
  const file = join(data, 'coordinator', 'log.mdb');
  const damaged = readFileSync(file, 'latin1').replace('runcommit', 'ruNcommit');
  writeFileSync(file, damaged, 'latin1');
  for (const command of ['recover', 'verify']) {
    const { status, stderr } = await lockstep([command, '--data', data]);
    assert.match(stderr, /log\.mdb is damaged; move it away, and then decide/);
    assert.equal(status, 1);
  }
  assert.equal(readFileSync(file, 'latin1'), damaged);
});

test('a damaged lock is named, and deleting it is all that it takes', async (t) => {
  const data = temporaryFolder();
  await (await servedPair(t, { data })).close();
  writeFileSync(join(data, 'owner.mdb'), Buffer.alloc(12288));
  assert.match((await lockstep(['verify', '--data', data])).stderr, /holds no data, so delete it/);
  await assert.rejects(servedPair(t, { data }), /holds no data, so delete it/);
  rmSync(join(data, 'owner.mdb'));
  await servedPair(t, { data });
});

test('a folder without a store is not called sound', async () => {
  const { status, stderr } = await lockstep(['verify', '--data', temporaryFolder()]);
  assert.match(stderr, /there is no store in/);
  assert.equal(status, 1);
});
