import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { hostOf, PORT, ports, proposal, refusalsOf } from '../../support/plugin-host.js';

const TWO_PORTS = ports({ name: 'a', vlan: 5 }, { name: 'b' });
const statusesIn = (json) => json['acme:ports'].port.map(({ status }) => status);

test("entryState is asked once for a read, with the read's keys, and then for each entry", async (t) => {
  const asked = [];
  const supplier = async (_, { keys }) => {
    asked.push(keys);
    return (port) => (port.get('vlan') ? { status: 'up' } : { status: 'sideways' });
  };
  const { stateOf, errors } = hostOf(t, [{ name: 'p', entryState: { [PORT]: supplier } }]);
  assert.deepEqual(statusesIn(await stateOf(TWO_PORTS)), ['up', undefined]);
  assert.match(errors.join(), /supplying the state of port.*sideways/);
  await stateOf(
    TWO_PORTS,
    Object.assign(() => true, { keysOf: () => [['a']] }),
  );
  await stateOf(TWO_PORTS, (node) => node.name !== 'status');
  assert.deepEqual(asked, [undefined, [['a']]]);
});

test('derive gives a whole container or list', async (t) => {
  const derive = {
    '/acme:counters': () => ({ packets: 3n }),
    '/acme:ports/vlan': (parent) => [{ id: parent.list('port').size }],
  };
  const json = await hostOf(t, [{ name: 'p', derive }]).stateOf(TWO_PORTS);
  assert.deepEqual(
    [json['acme:counters'], json['acme:ports'].vlan],
    [{ packets: '3' }, [{ id: 2 }]],
  );
});

test('an announced change reaches the plug-ins that watch it, and the device', async (t) => {
  let [status, announce] = ['up'];
  const [seen, heard] = [[], []];
  const source = (device) => {
    ({ announce } = device);
    return { name: 'source', entryState: { [PORT]: () => () => ({ status }) } };
  };
  const watch = {
    [`${PORT}/status`]: ({ state }) => void seen.push(state.list(PORT).get('a').get('status')),
    '/acme:counters': () => void seen.push('counters'),
  };
  const { host } = hostOf(t, [source, { name: 'watcher', watch }]);
  await host.start({ running: TWO_PORTS });
  host.onStateChange(({ name }) => heard.push(name));
  status = 'down';
  announce(PORT);
  announce(PORT);
  await eventually(() => heard.length > 0);
  assert.deepEqual([seen, heard], [['down'], ['port']]);
  assert.throws(() => announce('/acme:prots'), /did you mean ports/);
});

test("a hook's signal is aborted at its time-out, and not when it ends in time", async (t) => {
  const signals = [];
  const plugin = {
    name: 'slow',
    validate: async (_, { signal }) => void signals.push(signal),
    prepare: (_, { signal }) => new Promise(() => signals.push(signal)),
  };
  const { host } = hostOf(t, [plugin], { limits: { timeoutMs: 300 } });
  const change = proposal(ports(), TWO_PORTS);
  await host.validate(change);
  assert.equal((await refusalsOf(host.prepare(change))).length, 1);
  assert.deepEqual(
    signals.map(({ aborted }) => aborted),
    [false, true],
  );
  assert.match(signals[1].reason.message, /did not finish/);
});

test('a plug-in can read the models', (t) => {
  let schema;
  hostOf(t, [(device) => (({ schema } = device), { name: 'p' })]);
  const port = schema.find(({ name }) => name === 'ports').children[0];
  const vlan = port.children.find(({ name }) => name === 'vlan');
  assert.deepEqual([port.kind, port.path, port.keys[0].name], ['list', PORT, 'name']);
  assert.deepEqual([vlan.parent, vlan.isConfig, vlan.type.bounds], [port, true, [[0n, 65535n]]]);
});
