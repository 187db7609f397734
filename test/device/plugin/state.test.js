import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { branchFromJson } from '../../../dist/codec/json/json.js';
import { nodeAt, withNodeAt } from '../../../dist/data/nodes.js';
import { derivedSlotsOf, sourcesOf } from '../../../dist/data/overlay/sources-of.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { acme, hostOf, PORT, ports, proposal, treeOf } from '../../support/plugin-host.js';
import { seeded } from '../../support/seeded.js';

const VLAN = '/acme:ports/vlan';
const [top, portList, vlanList] = ['/acme:ports', PORT, VLAN].map((p) => findSchemaNode(acme, p));
const pathTo = (schema, ...keys) => [{ schema: top }, keys.length ? { schema, keys } : { schema }];
const withPort = (root, name, leaves) =>
  withNodeAt(
    root,
    pathTo(portList, name),
    leaves && branchFromJson(portList, { name, ...leaves }, acme),
  );

function deriver(calls = []) {
  const note = (what, port) => calls.push(`${what} ${port.get('name')}`);
  const byVlan = { list: PORT, key: (port) => (note('key', port), [port.get('vlan')]) };
  const row = (port) => {
    note('row', port);
    return port.has('vlan') ? { id: port.get('vlan'), port: port.get('name') } : undefined;
  };
  return {
    name: 'deriver',
    indexes: [byVlan],
    tables: { [VLAN]: { from: PORT, row } },
    derive: {
      [`${PORT}/status`]: (port) => (note('status', port), port.get('enabled') ? 'up' : 'down'),
      [`${VLAN}/up`]: (vlan, config) => config.list(PORT).get(vlan.get('port')).get('enabled'),
      '/acme:ports/next-vlan': (_, config) => (config.index(byVlan).last()?.get('vlan') ?? 0) + 1,
    },
  };
}

test('leaves and tables are derived, on an empty device too', async (t) => {
  const { stateOf } = hostOf(t, [deriver()]);
  assert.deepEqual(await stateOf(ports()), { 'acme:ports': { 'next-vlan': 1 } });
  assert.deepEqual((await stateOf(ports({ name: 'a', vlan: 7, enabled: false })))['acme:ports'], {
    port: [{ name: 'a', vlan: 7, enabled: false, status: 'down' }],
    'next-vlan': 8,
    vlan: [{ id: 7, port: 'a', up: false }],
  });
});

test('a commit and a keyed read touch only their own rows', async (t) => {
  const calls = [];
  const { host } = hostOf(t, [deriver(calls)]);
  const before = ports(...Array.from({ length: 500 }, (_, vlan) => ({ name: `p${vlan}`, vlan })));
  await host.state(before);
  calls.length = 0;
  const change = proposal(before, withPort(before, 'new', { vlan: 999 }));
  await host.validate(change);
  await (await host.prepare(change)).commit();
  nodeAt(await host.state(change.after, (node) => node !== vlanList), pathTo(portList, 'p7'));
  assert.deepEqual(calls, ['key new', 'status p7']);
  await host.state(change.after);
  assert.deepEqual(calls.slice(2), ['row new']);
});

test('supplied state wins over files, files over derived state, and configuration over all', async (t) => {
  const file = ports(
    { name: 'a', vlan: 9, status: 'down' },
    { name: 'b', status: 'down' },
    { name: 'c' },
  );
  const supplier = { name: 's', state: { [PORT]: async () => [{ name: 'b', status: 'up' }] } };
  const { stateOf } = hostOf(t, [deriver(), supplier], { state: [file] });
  assert.deepEqual(
    (await stateOf(ports({ name: 'a', vlan: 1 }, { name: 'd' })))['acme:ports'].port,
    [
      { name: 'a', vlan: 1, status: 'down' },
      { name: 'b', status: 'up' },
      { name: 'c' },
      { name: 'd', status: 'up' },
    ],
  );
});

test('a view names its concrete lists, which stay the same while they do not change', async (t) => {
  const [file, root] = [ports({ name: 'z' }), ports({ name: 'a', vlan: 1 })];
  const { host } = hostOf(t, [deriver()], { state: [file] });
  const [first, second] = [await host.state(root), await host.state(withPort(root, 'b', {}))];
  const view = nodeAt(first, pathTo(portList));
  assert.equal(sourcesOf(view).length, 2);
  [root, file].forEach((tree, n) =>
    assert.equal(sourcesOf(view)[n], nodeAt(tree, pathTo(portList))),
  );
  assert.deepEqual(derivedSlotsOf(view), [findSchemaNode(acme, `${PORT}/status`).slot]);
  const tableIn = (tree) => sourcesOf(nodeAt(tree, pathTo(vlanList)))[0];
  assert.equal(tableIn(await host.state(root)), tableIn(first));
  assert.equal(tableIn(second).size, 1);
});

test('a supplier is called only for a read that may show its node', async (t) => {
  let packets = 0n;
  const { stateOf } = hostOf(t, [
    { name: 's', state: { '/acme:counters/packets': () => ++packets } },
  ]);
  assert.deepEqual(await stateOf(ports(), () => false), {});
  assert.deepEqual(await stateOf(ports()), { 'acme:counters': { packets: '1' } });
});

test('state that fails, hangs or is wrong is left out, and logged once', async (t) => {
  const plugin = {
    name: 'p',
    derive: {
      [`${PORT}/status`]: () => 'sideways',
      '/acme:ports/next-vlan': () => assert.fail('x'),
    },
    tables: { [VLAN]: { from: PORT, row: () => ({ port: 'keyless' }) } },
    state: {
      '/acme:counters': () => ({ packets: -1 }),
      '/acme:system': () => new Promise(() => {}),
    },
  };
  const { stateOf, errors } = hostOf(t, [], { builtIn: [plugin], limits: { timeoutMs: 20 } });
  const json = { 'acme:ports': { port: [{ name: 'a' }, { name: 'b' }] } };
  assert.deepEqual(await stateOf(treeOf(json)), json);
  assert.deepEqual(errors.map((error) => /failed in (.*?):/.exec(error)[1]).sort(), [
    'deriving next-vlan',
    'deriving status',
    'deriving vlan',
    'supplying counters',
    'supplying system',
  ]);
});

test('state kept up through random commits and aborts equals state made from scratch', async (t) => {
  const leaves = fc.record({ vlan: fc.nat(4), enabled: fc.boolean() }, { requiredKeys: [] });
  const edit = fc.tuple(fc.constantFrom(...'abcdef'), fc.option(leaves, { nil: undefined }));
  const step = fc.tuple(
    fc.array(edit, { maxLength: 4 }),
    fc.constantFrom('commit', 'abort'),
    fc.boolean(),
  );
  const property = fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
    const { host, stateOf, errors } = hostOf(t, [], { builtIn: [deriver()] });
    let running = ports();
    for (const [edits, outcome, isRead] of steps) {
      const after = edits.reduce((root, [name, set]) => withPort(root, name, set), running);
      await (await host.prepare(proposal(running, after)))[outcome]();
      if (outcome === 'commit') running = after;
      if (!isRead) continue;
      const fresh = hostOf({ after() {} }, [], { builtIn: [deriver()] });
      assert.deepEqual(await stateOf(running), await fresh.stateOf(running));
    }
    assert.deepEqual(errors, []);
  });
  await fc.assert(property, seeded(150));
});
