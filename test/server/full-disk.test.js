import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { note, noteNames, NOTES_FLAGS, prepareNamed } from '../support/notes.js';
import { eventually } from '../support/eventually.js';
import { serve } from '../support/server.js';
import { needsSmallDisk, smallDisk } from '../support/small-disk.js';

const LARGE_EDIT = Array.from({ length: 1000 }, (_, n) =>
  note(n, `<text>${'x'.repeat(500)}</text>`),
).join('');

describe('a server whose disk fills', needsSmallDisk(), () => {
  async function serverOn(t) {
    const disk = await smallDisk(t, '16m');
    const flags = [...NOTES_FLAGS, '--devices', 2, '--data', join(disk.folder, 'data')];
    return { disk, start: () => serve(t, flags, { devices: 2 }) };
  }

  test('after prepare still commits, even across kill -9 and a greedy neighbour', async (t) => {
    const { disk, start } = await serverOn(t);
    let server = await start();
    await prepareNamed(await server.connect({ port: server.ports[1] }), 'change-42', LARGE_EDIT);
    disk.fill();
    const neighbour = await server.connect();
    await assert.rejects(
      async () => {
        for (let n = 0; ; n++)
          await neighbour.editConfig(note(n, `<text>${'y'.repeat(20_000)}</text>`));
      },
      { tag: 'resource-denied' },
    );
    await server.kill();
    disk.fill();

    server = await start();
    await (await server.connect({ port: server.ports[1] })).commitPrepared('change-42');
    await server.kill();
    disk.fill();

    server = await start();
    assert.equal((await noteNames(await server.connect({ port: server.ports[1] }))).length, 1000);
  });

  /** Deletes 1,000 notes in a confirmed commit, and then lets a neighbour take all the room. */
  async function deleteAndFill(server, disk) {
    const client = await server.connect({ port: server.ports[1] });
    await client.editConfig(LARGE_EDIT);
    await client.rpc(
      '<copy-config><target><candidate/></target><source><config/></source></copy-config>',
    );
    await client.rpc('<commit><confirmed/></commit>');
    assert.deepEqual(await noteNames(client), []);
    disk.fill();
    const neighbour = await server.connect();
    const hoard = async () => {
      for (let n = 0; ; n++)
        await neighbour.editConfig(note(n, `<text>${'y'.repeat(20_000)}</text>`));
    };
    await assert.rejects(hoard, { tag: 'resource-denied' });
    return client;
  }

  test('after a confirmed commit still rolls it back', async (t) => {
    const { disk, start } = await serverOn(t);
    const server = await start();
    await (await deleteAndFill(server, disk)).close();
    const reader = await server.connect({ port: server.ports[1] });
    await eventually(async () => (await noteNames(reader)).length === 1000);
  });

  test('after a confirmed commit starts again after kill -9, and rolls it back', async (t) => {
    const { disk, start } = await serverOn(t);
    let server = await start();
    await deleteAndFill(server, disk);
    await server.kill();
    disk.fill();
    server = await start();
    assert.equal((await noteNames(await server.connect({ port: server.ports[1] }))).length, 1000);
  });

  test('before prepare refuses it, goes on reading, and recovers', async (t) => {
    const { disk, start } = await serverOn(t);
    const server = await start();
    const [writer, reader] = [await server.connect(), await server.connect()];
    await writer.editConfig(note('kept'));
    disk.fill();
    await assert.rejects(prepareNamed(writer, undefined, LARGE_EDIT), { tag: 'resource-denied' });
    assert.deepEqual(await noteNames(reader), ['kept']);
    disk.empty();
    await writer.prepareTransaction();
    disk.fill();
    await writer.commitTransaction();
    assert.equal((await noteNames(reader)).length, 1001);
  });
});
