// Rows that have changed places keep their checksums and their digest, but LMDB cannot find them.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { storeFile } from '../../dist/storage/lmdb/layout.js';
import { LmdbStorage } from '../../dist/storage/lmdb/lmdb-storage.js';
import { put } from '../support/store-rows.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const [PAGE, PAGE_HEADER, POINTER] = [4096, 24, 2];
/** In order. They differ in each byte of a word, in length alone, and beyond ASCII. */
const ENDINGS = ['', 'a', 'aaaa', 'aaab', 'aaba', 'abaa', 'baaa', 'baaaz', 'z', 'é'];

test('a page in which any two neighbours have changed places is refused', async () => {
  const folder = temporaryFolder();
  const storage = await LmdbStorage.open(folder, 1);
  await (await storage.claim('r1')).write(ENDINGS.map((ending) => put(`/row=${ending}`, '{}')));
  await storage.close();
  const sound = readFileSync(storeFile(folder));
  const pointers = sound.indexOf('/row=baaaz') - (sound.indexOf('/row=baaaz') % PAGE) + PAGE_HEADER;

  for (let row = 0; row < ENDINGS.length - 1; row++) {
    const [bytes, at] = [Buffer.from(sound), pointers + row * POINTER];
    bytes.writeUInt16LE(sound.readUInt16LE(at), at + POINTER);
    bytes.writeUInt16LE(sound.readUInt16LE(at + POINTER), at);
    writeFileSync(storeFile(folder), bytes);
    await assert.rejects(LmdbStorage.open(folder, 1), /has keys out of order/);
  }
  writeFileSync(storeFile(folder), sound);
  await (await LmdbStorage.open(folder, 1)).close();
});
