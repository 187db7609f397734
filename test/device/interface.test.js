// What the device promises to every protocol, without one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNow } from '../../dist/base/work/work.js';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { readPath } from '../../dist/codec/text/read-path.js';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { parseMessage } from '../../dist/base/xml/parse-xml.js';
import { DEFAULT_XML_LIMITS } from '../../dist/base/xml/limits.js';
import labPlugin from '../fixtures/lab/lab-plugin.js';
import { openDevice, openSession, requests, verdictOf } from '../support/direct-device.js';
import { host, lab } from '../support/lab.js';

const CREATE = 'xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="create"';
const refusedAs = (verdict) => (thrown) =>
  (thrown.errors[0].details.appTag ?? thrown.errors[0].tag) === verdict;

async function setUp(t, options) {
  const netconf = await openDevice({ plugins: [labPlugin], ...options });
  t.after(() => netconf.close());
  const { core: device } = netconf;
  const { schema } = device;
  const open = (user = 'admin') => device.open({ user, address: '127.0.0.1' });
  const session = open();
  const editOf = (content) => {
    const bytes = Buffer.from(`<config>${lab(content)}</config>`);
    return runNow(readEdit(runNow(parseMessage(bytes, DEFAULT_XML_LIMITS)), schema));
  };
  const edit = (contents, how, by = session) =>
    by.request('edit-config', (request) => request.edit('running', contents.map(editOf), how));
  const read = async (path, query) => {
    const select = device.select.path(readPath(path, schema));
    const view = await session.read({ datastore: 'running-with-state', select, ...query });
    return { ...view, json: branchToJson(view.root)['lab:lab'] };
  };
  const invoke = (name, json, by = open()) => {
    const { input } = schema.root.operations.find((each) => name.endsWith(`:${each.name}`));
    return by.request(name, (request) => request.invoke(branchFromJson(input, json, schema)));
  };
  return { netconf, device, session, open, editOf, edit, read, invoke };
}

test('a path selects one node with the keys on the way, and the commit comes with it', async (t) => {
  const { edit, read } = await setUp(t);
  await edit([`<motd>m</motd>${host('a', '<port>1</port><address>x</address>')}${host('b')}`]);
  const { json, commit } = await read("/lab:lab/host[name='a']/port");
  assert.deepEqual([json, commit], [{ host: [{ name: 'a', port: 1 }] }, 1]);
  assert.equal((await read("/lab:lab/host[name='c']")).json, undefined);
  assert.equal((await read("/lab:lab/host[name='b']/address")).json, undefined);
  const state = await read("/lab:lab/host[name='a']", { content: 'state' });
  assert.deepEqual(state.json, { host: [{ name: 'a', load: 1 }] });
  assert.deepEqual((await read('/lab:lab/host', { depth: 1 })).json, {
    host: [{ name: 'a' }, { name: 'b' }],
  });
});

test('several edits are one commit, or none', async (t) => {
  const { edit, read } = await setUp(t);
  const { commit } = await edit([host('a', '<uplink>b</uplink>'), host('b')]);
  assert.equal(commit, 1);
  let refused;
  const failing = edit([host('c'), host('c', '', CREATE)], { onRefused: (at) => (refused = at) });
  await assert.rejects(failing, refusedAs('data-exists'));
  assert.equal(refused, 1);
  assert.equal((await read('/lab:lab/host')).json.host.length, 2);
});

test('of writers who all saw one commit, only the first gets in', async (t) => {
  const { edit, open, read } = await setUp(t);
  const writes = ['a', 'b', 'c'].map((name) => edit([host(name)], { ifCommit: 0 }, open()));
  const [first, ...later] = await Promise.allSettled(writes);
  assert.equal(first.value.commit, 1);
  assert.ok(later.every(({ reason }) => refusedAs('precondition-failed')(reason)));
  assert.equal((await read('/lab:lab')).commit, 1);
});

test('every edit of a sequence counts when a transaction looks for conflicts', async (t) => {
  const { session, edit, open } = await setUp(t);
  await session.request('edit-config', ({ transaction }) => transaction.start('running'));
  await edit(['<contact>mine</contact>', '<motd>mine</motd>']);
  await edit(['<motd>theirs</motd>'], {}, open());
  const preparing = session.request('edit-config', ({ transaction }) => transaction.prepare());
  await assert.rejects(preparing, refusedAs('conflict'));
});

test('a named transaction outlives its session, and another decides it', async (t) => {
  const { open, editOf, read, invoke } = await setUp(t);
  const preparer = open();
  await preparer.request('edit-config', async (request) => {
    request.transaction.start('running');
    await request.edit('running', [editOf('<motd>later</motd>')]);
    await request.transaction.prepare('tx');
  });
  await preparer.close();
  assert.equal((await read('/lab:lab/motd')).json, undefined);
  await invoke('lockstep-transactions:commit-prepared', { id: 'tx' });
  assert.deepEqual((await read('/lab:lab/motd')).json, { motd: 'later' });
  assert.deepEqual(branchToJson(await invoke('lab:double', { number: 4 })), { result: 8 });
});

test('all protocols share the ids, the locks and the faults', async (t) => {
  const faults = [{ rpc: 'edit-config', action: 'drop', times: 1 }];
  const { netconf, session, edit } = await setUp(t, { faults });
  const other = await openSession(netconf);
  assert.notEqual(other.id, session.id);
  await assert.rejects(edit([host('a')]), { name: 'NoAnswer' });
  await session.request('lock', (request) => request.lock('running'));
  assert.equal(verdictOf(await other.ask(requests.edit('running', host('a')))), 'in-use');
  await session.close();
  assert.equal(verdictOf(await other.ask(requests.edit('running', host('a')))), 'ok');
  await assert.rejects(edit([host('b')]), { name: 'NoAnswer' });
});

test('a session holds many subscriptions, each with its own filter', async (t) => {
  const { device, session, edit } = await setUp(t);
  const about = (name) =>
    session.subscribe({ filter: device.select.xpathTest(`//target[contains(., '${name}')]`) });
  const subscriptions = [await about('motd'), await about('contact')];
  await edit(['<contact>c</contact>']);
  await edit(['<motd>m</motd>']);
  const targets = [];
  for (const subscription of subscriptions) {
    for await (const { notice } of subscription) {
      targets.push(branchToJson(notice.content).edit[0].target);
      break;
    }
  }
  assert.deepEqual(targets, ['/lab:lab/motd', '/lab:lab/contact']);
});
