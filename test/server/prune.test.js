import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { prepareNamed } from '../support/notes.js';
import { needsPostgres, startPostgres } from '../support/postgres.js';
import { launchServe, lockstep, serve, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const models = (body) => ({
  mpls: false,
  yang: [
    temporaryFolder({
      'm.yang': `module m { yang-version 1.1; namespace "urn:m"; prefix m; ${body} }`,
    }),
  ],
});
const top = (body) => `container top { ${body} }`;
const inTop = (xml) => `<top xmlns="urn:m">${xml}</top>`;
const leaves = (...names) => names.map((name) => `leaf ${name} { type string; }`).join(' ');
const list = (body, name = 'row') => `list ${name} { key id; ${leaves('id')} ${body} }`;
const row = (id, xml = '', name = 'row') => `<${name}><id>${id}</id>${xml}</${name}>`;

async function stored(t, body, xml, more = () => {}) {
  const data = temporaryFolder();
  const server = await startDevice(t, { ...models(body), data });
  const client = await server.connect();
  await client.editConfig(xml);
  await more(client);
  await server.close();
  return data;
}

async function contentOf(server, source = 'running') {
  const { text } = await (await server.connect()).getConfig({ source });
  return /<top[^>]*>(.*)<\/top>/s.exec(text)?.[1] ?? '';
}

const CASES = {
  'a leaf that is gone': [
    leaves('a', 'b'),
    leaves('b'),
    '<a>1</a><b>2</b>',
    '<b>2</b>',
    /\/m:top\/a from running: the models have no/,
  ],
  'a list that is gone, with what is below it': [
    list(`container in { ${leaves('x')} }`) + leaves('b'),
    leaves('b'),
    `${row(1, '<in><x>1</x></in>')}<b>2</b>`,
    '<b>2</b>',
    /\/m:top\/row=1 from/,
  ],
  'a value outside a narrower type': [
    list(leaves('n')),
    list('leaf n { type uint8; }'),
    row(1, '<n>7</n>') + row(2, '<n>700</n>'),
    row(1, '<n>7</n>') + row(2),
    /row=2\/n from running: n: .*700/,
  ],
  'a key outside a narrower type': [
    list(''),
    'list row { key id; leaf id { type uint8; } }',
    row(1) + row('x'),
    row(1),
    /row=x from/,
  ],
  'an entry without a new mandatory leaf, and what refers to it': [
    list(leaves('n')) + list('', 'user'),
    list('leaf n { type string; mandatory true; }') +
      'list user { key id; leaf id { type leafref { path "../../row/id"; } } }',
    row(1, '<n>a</n>') + row(2) + row(1, '', 'user') + row(2, '', 'user'),
    row(1, '<n>a</n>') + row(1, '', 'user'),
    /n is mandatory[^]*user/,
  ],
  'a leaf that breaks a must, but not the container whose rule that mends': [
    leaves('a', 'b'),
    `must "not(a = 'x')"; leaf a { type string; must ". != 'x'"; } ${leaves('b')}`,
    '<a>x</a><b>2</b>',
    '<b>2</b>',
    /breaks the rule/,
  ],
  'all duplicates but one under a new unique': [
    list(leaves('n')),
    list(`unique n; ${leaves('n')}`),
    row(1, '<n>a</n>') + row(2, '<n>a</n>') + row(3, '<n>a</n>'),
    row(2, '<n>a</n>'),
    /must be unique/,
  ],
  'entries past max-elements': [
    list(''),
    list('max-elements 2;'),
    row(1) + row(2) + row(3),
    row(1) + row(2),
    /at most 2/,
  ],
  'the second case of a new choice': [
    leaves('a') + list(''),
    `choice c { ${leaves('a')} ${list('')} }`,
    `<a>1</a>${row(1)}`,
    '<a>1</a>',
    /another case of the choice c/,
  ],
  'nothing of a list that is now ordered by the user': [
    list(''),
    list('ordered-by user;'),
    row(1) + row(2),
    row(1) + row(2),
    /pruned 0 nodes/,
  ],
};

for (const [what, [before, after, xml, kept, message]] of Object.entries(CASES)) {
  test(`pruning drops ${what}`, async (t) => {
    const settings = { ...models(top(after)), data: await stored(t, top(before), inTop(xml)) };
    await assert.rejects(startDevice(t, settings), /does not fit the models/);
    const server = await startDevice(t, { ...settings, prune: true });
    assert.equal(await contentOf(server), kept);
    assert.match(server.logged.map(({ message }) => message).join('\n'), message);
    await server.close();
    assert.equal(await contentOf(await startDevice(t, settings)), kept);
  });
}

const [WIDE, NARROW] = [top(leaves('a', 'b') + list('')), top(leaves('b') + list(''))];
const flagsOf = (body, data) => ['--no-mpls', '--yang', ...models(body).yang, '--data', data];

test('--prune is named by the refusal, prunes startup too, and its backup restores', async (t) => {
  const data = await stored(t, WIDE, inTop('<a>1</a><b>2</b>'), (client) =>
    client.rpc('<copy-config><target><startup/></target><source><running/></source></copy-config>'),
  );
  assert.match((await launchServe(t, flagsOf(NARROW, data)).ended).stderr, /--prune/);
  const server = await serve(t, [...flagsOf(NARROW, data), '--prune']);
  const [, backup] = await server.logs(/pruned 2 nodes; .* are in (\S+\.backup)/);
  assert.equal(await contentOf(server, 'startup'), '<b>2</b>');
  await server.stop();

  assert.equal((await lockstep(['restore', backup, '--data', data])).status, 0);
  assert.equal(
    await contentOf(await startDevice(t, { ...models(WIDE), data })),
    '<a>1</a><b>2</b>',
  );
  assert.equal(readdirSync(join(data, 'backups')).length, 1);
});

test('in PostgreSQL, the backup goes to the data folder', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  const place = { store: await postgres.createDatabase(), data: temporaryFolder() };
  const earlier = await startDevice(t, { ...models(WIDE), ...place });
  await (await earlier.connect()).editConfig(inTop('<a>1</a><b>2</b>'));
  await earlier.close();
  const server = await startDevice(t, { ...models(NARROW), ...place, prune: true });
  assert.equal(await contentOf(server), '<b>2</b>');
  const [backup] = readdirSync(join(place.data, 'backups'));
  assert.match(readFileSync(join(place.data, 'backups', backup), 'utf8'), /\\"a\\":\\"1/);
  await server.close();
});

test('data that fits keeps its history, and gets no backup', async (t) => {
  const data = await stored(t, WIDE, inTop('<b>2</b>'));
  const server = await startDevice(t, { ...models(NARROW), data, prune: true });
  await (
    await server.connect()
  ).rpc('<rollback xmlns="urn:lockstep:history"><commit>0</commit></rollback>');
  assert.equal(await contentOf(server), '');
  assert.equal(existsSync(join(data, 'backups')), false);
});

test('an unconfirmed commit is undone before the pruning', async (t) => {
  const data = await stored(t, WIDE, inTop('<a>1</a><b>confirmed</b>'), async (client) => {
    await client.editConfig(inTop(`<b>unconfirmed</b>${row('a=b')}`), { target: 'candidate' });
    await client.rpc('<commit><confirmed/><persist>p</persist></commit>');
  });
  const server = await startDevice(t, { ...models(NARROW), data, prune: true });
  assert.equal(await contentOf(server), '<b>confirmed</b>');
});

test('nothing is dropped under a prepared transaction, or in vain', async (t) => {
  const promised = await stored(t, WIDE, inTop('<a>1</a>'), (client) =>
    prepareNamed(client, 'change-42', inTop('<b>2</b>')),
  );
  await assert.rejects(
    startDevice(t, { ...models(NARROW), data: promised, prune: true }),
    /cannot prune while transaction "change-42" is prepared/,
  );
  const data = await stored(t, WIDE, inTop('<a>1</a><b>2</b>'));
  const demanding = models(`${NARROW} leaf site { type string; mandatory true; }`);
  await assert.rejects(
    startDevice(t, { ...demanding, data, prune: true }),
    /cannot make .* site is mandatory/,
  );
  assert.equal(
    await contentOf(await startDevice(t, { ...models(WIDE), data })),
    '<a>1</a><b>2</b>',
  );
});
