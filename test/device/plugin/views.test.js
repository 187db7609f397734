import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { readData } from '../../../dist/codec/xml/read-data.js';
import { runNow } from '../../../dist/base/work/work.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { acme, hostOf, PORT, ports, proposal, treeOf } from '../../support/plugin-host.js';

async function transactionOf(t, before, after, declarations = {}) {
  let seen;
  const plugin = { name: 'spy', validate: (given) => void (seen = given), ...declarations };
  await hostOf(t, [plugin]).host.validate(proposal(before, after));
  return seen;
}

const configOf = async (t, root, declarations) =>
  (await transactionOf(t, ports(), root, declarations)).after;
const names = (rows) => Array.from(rows, (row) => row.get('name'));

test('values are typed', async (t) => {
  const port = { name: 'e0', vlan: 10, octets: '18446744073709551615', mac: 'AQI=' };
  const config = await configOf(
    t,
    ports({ ...port, medium: 'fibre', trunk: [null], tag: [2, -1] }),
  );
  const e0 = config.list(PORT).get('e0');
  assert.deepEqual(
    ['vlan', 'octets', 'mac', 'medium', 'trunk', 'rate'].map((leaf) => e0.get(leaf)),
    [10, 18446744073709551615n, 'AQI=', 'acme:fibre', true, undefined],
  );
  assert.deepEqual([e0.text('vlan'), e0.number('duplex'), [...e0.bytes('mac')]], ['10', 2, [1, 2]]);
  assert.deepEqual(e0.values('tag'), [-1, 2]);
  assert.deepEqual(
    [e0.path, e0.keys, e0.parent.path],
    [`${PORT}[name='e0']`, ['e0'], '/acme:ports'],
  );
  assert.equal(JSON.parse(JSON.stringify(e0)).vlan, 10);
  assert.match(inspect(e0), /name='e0'[^]*vlan: 10/);
});

test('defaults apply where no choice, when or absent presence container rules them out', async (t) => {
  const other = { name: 'b', rate: 100, trunk: [null], shaping: {} };
  const [a, b] = (await configOf(t, ports({ name: 'a' }, other))).list(PORT);
  const read = (row) =>
    ['timers/hold', 'retries', 'native', 'shaping/burst'].map((p) => row.get(p));
  assert.deepEqual(read(a), [30, 3, undefined, undefined]);
  assert.deepEqual(read(b), [30, undefined, 1, 9]);
  assert.deepEqual([a.get('enabled'), a.has('enabled'), a.values('tag')], [true, false, [7]]);
  assert.equal(a.container('shaping'), undefined);
});

test('an entry is found by any spelling of its keys, and by no impossible one', async (t) => {
  const config = await configOf(t, ports({ name: 'undefined', unit: [{ id: 10 }] }));
  const units = config.list(PORT).get('undefined').list('unit');
  for (const key of [10, 10n, '10', '+010']) assert.equal(units.get(key).get('id'), 10);
  for (const key of [11, 300, 'ten']) assert.equal(units.get(key), undefined);
  assert.equal(config.list(PORT).get(undefined), undefined);
  assert.throws(() => units.get(1, 2), /the keys of unit are \(id\)/);
});

test('entries are found by their first keys, without the inactive ones', async (t) => {
  const entry = (table, name, attribute = '') =>
    `<route xmlns="urn:acme" ${attribute}><table>${table}</table><name>${name}</name></route>`;
  const rows = [
    entry(1, 'b'),
    entry(10, 'c'),
    entry(1, ''),
    entry(-1, 'd'),
    entry(1, 'a', 'inactive="inactive"'),
  ];
  const element = parseXml(`<config>${rows.join('')}</config>`);
  const root = runNow(readData(element, acme, { state: false, withInactive: true }));
  const routes = (await configOf(t, root)).list('/acme:route');
  const found = (...keys) => names(routes.startingWith(...keys));
  assert.deepEqual(
    [found(), found(1), found('01'), found(1, 'b')],
    [['d', '', 'b', 'c'], ['', 'b'], ['', 'b'], ['b']],
  );
  for (const keys of [[2], ['x'], [undefined], [1, 'a']]) assert.deepEqual(found(...keys), []);
});

test('a wrong path says what to write', async (t) => {
  const config = await configOf(t, ports({ name: 'a' }));
  assert.throws(() => config.list(PORT).get('a').get('vlam'), /did you mean vlan/);
  assert.throws(() => config.list('/ports/port'), /write it as acme:ports/);
  assert.throws(() => config.get(`${PORT}/vlan`), /leads through a list/);
  assert.throws(() => config.get(PORT), /is of kind list; expected leaf/);
});

