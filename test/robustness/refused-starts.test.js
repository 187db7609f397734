// Where `lockstep serve` cannot go on, it says why and leaves the data folder as it was.
import assert from 'node:assert/strict';
import {
  closeSync,
  cpSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { openFile } from '../../dist/storage/lmdb/open-file.js';
import { prepareNamed } from '../support/notes.js';
import { launchServe, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { box, boxes, boxNames, SHELF, SHELF_YANG, shelf } from './support.js';

const [plain, withPrepared] = [temporaryFolder(), temporaryFolder()];

before(async () => {
  const server = await serve(undefined, [...SHELF, '--data', plain]);
  const client = await server.connect();
  await client.editConfig(boxes(2000) + shelf(box('heavy', '<weight>300</weight>')));
  await server.stop();
  cpSync(plain, withPrepared, { recursive: true });
  const second = await serve(undefined, [...SHELF, '--data', withPrepared]);
  await prepareNamed(await second.connect(), 'change-42', shelf(box('promised')));
  await second.kill();
});

function copyOf(folder) {
  const data = temporaryFolder();
  cpSync(folder, data, { recursive: true });
  return data;
}

/** Locks are set up anew by whoever finds them unused. */
const contentsOf = (folder) =>
  readdirSync(folder).map((name) => [
    name,
    /-lock$|^owner/.test(name) || readFileSync(join(folder, name)),
  ]);

function changedModels(from, to) {
  const text = readFileSync(SHELF_YANG, 'utf8').replace(from, to);
  return ['--no-mpls', '--yang', temporaryFolder({ 'shelf.yang': text })];
}

async function assertRefused(t, data, models, message) {
  const contents = contentsOf(data);
  const server = launchServe(t, [...models, '--data', data]);
  await assert.rejects(server.listening(), /has ended/);
  const { status, stderr } = await server.ended;
  assert.match(stderr, message);
  assert.doesNotMatch(stderr, /\n\s+at /);
  assert.equal(status, 1);
  assert.deepEqual(contentsOf(data), contents);
}

async function markAsNewer(file) {
  const database = await openFile(file);
  database.putSync('lockstep-format', '4');
  await database.close();
}

function overwrite(file, start, bytes) {
  const descriptor = openSync(file, 'r+');
  writeSync(descriptor, bytes, 0, bytes.length, start);
  closeSync(descriptor);
}

const DAMAGE = {
  'that is truncated': [(file) => truncateSync(file, 40_000), /store\.mdb is truncated/],
  'of another program': [
    (file) => writeFileSync(file, 'SQLite format 3\0'.padEnd(65536)),
    /not a Lockstep store/,
  ],
  'from a newer release': [markAsNewer, /format version 4.*upgrade Lockstep/],
  'zeroed after its header': [
    (file) => overwrite(file, 8192, Buffer.alloc(statSync(file).size - 8192)),
    /store\.mdb is damaged/,
  ],
  'with a garbled row': [
    (file) =>
      writeFileSync(
        file,
        readFileSync(file, 'latin1').replaceAll('{"name":"b77"}', '{"name":"b77"]'),
        'latin1',
      ),
    /b77/,
  ],
};

for (const [kind, [damage, message]] of Object.entries(DAMAGE)) {
  test(`a store ${kind}`, async (t) => {
    const data = copyOf(plain);
    await damage(join(data, 'store.mdb'));
    await assertRefused(t, data, SHELF, message);
  });
}

test('models that no longer fit the stored data', async (t) => {
  const data = copyOf(plain);
  await assertRefused(t, data, ['--no-mpls'], /shelf/);
  await assertRefused(t, data, changedModels('uint32', 'uint8'), /heavy.*300/);
  await assertRefused(
    t,
    data,
    changedModels('uint32;', 'uint32; must ". < 9";'),
    /does not fit.*heavy/s,
  );
  const widened = await serve(t, [...changedModels('uint32', 'uint64'), '--data', data]);
  assert.equal((await boxNames(await widened.connect())).length, 2001);
});

test("a change of the user's models while a transaction is prepared", async (t) => {
  const data = copyOf(withPrepared);
  const message = /models have changed since transaction "change-42" was prepared/;
  await assertRefused(t, data, changedModels('uint32', 'uint64'), message);
  await assertRefused(t, data, ['--yang', SHELF_YANG], message);
  const relaidOut = await serve(t, [
    ...changedModels('container', '// Moved.\ncontainer'),
    '--data',
    data,
  ]);
  await (await relaidOut.connect()).commitPrepared('change-42');
});
