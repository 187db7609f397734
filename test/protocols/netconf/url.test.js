// RFC 6241 8.8.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { host, LAB, lab } from '../../support/lab.js';
import { PASSWORD, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const place = (name) => (name.includes(':') ? `<url>${name}</url>` : `<${name}/>`);
const copy = (from, to) =>
  `<copy-config><target>${place(to)}</target><source>${place(from)}</source></copy-config>`;
const edit = (url) => `<edit-config><target><running/></target><url>${url}</url></edit-config>`;
const remove = (url) => `<delete-config><target>${place(url)}</target></delete-config>`;
const validate = (url) => `<validate><source>${place(url)}</source></validate>`;
const config = (content) => `<config>${lab(content)}</config>`;

async function setUp(t, files = {}, settings = {}) {
  const outer = temporaryFolder({
    'outside.xml': config('<motd>outside</motd>'),
    'urls/sub/a.xml': config(''),
    ...files,
  });
  const urlFolder = join(outer, 'urls');
  const server = await startDevice(t, {
    ...LAB,
    urlFolder,
    users: [{ name: 'bob', password: PASSWORD }],
    ...settings,
  });
  return { outer, urlFolder, server, client: await server.connect() };
}

test('a configuration is saved, checked, restored and deleted', async (t) => {
  const { urlFolder, client } = await setUp(t);
  assert.match((await client.get()).text, /capability:url:1.0\?scheme=file</);
  await client.editConfig(lab('<motd>é &amp; saved</motd>'));
  const saved = (await client.getConfig()).text;
  await client.rpc(copy('running', 'file:///my%20backup.xml'));
  assert.equal(statSync(join(urlFolder, 'my backup.xml')).mode & 0o077, 0);
  await client.editConfig(lab(host('later')));
  await client.rpc(copy('file://my%20backup.xml', 'file:sub/b.xml'));
  await client.rpc(validate('file:///sub/b.xml'));
  await client.rpc(copy(`file://${urlFolder}/sub/b.xml`, 'running'));
  assert.equal(/<lab.*lab>/.exec((await client.getConfig()).text)[0], /<lab.*lab>/.exec(saved)[0]);
  await client.rpc(remove('file:///my%20backup.xml'));
  assert.deepEqual(readdirSync(urlFolder), ['sub']);
});

test('an edit is read from a file, however that was saved', async (t) => {
  const text = `\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n${config('<motd>é</motd>')}\r\n`;
  const files = {
    'urls/wide.xml': Buffer.from(text, 'utf16le'),
    'urls/bad.xml': '<config>',
    'urls/bare.xml': lab(''),
  };
  const { client } = await setUp(t, files);
  await client.rpc(edit('file:///wide.xml'));
  assert.match((await client.getConfig()).text, /<motd>é</);
  for (const name of ['bad', 'bare', 'absent']) {
    await assert.rejects(client.rpc(edit(`file:///${name}.xml`)), {
      tag: 'invalid-value',
      message: new RegExp(`${name}.xml`),
    });
  }
});

test('no URL leaves the folder', async (t) => {
  const { outer, urlFolder, client } = await setUp(t);
  symlinkSync(join(outer, 'outside.xml'), join(urlFolder, 'link.xml'));
  symlinkSync(outer, join(urlFolder, 'up'));
  const paths = [
    '/../outside.xml',
    '/sub/%2e%2e%2f..%2foutside.xml',
    '/link.xml',
    '/up/outside.xml',
    `${outer}/outside.xml`,
    '/sub',
    '/',
    '/.',
    '/a%00',
    '/%',
  ];
  for (const url of [...paths.map((path) => `file://${path}`), 'other:///sub/a.xml']) {
    for (const request of [edit(url), copy('running', url), remove(url)]) {
      await assert.rejects(
        client.rpc(request),
        { tag: /^(access-denied|invalid-value)$/ },
        request,
      );
    }
  }
  assert.equal(readFileSync(join(outer, 'outside.xml'), 'utf8'), config('<motd>outside</motd>'));
  assert.deepEqual(readdirSync(outer).sort(), ['outside.xml', 'urls']);
});

test('a file gets only what its writer may read', async (t) => {
  const { urlFolder, server, client } = await setUp(t);
  await client.editConfig(lab(host('a', '<secret>hidden</secret>')));
  await (
    await server.connect({ user: 'bob', password: PASSWORD })
  ).rpc(copy('running', 'file:///bob.xml'));
  assert.match(readFileSync(join(urlFolder, 'bob.xml'), 'utf8'), /<host><name>a<\/name><\/host>/);
});

test('without a folder, :url is neither offered nor served', async (t) => {
  const { outer, client } = await setUp(t, {}, { urlFolder: undefined });
  assert.doesNotMatch((await client.get()).text, /capability:url|<feature>url/);
  for (const request of [edit, remove, validate, (url) => copy('running', url)]) {
    await assert.rejects(client.rpc(request('file:///a.xml')), { tag: 'operation-not-supported' });
  }
  await assert.rejects(
    startDevice(t, { ...LAB, urlFolder: join(outer, 'none') }),
    /none: is no folder/,
  );
});