test('changes and diff hold what differs, and nothing that was only rewritten', async (t) => {
  const before = ports({ name: 'gone' }, { name: 'same', vlan: 1 }, { name: 'up', vlan: 2 });
  const after = treeOf({
    'acme:ports': { port: [{ name: 'new' }, { name: 'same', vlan: 1 }, { name: 'up', vlan: 3 }] },
    'acme:system': { host: 'unsubscribed' },
  });
  const { changes, diff } = await transactionOf(t, before, after, {
    subscribe: [PORT, `${PORT}/vlan`],
  });
  assert.deepEqual(
    Array.from(changes(PORT), (change) => [change.before?.keys[0], change.after?.keys[0]]),
    [
      ['gone', undefined],
      [undefined, 'new'],
      ['up', 'up'],
    ],
  );
  const shown = (side) => side?.keys?.[0] ?? side;
  assert.deepEqual(
    Array.from(diff(), (one) => [one.kind, one.path, shown(one.before), shown(one.after)]),
    [
      ['delete', `${PORT}[name='gone']`, 'gone', undefined],
      ['create', `${PORT}[name='new']`, undefined, 'new'],
      ['modify', `${PORT}[name='up']/vlan`, 2, 3],
    ],
  );
});

test('an index answers by key, by its first parts and by neighbourhood', async (t) => {
  const index = { list: PORT, key: (port) => [port.get('enabled'), port.get('vlan')] };
  const rows = Object.entries({ a: 100, b: 9, c: 20, d: 20, none: undefined });
  const root = ports(...rows.map(([name, vlan]) => ({ name, vlan })), {
    name: 'off',
    vlan: 20,
    enabled: false,
  });
  const config = await configOf(t, root, { indexes: [index] });
  const found = config.index(index);
  assert.equal(found.size, 5);
  assert.deepEqual(names(found.find(true)), ['b', 'c', 'd', 'a']);
  assert.deepEqual(names(found.find(true, 20n)), ['c', 'd']);
  assert.deepEqual(names([found.first(), found.last(), found.last(true, 20)]), ['off', 'a', 'd']);
  assert.deepEqual(names(found.below(true, 20)), ['b', 'off']);
  assert.deepEqual(names(found.above(true, 20)), ['a']);
  for (const key of [[true, 21], [true, '20'], [true, 20, 1], [undefined]]) {
    assert.deepEqual([found.first(...key), found.last(...key)], [undefined, undefined]);
  }
  assert.throws(() => config.index({ ...index }), /one of the objects that the plug-in lists/);
});

test('keys of any length sort part by part, in a new index and in one that is added to', async (t) => {
  const keys = [[], [1], [1, 1], [1, 1, 2], [1, 1, 2, 0], [1, 1, 10], [1, 'a'], [2], ['1', 0, 0]];
  const index = { list: PORT, key: (port) => keys[port.get('vlan')] };
  const rows = keys.map((_, vlan) => ({ name: `p${9 - vlan}`, vlan }));
  for (const before of [ports(), ports(rows[4])]) {
    const { after } = await transactionOf(t, before, ports(...rows), { indexes: [index] });
    const found = (how, ...key) =>
      Array.from(after.index(index)[how](...key), (row) => row.get('vlan'));
    assert.deepEqual(found('find'), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
    assert.deepEqual(found('find', 1, 1), [2, 3, 4, 5]);
    assert.deepEqual(found('find', 1, 1, 2), [3, 4]);
    assert.deepEqual(found('find', 1, 1, 2, 0), [4]);
    assert.deepEqual(found('below', 1, 1, 2), [2, 1, 0]);
    assert.deepEqual(found('above', 1, 1, 2), [5, 6, 7, 8]);
    assert.deepEqual([found('above', undefined), found('find', 1, undefined)], [[], []]);
  }
});

test('an index over a nested list tells equal rows apart by their parents', async (t) => {
  const index = { list: `${PORT}/unit`, key: (unit) => [unit.get('address')] };
  const port = (name) => ({ name, unit: [{ id: 0, address: 'x' }] });
  const [two, three] = [ports(port('a'), port('c')), ports(port('a'), port('b'), port('c'))];
  const { before, after } = await transactionOf(t, three, two, { indexes: [index] });
  const owners = (config) => names(Array.from(config.index(index).find('x'), (row) => row.parent));
  assert.deepEqual(
    [owners(before), owners(after)],
    [
      ['a', 'b', 'c'],
      ['a', 'c'],
    ],
  );
});

test('what an optional module lacks reads as absent', async (t) => {
  const index = { list: '/vendor:things/thing', key: () => [1] };
  const declarations = { optionalModules: ['vendor'], indexes: [index] };
  const config = await configOf(t, ports({ name: 'a' }), declarations);
  assert.deepEqual([...config.list(index.list), ...config.index(index).find()], []);
  assert.equal(config.list(PORT).get('a').get('vendor:colour'), undefined);
});

test('a list prints as its entries', async (t) => {
  const rows = (await configOf(t, ports({ name: 'a' }))).list(PORT);
  assert.equal(JSON.stringify(rows), '[{"name":"a"}]');
  assert.equal(inspect(rows), inspect([rows.get('a')]));
  assert.equal(
    JSON.stringify((await transactionOf(t, ports({ name: 'a' }), ports())).after.list(PORT)),
    '[]',
  );
});
