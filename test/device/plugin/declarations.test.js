import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadPlugin } from '../../../dist/device/plugin/load-plugin.js';
import { hostOf, PORT, ports } from '../../support/plugin-host.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const nothing = () => {};
const named = (members) => ({ name: 'p', ...members });

const MISTAKES = [
  [42, /an object, or a function that returns one at once, not a number/],
  [async () => Promise.reject(new Error('late')), /not a promise/],
  [() => assert.fail('no licence'), /failed for device r1: no licence/],
  [{}, /needs a name/],
  [named({ subscribe: PORT }), /subscribe must be an array, not a string/],
  [named({ subscribe: ['/acme:ports/prot', '/x:y'] }), /did you mean port\?\n.*"x" is not served/],
  [named({ subscribe: [`${PORT}[name='a']`] }), /a path has no keys/],
  [named({ subscribe: ['/acme:counters'] }), /is state, not configuration/],
  [named({ rules: [nothing] }), /a rule is \{ on, check/],
  [named({ indexes: [{ list: '/acme:ports', key: nothing }] }), /expected list/],
  [named({ derive: { [`${PORT}/vlan`]: nothing } }), /only state can be derived/],
  [named({ tables: { [PORT]: { from: PORT, row: nothing } } }), /only state can be derived/],
  [named({ state: { [`${PORT}/status`]: nothing } }), /inside a list/],
  [named({ rpcs: { '/acme:ping': 'pong' } }), /must be given a function/],
];

for (const [plugin, message] of MISTAKES) {
  test(`a plug-in is refused at start: ${message.source}`, (t) => {
    assert.throws(() => hostOf(t, [plugin]), { name: 'InputError', message });
  });
}

test('a member that looks like a misspelt hook gets a warning', (t) => {
  const warnings = [];
  const log = { warn: (message) => warnings.push(message) };
  hostOf(t, [named({ comit: nothing, render: nothing })], { log });
  assert.deepEqual(warnings, ['plug-in p: comit is not part of the API; did you mean commit?']);
});

test('two handlers for one operation are refused', (t) => {
  const plugin = named({ rpcs: { '/acme:ping': nothing } });
  assert.throws(() => hostOf(t, [plugin, plugin]), /ping has a handler already/);
});

test('a plug-in may be a class instance with members of its own', async (t) => {
  class Counter {
    name = 'counter';
    starts = 0;
    start() {
      this.starts++;
    }
  }
  const plugin = new Counter();
  const { host } = hostOf(t, [plugin]);
  await host.start({ running: ports() });
  assert.equal(plugin.starts, 1);
});

test('a file is loaded in either module format, or refused with its name', async () => {
  const folder = temporaryFolder({
    'a b#.mjs': '\ufeffexport default { name: "es" };\r\n',
    'common.cjs': 'module.exports = { name: "common" };',
    'compiled.cjs': 'exports.__esModule = true; exports.default = { name: "compiled" };',
    'broken.mjs': 'export default {',
    'unexported.mjs': 'export const name = "x";',
  });
  const load = (name) => loadPlugin(join(folder, name));
  const loaded = await Promise.all(['a b#.mjs', 'common.cjs', 'compiled.cjs'].map(load));
  assert.deepEqual(
    loaded.map(({ name }) => name),
    ['es', 'common', 'compiled'],
  );
  await assert.rejects(load('broken.mjs'), /broken\.mjs: the plug-in cannot be loaded/);
  await assert.rejects(load('absent.mjs'), /absent\.mjs: .*no such file/);
  await assert.rejects(load('unexported.mjs'), /write export default/);
});
