// RFC 7951 6.10: in a union, "7" and 7 are values of different member types.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { restconf, XML_DATA } from '../../support/restconf.js';
import { startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { answers } from './shop.js';

const folder = temporaryFolder({
  'u.yang': `module u { yang-version 1.1; namespace urn:u; prefix u;
    typedef either { type union { type uint8; type boolean; type string; } }
    container top {
      leaf one { type either; } leaf-list many { type either; ordered-by user; }
      list row { key id; ordered-by user; leaf id { type either; } leaf value { type either; } }
    } }`,
});
const TOP = 'data/u:top';
const DATA = {
  one: '7',
  many: ['1', 2, 'true'],
  row: [
    { id: '3', value: 'false' },
    { id: 4, value: '5' },
  ],
};

async function open(t, data) {
  const server = await startDevice(t, {
    mpls: false,
    yang: [join(folder, 'u.yang')],
    restconf: { port: 0 },
    data,
  });
  const http = restconf(server);
  return { server, http, read: async (path) => Object.values((await http.get(path)).json)[0] };
}

test("a union's string stays a string, through a restart, and XML shows no mark", async (t) => {
  const data = temporaryFolder();
  const first = await open(t, data);
  await answers(first.http.put(TOP, { 'u:top': DATA }), 201);
  await first.server.close();
  const { http, read } = await open(t, data);
  for (const query of [
    '',
    '?content=config',
    '?with-defaults=report-all',
    '?depth=9',
    '?fields=one;many;row',
  ]) {
    assert.deepEqual(await read(TOP + query), DATA, query);
  }
  assert.equal(await read(`${TOP}/one`), '7');
  assert.deepEqual(await read(`${TOP}/many=1`), ['1']);
  assert.deepEqual(await read(`${TOP}/row=3`), [DATA.row[0]]);
  const { text } = await http.get(`${TOP}/one`, { accept: XML_DATA });
  assert.equal(text.trim(), '<one xmlns="urn:u">7</one>');
});

test('a value that is written again has the type that it is given then', async (t) => {
  const { http, read } = await open(t);
  for (const one of ['7', 7, '7', 8, '8']) {
    await http.patch(TOP, { 'u:top': { one } });
    await http.patch(TOP, { 'u:top': { many: ['x'] } });
    assert.equal(await read(`${TOP}/one`), one);
  }
  await http.patch(TOP, '<top xmlns="urn:u"><one>8</one></top>');
  assert.equal(await read(`${TOP}/one`), 8);
  for (const one of ['8', 8]) {
    await http.put(`${TOP}/one`, { 'u:one': one });
    assert.equal(await read(`${TOP}/one`), one);
  }
});
