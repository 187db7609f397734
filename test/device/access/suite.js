// One access-control suite for every protocol. What it hides in one must be hidden in all.
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, test } from 'node:test';
import { repoPath } from '../../support/needs.js';
import { startDevice } from '../../support/server.js';

export const ALICE = { name: 'alice', password: 'the password of alice' };

const NACM = 'urn:ietf:params:xml:ns:yang:ietf-netconf-acm';
const HOST_2 = "<path>/g:site/g:host[g:id='2']</path>";
const MAY_WRITE = '<write-default>permit</write-default>';

const SITE = `<site xmlns="urn:guarded"><motd>=hello</motd><licence>=paid</licence>
  <host><id>1</id><address>=lobby</address><secret>=hunter2</secret><role>=front</role></host>
  <host><id>2</id><address>=vault</address><role>=back</role></host></site>`;

/** Every value starts with "=", so that it can be found in a reply of any form. */
const valuesIn = (text) => [...new Set(text.match(/(?<=[>"]=)[a-z]\w*|\bspare\b/g))].sort();

const plugin = (device) => ({
  name: 'guarded',
  derive: { '/guarded:site/host/health': (host) => `=up${host.text('id')}` },
  rpcs: {
    '/guarded:site/host/reboot': () => undefined,
    '/guarded:ring': () => {
      device.notify('/guarded:alarm');
      device.notify('/guarded:all-clear');
    },
  },
});

export const rule = (action, content = '', access = '*') =>
  `${content}<access-operations>${access}</access-operations><action>${action}</action>`;

/** `/nacm` with these rules for alice. */
export function nacm(rules, settings = '') {
  const listed = rules.map((text, name) => `<rule><name>${name}</name>${text}</rule>`).join('');
  return `<nacm xmlns="${NACM}" xmlns:g="urn:guarded" xmlns:x="urn:lab">${settings}
    <groups><group><name>ops</name><user-name>alice</user-name></group></groups>
    <rule-list><name>ops</name><group>ops</group>${listed}</rule-list></nacm>`;
}

/**
 * Runs the suite through one protocol. `settings()` gives what the server needs to speak it. Each
 * other function takes the server first and acts as ALICE; one that is absent skips its tests.
 *
 * - `read(server)`: all of `/guarded:site`, state included, as text.
 * - `write(server, { id, leaf, value })`: merges a leaf of a host, or of the site without an `id`.
 * - `remove(server, id)`: deletes a host.
 * - `invoke(server, id)`: the action `reboot` of a host, or without an `id` the RPC `ring`.
 * - `listen(server, t)`: resolves to a function that gives the name of the next notification of
 *   the module `guarded`.
 *
 * The three in the middle resolve to `{ tag, text }`: 'ok' or the error-tag, and the whole reply.
 */
export function accessSuite(name, { settings, skip, read, write, remove, invoke, listen }) {
  describe(`access control over ${name}`, { skip }, () => {
    let server, admin;
    const configure = (rules, defaults) =>
      admin.editConfig(SITE + nacm(rules, defaults), { defaultOperation: 'replace' });
    const visible = async () => valuesIn(await read(server)).join(' ');
    const verdict = async (answer) => (await answer).tag;
    const only = (able, title, body) => able && test(title, body);

    before(async () => {
      const yang = [repoPath('test', 'fixtures', 'guarded', 'guarded.yang')];
      const own = await settings?.();
      const common = { mpls: false, yang, plugins: [plugin], users: [ALICE] };
      server = await startDevice(undefined, { ...common, ...own });
      admin = await server.connect();
    });
    beforeEach(() => configure([]));
    after(() => server.close());

    test('by default a user reads all but what the models mark', async () => {
      assert.equal(await visible(), 'back front hello lobby paid up1 up2 vault');
    });

    test('a rule shows what the models mark, and so does turning the rules off', async () => {
      await configure([rule('permit', '<module-name>guarded</module-name>', 'read')]);
      assert.match(await visible(), /hunter2/);
      await configure([], '<enable-nacm>false</enable-nacm>');
      assert.match(await visible(), /hunter2/);
    });

    test('a hidden entry goes with its state', async () => {
      await configure([rule('deny', HOST_2)]);
      assert.equal(await visible(), 'front hello lobby paid up1');
    });

    test('a hidden leaf does not show as its default', async () => {
      await configure([rule('deny', '<path>/g:site/g:host/g:role</path>')]);
      assert.equal(await visible(), 'hello lobby paid up1 up2 vault');
    });

    test('an entry whose key is hidden is hidden', async () => {
      await configure([rule('deny', '<path>/g:site/g:host/g:id</path>')]);
      assert.equal(await visible(), 'hello paid');
    });

    test('the first rule that matches decides', async () => {
      await configure([rule('permit', HOST_2), rule('deny', '<path>/g:site/g:host</path>')]);
      assert.equal(await visible(), 'back hello paid up2 vault');
    });

    test('read-default deny hides everything', async () => {
      await configure([], '<read-default>deny</read-default>');
      assert.equal(await visible(), '');
    });

    only(write, 'by default a user does not write', async () => {
      assert.equal(await verdict(write(server, { leaf: 'motd', value: '=x' })), 'access-denied');
      assert.equal(await verdict(remove(server, 2)), 'access-denied');
      assert.match(await visible(), /hello.*vault/);
    });

    only(write, "the models' marks hold against write-default", async () => {
      await configure([], MAY_WRITE);
      assert.equal(await verdict(write(server, { leaf: 'motd', value: '=new' })), 'ok');
      for (const change of [{ leaf: 'licence' }, { id: 2, leaf: 'secret' }]) {
        assert.equal(await verdict(write(server, { ...change, value: '=x' })), 'access-denied');
      }
      assert.equal(await verdict(remove(server, 1)), 'access-denied');
      assert.equal(await verdict(remove(server, 2)), 'ok');
      assert.equal(await visible(), 'front lobby new paid up1');
    });

    only(write, 'a rule may permit some operations on one entry', async () => {
      await configure([rule('permit', HOST_2, 'update')]);
      const change = { leaf: 'address', value: '=moved' };
      assert.equal(await verdict(write(server, { ...change, id: 2 })), 'ok');
      assert.equal(await verdict(write(server, { ...change, id: 1 })), 'access-denied');
      assert.equal(await verdict(remove(server, 2)), 'access-denied');
    });

    only(write, 'a write does not tell whether a hidden value or entry is there', async () => {
      await configure([rule('deny', HOST_2), rule('deny', HOST_2.replace('2', '3'))], MAY_WRITE);
      assert.equal(await verdict(remove(server, 2)), await verdict(remove(server, 3)));
      for (const value of ['=hunter2', '=wrong']) {
        const guess = write(server, { id: 1, leaf: 'secret', value });
        assert.equal(await verdict(guess), 'access-denied');
      }
    });

    only(write, 'an error does not name a hidden entry', async () => {
      await configure([rule('deny', HOST_2)], MAY_WRITE);
      const { tag, text } = await write(server, { id: 1, leaf: 'address', value: '=vault' });
      assert.equal(tag, 'operation-failed');
      assert.match(text, /data-not-unique/);
      assert.doesNotMatch(text, /'2'|host=2|vault/);
    });

    only(invoke, 'rules on RPCs and actions', async () => {
      assert.equal(await verdict(invoke(server)), 'ok');
      await configure([
        rule('deny', '<rpc-name>ring</rpc-name>', 'exec'),
        rule('deny', HOST_2.replace(']', ']/g:reboot'), 'exec'),
      ]);
      assert.equal(await verdict(invoke(server, 1)), 'ok');
      assert.equal(await verdict(invoke(server, 2)), 'access-denied');
      assert.equal(await verdict(invoke(server)), 'access-denied');
    });

    only(listen, 'a rule withholds a notification', async (t) => {
      const next = await listen(server, t);
      const ring = () => admin.rpc('<ring xmlns="urn:guarded"/>');
      await ring();
      assert.deepEqual([await next(), await next()], ['alarm', 'all-clear']);
      await configure([rule('deny', '<notification-name>alarm</notification-name>')]);
      await ring();
      assert.equal(await next(), 'all-clear');
    });
  });
}
