import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { open } from 'lmdb';
import { readLmdbSnapshot } from '../../dist/storage/lmdb/lmdb-snapshot.js';
import { LmdbStorage } from '../../dist/storage/lmdb/lmdb-storage.js';
import { openFile } from '../../dist/storage/lmdb/open-file.js';
import { childScript } from '../support/child-script.js';
import { repoPath, skipUnless } from '../support/needs.js';
import { manyRows, put } from '../support/store-rows.js';
import { temporaryFolder } from '../support/temporary-folder.js';

async function filledFolder() {
  const folder = join(temporaryFolder(), 'data');
  const storage = await LmdbStorage.open(folder, 1);
  await (await storage.claim('pe1')).write(manyRows(2000));
  await storage.close();
  return folder;
}

/** LMDB sets up its lock files anew whenever it finds them unused. */
const contentsOf = (folder) =>
  readdirSync(folder).map((name) => [
    name,
    name.endsWith('-lock') || readFileSync(join(folder, name)),
  ]);

async function anotherProgramsStore(file) {
  rmSync(file);
  const database = open(file, { pageSize: 4096, overlappingSync: false });
  await database.put('theirs', 1);
  await database.close();
}

async function markAsNewer(file) {
  const database = await openFile(file);
  database.putSync('lockstep-format', '4');
  await database.close();
}

const zeroAfterHeader = (file) => writeFileSync(file, readFileSync(file).fill(0, 2 * 4096));

function zeroPagesOfRows(file) {
  const bytes = readFileSync(file);
  for (let start = 0; start < bytes.length; start += 4096) {
    const page = bytes.subarray(start, start + 4096);
    if (page.includes('"running"')) page.fill(0);
  }
  writeFileSync(file, bytes);
}

const DAMAGE = [
  ['zeroed after its header', zeroAfterHeader, /store\.mdb is damaged; move it away/],
  ['cut to nothing', (file) => truncateSync(file, 0), /is truncated: it is empty; move it away/],
  ['cut in its header', (file) => truncateSync(file, 5000), /is truncated: it has only 5000 bytes/],
  [
    'cut in its rows',
    (file) => truncateSync(file, 100_000),
    /truncated: it has 100000 bytes of the/,
  ],
  [
    'of random bytes',
    (file) => writeFileSync(file, randomBytes(50_000)),
    /is not a Lockstep store/,
  ],
  ['of text', (file) => writeFileSync(file, 'hello\n'), /is not a Lockstep store/],
  ['of another program', anotherProgramsStore, /was not written by Lockstep/],
  ['of a newer release', markAsNewer, /has format version 4, and .* upgrade Lockstep/],
];

for (const [kind, damage, message] of DAMAGE) {
  test(`a store ${kind} is refused and left as it was`, async () => {
    const folder = await filledFolder();
    await damage(join(folder, 'store.mdb'));
    const before = contentsOf(folder);
    await assert.rejects(LmdbStorage.open(folder, 1), { name: 'InputError', message });
    await assert.rejects(LmdbStorage.open(folder, 1), { message }, 'the lock was given back');
    assert.deepEqual(contentsOf(folder), before);
  });
}

test('rows that are zeroed are named as damage on opening and by a snapshot', async () => {
  const folder = await filledFolder();
  zeroPagesOfRows(join(folder, 'store.mdb'));
  const message = /store\.mdb is damaged/;
  await assert.rejects(
    readLmdbSnapshot(folder, 'pe1', async () => {}),
    { message },
  );
  await assert.rejects(LmdbStorage.open(folder, 1), { name: 'InputError', message });
});

test('a row that changes under its owner is not served, and ends the writing', async (t) => {
  const folder = temporaryFolder();
  const storage = await LmdbStorage.open(folder, 1);
  t.after(() => storage.close());
  const store = await storage.claim('pe1');
  await store.write([put('label', 'is 2001')]);
  const file = join(folder, 'store.mdb');
  writeFileSync(file, readFileSync(file, 'latin1').replace('is 2001', 'is 2003'), {
    encoding: 'latin1',
    flag: 'r+',
  });
  const refusal = { name: 'StoreError', message: /store\.mdb is damaged/ };
  await assert.rejects(store.get('running', 'label'), refusal);
  await assert.rejects(store.write([put('other', '1')]), refusal);
});

test('no change to one bit of a header brings back the commit before the last', async () => {
  const folder = temporaryFolder();
  const file = join(folder, 'store.mdb');
  for (const value of ['1', '2', '3', '4']) {
    const storage = await LmdbStorage.open(folder, 1);
    await (await storage.claim('pe1')).write([put('a', value)]);
    await storage.close();
    const original = readFileSync(file);
    // The low bits of the two transaction numbers.
    for (const [at, bit] of [152, 4096 + 152].flatMap((at) => [1, 2, 4, 8].map((b) => [at, b]))) {
      writeFileSync(file, Buffer.from(original).fill(original[at] ^ bit, at, at + 1));
      await assert.rejects(LmdbStorage.open(folder, 1), /damaged/);
    }
    writeFileSync(file, original);
  }
});

test('only the owner can read the folder and its files', async () => {
  const folder = await filledFolder();
  for (const name of ['.', ...readdirSync(folder)]) {
    assert.equal(statSync(join(folder, name)).mode & 0o077, 0, name);
  }
});

test('a folder has one owner, in this process or another', async (t) => {
  const folder = await filledFolder();
  const opening = `import { LmdbStorage } from './dist/storage/lmdb/lmdb-storage.js';
    const opened = LmdbStorage.open(${JSON.stringify(folder)}, 1)`;
  const mine = await LmdbStorage.open(folder, 1);
  await assert.rejects(LmdbStorage.open(folder, 1), /is in use by process/);
  await childScript(t, `${opening}; await (await import('node:assert')).rejects(opened, /in use/)`);
  await mine.close();

  const theirs = await childScript(t, `${opening}; await opened; `);
  const message = new RegExp(`is in use by process ${theirs.pid}; stop that server`);
  await assert.rejects(LmdbStorage.open(folder, 1), { name: 'InputError', message });
  await theirs.kill();
  await (await LmdbStorage.open(folder, 1)).close();
});

const OWN_IDS = ['--map-root-user', '--pid', '--kill-child'];
const needsContainers = skipUnless(
  spawnSync('unshare', [...OWN_IDS, 'true']).status === 0,
  'the right to make a PID namespace',
);

test(
  'a folder has one owner among containers, where each is process 1',
  needsContainers,
  async (t) => {
    const script = `import { LmdbStorage } from './dist/storage/lmdb/lmdb-storage.js';
    globalThis.storage = await LmdbStorage.open(${JSON.stringify(temporaryFolder())}, 1).catch(String);
    setTimeout(() => console.log(String(storage)), 10);
    process.stdin.resume();`;
    async function openInContainer() {
      const command = [...OWN_IDS, process.execPath, '--input-type=module', '-e', script];
      const child = spawn('unshare', command, { cwd: repoPath() });
      t.after(() => child.kill('SIGKILL'));
      return text(child.stdout.take(1));
    }
    assert.equal(await openInContainer(), '[object Object]\n');
    assert.match(
      await openInContainer(),
      /^InputError: .* in use by another process with the id 1/,
    );
  },
);

test('the file gives back the space that a large write did not use', async () => {
  const folder = temporaryFolder();
  const storage = await LmdbStorage.open(folder, 1);
  await (await storage.claim('pe1')).write(manyRows(30_000, 'v'.repeat(1000)));
  await storage.close();
  assert.ok(statSync(join(folder, 'store.mdb')).size < 2 * 30_000 * 1024);
});
