import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { note, noteNames, NOTES_MODELS, prepareNamed } from '../support/notes.js';
import { needsPostgres, startPostgres } from '../support/postgres.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const AWKWARD = 'a\u2028"😀';
const startNotes = (t, place) => startDevice(t, { ...NOTES_MODELS, ...place, devices: 2 });
const second = (server) => server.devices[1].connect();
const newFile = () => join(temporaryFolder(), 'device.backup');

async function run(command, file, place, expected = 0) {
  const [[kind, value]] = Object.entries(place);
  const result = await lockstep([command, file, `--${kind}`, value, '--device', 'device-2']);
  assert.equal(result.status, expected, result.stderr);
  return result.stderr;
}

async function backsUpAndRestores(t, place, elsewhere) {
  const file = newFile();
  let server = await startNotes(t, place);
  await (await server.connect()).editConfig(note('neighbour'));
  const client = await second(server);
  await client.editConfig(note(AWKWARD));
  await client.copyConfig('running', 'startup');
  await prepareNamed(client, 'change-42', note('later'));
  assert.match(await run('backup', file, place), /"change-42" is only prepared, and is left out/);
  assert.equal(statSync(file).mode & 0o077, 0);
  assert.match(await run('restore', file, place, 1), /is in use by process|is being served/);
  await server.close();
  assert.match(await run('restore', file, place, 1), /while transaction "change-42" is prepared/);
  server = await startNotes(t, place);
  await (await second(server)).commitPrepared('change-42');
  await server.close();

  for (const target of [place, elsewhere]) {
    await run('restore', file, target);
    server = await startNotes(t, target);
    const restored = await second(server);
    assert.deepEqual(
      [await noteNames(restored), await noteNames(restored, 'startup')],
      [[AWKWARD], [AWKWARD]],
    );
    assert.deepEqual(
      await noteNames(await server.connect()),
      target === place ? ['neighbour'] : [],
    );
    if (target === place)
      await assert.rejects(restored.abortPrepared('change-42'), /was committed/);
    await restored.rpc('<rollback xmlns="urn:lockstep:history"><commit>0</commit></rollback>');
    assert.deepEqual(await noteNames(restored), []);
    await server.close();
  }
}

test('a running device is backed up, and restored in place or elsewhere', (t) =>
  backsUpAndRestores(t, { data: temporaryFolder() }, { data: join(temporaryFolder(), 'new') }));

test('the same from PostgreSQL, and into a data folder', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  await backsUpAndRestores(
    t,
    { store: await postgres.createDatabase() },
    { data: temporaryFolder() },
  );
});

test('a backup that is not whole is refused before anything is written', async (t) => {
  const [file, source, target] = [
    newFile(),
    { data: temporaryFolder() },
    { data: temporaryFolder() },
  ];
  assert.match(await run('backup', file, source, 1), /there is no store in/);
  assert.deepEqual(readdirSync(join(file, '..')), []);
  await (await second(await startNotes(t, source))).editConfig(note('original'));
  await run('backup', file, source);
  const text = readFileSync(file, 'utf8');
  for (const [content, message] of [
    [text.replace(/.*\n$/, ''), /cut short or has been changed/],
    [text.replace('original', 'doctored'), /cut short or has been changed/],
    [text.replace('"version":2', '"version":3'), /has format version 3/],
    [note('xml'), /is not a backup/],
  ]) {
    writeFileSync(file, content);
    assert.match(await run('restore', file, target, 1), message);
  }
  assert.deepEqual(readdirSync(target.data), []);
  writeFileSync(file, `\ufeff${text.trim().replaceAll('\n', '\r\n')}`);
  await run('restore', file, target);
});

test('neither command replaces anything by a slip', async (t) => {
  const [file, place] = [newFile(), { data: temporaryFolder() }];
  const server = await startNotes(t, place);
  await (await server.connect()).editConfig(note('neighbour'));
  await server.close();
  assert.match(await run('backup', join(place.data, 'store.mdb'), place, 1), /is not a backup/);
  assert.match(await run('backup', place.data, place, 1), /is a folder/);
  await run('backup', file, place);
  await run('backup', file, place);
  const { status, stderr } = await lockstep(['restore', file, '--data', place.data]);
  assert.match(stderr, /is a backup of "device-2"; name the device to replace with --device/);
  assert.equal(status, 2);
  assert.deepEqual(await noteNames(await (await startNotes(t, place)).connect()), ['neighbour']);
});
