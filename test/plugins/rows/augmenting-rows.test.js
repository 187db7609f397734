import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { startServer } from '../../../dist/index.js';
import { acmeMib, table } from '../../support/mibs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const key = { access: 'not-accessible' };
const extension = (stem) => [
  [`${stem}Size`, 'Integer32'],
  [`${stem}Status`, 'RowStatus'],
  [`${stem}Storage`, 'StorageType'],
];
const MIB = acmeMib(
  [
    table('port', 1, 'INDEX { portIndex }', [
      ['portIndex', 'Integer32', key],
      ['portSpeed', 'Integer32'],
      ['portStatus', 'RowStatus'],
    ]),
    table('queue', 2, 'AUGMENTS { portEntry }', extension('queue')),
    table('card', 3, 'INDEX { cardIndex }', [
      ['cardIndex', 'Integer32', key],
      ['cardHeat', 'Integer32', { access: 'read-only' }],
    ]),
    table('fan', 4, 'AUGMENTS { cardEntry }', extension('fan')),
  ].join(''),
);

const entry = (stem, columns) =>
  `<ACME-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:ACME-MIB"><${stem}Table><${stem}Entry>` +
  Object.entries({ [`${stem}Index`]: 1, ...columns })
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('') +
  `</${stem}Entry></${stem}Table></ACME-MIB>`;

async function connectTo(t) {
  const mib = [join(temporaryFolder({ 'acme.txt': MIB }), 'acme.txt')];
  const server = await startServer({ mib, mpls: false });
  t.after(() => server.close());
  return server.devices[0].connect();
}

async function leavesIn(client, source = 'running') {
  const { text } = await client.getConfig({ source });
  return [...text.matchAll(/<(\w+)>([^<]+)</g)].map(([, name, value]) => `${name}=${value}`);
}

test('destroying an augmenting row leaves the row that it augments', async (t) => {
  const client = await connectTo(t);
  await client.editConfig(entry('port', { portSpeed: 1, queueSize: 2, queueStatus: 'active' }));
  await client.editConfig(entry('port', { portSpeed: 3, queueStatus: 'destroy', queueSize: 4 }));
  assert.deepEqual(await leavesIn(client), ['portIndex=1', 'portSpeed=3']);
  await client.editConfig(entry('port', { queueSize: 2, portStatus: 'destroy' }));
  assert.deepEqual(await leavesIn(client), []);
});

test('over a read-only table, the augmenting row is the whole entry', async (t) => {
  const client = await connectTo(t);
  await client.editConfig(entry('card', { fanSize: 2 }));
  assert.deepEqual(await leavesIn(client), ['cardIndex=1', 'fanSize=2']);
  await client.editConfig(entry('card', { fanStatus: 'destroy' }));
  assert.deepEqual(await leavesIn(client), []);
});

test('a volatile augmenting row stays out of startup, without the row that it augments', async (t) => {
  const client = await connectTo(t);
  await client.editConfig(entry('port', { portSpeed: 1, queueSize: 2, queueStorage: 'volatile' }));
  await client.editConfig(entry('card', { fanStorage: 'volatile' }));
  await client.copyConfig('running', 'startup');
  assert.deepEqual(await leavesIn(client, 'startup'), ['portIndex=1', 'portSpeed=1']);
});
