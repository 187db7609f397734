// A patch of more than a few megabytes is stored in pieces. With LOCKSTEP_SOAK it is longer than
// the longest string.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { openBackend } from '../../dist/storage/open-backend.js';
import { note, NOTES_FLAGS } from '../support/notes.js';
import { lockstep, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const NOTES = process.env.LOCKSTEP_SOAK ? 560 : 10;
const PATIENT = { timeoutMs: 0 };
const TEXT = 'x'.repeat(2 ** 20);
const DELETE_ALL = `<notes xmlns="urn:notes" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="delete"/>`;

const start = (t, data) =>
  serve(t, [...NOTES_FLAGS, '--data', data], {
    env: { NODE_OPTIONS: '--max-old-space-size=6000' },
  });

async function fill(client) {
  for (let n = 0; n < NOTES; n++) await client.editConfig(note(n, `<text>${TEXT}</text>`));
}

async function rowsIn(data, wanted) {
  let count = 0;
  const backend = await openBackend({ data });
  await backend.readSnapshot('device-1', async (rows) => (count += rows.filter(wanted).length));
  return count;
}
const wholeNotesIn = (data) =>
  rowsIn(data, ({ space, value }) => space === 'running' && value.includes(TEXT));
const piecesIn = (data) => rowsIn(data, ({ space }) => space === 'pieces');

test('a large deletion is rolled back, even from a backup, and leaves the history whole', async (t) => {
  const [data, restored] = [temporaryFolder(), temporaryFolder()];
  const client = await (await start(t, data)).connect(PATIENT);
  await fill(client);
  await client.editConfig(DELETE_ALL);
  assert.equal(await wholeNotesIn(data), 0);
  assert.ok((await piecesIn(data)) >= 2);

  const backup = join(temporaryFolder(), 'notes.backup');
  assert.equal((await lockstep(['backup', backup, '--data', data])).status, 0);
  assert.equal((await lockstep(['restore', backup, '--data', restored])).status, 0);
  const twin = await (await start(t, restored)).connect(PATIENT);
  await twin.rpc(`<rollback xmlns="urn:lockstep:history"><commit>${NOTES}</commit></rollback>`);
  assert.equal(await wholeNotesIn(restored), NOTES);

  for (let n = 0; n < 101; n++) await client.editConfig(note(`later ${n}`));
  assert.equal(await piecesIn(data), 0);
});

test('a large prepared transaction and a large unconfirmed commit outlast a crash', async (t) => {
  const data = temporaryFolder();
  let server = await start(t, data);
  let client = await server.connect(PATIENT);
  await client.startTransaction();
  await fill(client);
  await client.prepareTransaction({ id: 'large one' });
  await server.kill();

  server = await start(t, data);
  client = await server.connect(PATIENT);
  await client.commitPrepared('large one');
  assert.deepEqual([await wholeNotesIn(data), await piecesIn(data)], [NOTES, 0]);
  await client.editConfig(DELETE_ALL, { target: 'candidate' });
  await client.rpc('<commit><confirmed/></commit>');
  assert.equal(await wholeNotesIn(data), 0);
  await server.kill();

  await start(t, data);
  assert.equal(await wholeNotesIn(data), NOTES);
  assert.equal(await rowsIn(data, ({ key }) => key.includes('confirmed-commit')), 0);
});
