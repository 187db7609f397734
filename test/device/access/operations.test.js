// Access control in the operations that only NETCONF has. suite.js has what all protocols share.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import labPlugin from '../../fixtures/lab/lab-plugin.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { host, lab } from '../../support/lab.js';
import { nacm, rule } from './suite.js';

const NC = 'xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0"';
const HIDE_VAULT = rule('deny', "<path>/x:lab/x:host[x:name='vault']</path>");
const MAY_WRITE = '<write-default>permit</write-default>';
const SECRETS = /vault|hunter2/;

const editConfig = (config, more = '') =>
  `<edit-config><target><running/></target>${more}<config>${config}</config></edit-config>`;
const copy = (source, target) =>
  `<copy-config><target><${target}/></target><source>${source}</source></copy-config>`;

async function setUp(t, rules = [], settings = '') {
  const device = await openDevice({ plugins: [labPlugin] });
  t.after(() => device.close());
  const [admin, alice] = [await openSession(device), await openSession(device, { user: 'alice' })];
  const hosts = host('open', '<secret>hunter2</secret>') + host('vault', '<address>v</address>');
  assert.equal(verdictOf(await admin.ask(editConfig(lab(hosts) + nacm(rules, settings)))), 'ok');
  return { device, admin, alice, verdict: async (request) => verdictOf(await alice.ask(request)) };
}

test('by default a user changes nothing, and each refusal is counted', async (t) => {
  const { admin, verdict } = await setUp(t);
  for (const request of [
    requests.edit('running', '<motd>x</motd>'),
    requests.edit('candidate', '<motd>x</motd>'),
    '<rollback xmlns="urn:lockstep:history"><commit>0</commit></rollback>',
    `<kill-session><session-id>${admin.id}</session-id></kill-session>`,
    '<delete-config><target><startup/></target></delete-config>',
  ]) {
    assert.equal(await verdict(request), 'access-denied', request);
  }
  assert.match(await admin.ask('<get/>'), /<denied-operations>2<.*<denied-data-writes>3</);
});

test("$USER in a rule's path is the user's name", async (t) => {
  const own = rule('permit', '<path>/x:lab/x:host[x:name=$USER]</path>', 'create');
  const { verdict } = await setUp(t, [own]);
  assert.equal(await verdict(requests.edit('running', host('alice'))), 'ok');
  assert.equal(await verdict(requests.edit('running', host('bob'))), 'access-denied');
});

test('a rule whose path is no path is refused', async (t) => {
  const { admin } = await setUp(t);
  const reply = await admin.ask(editConfig(nacm([rule('deny', '<path>//x:host</path>')])));
  assert.equal(verdictOf(reply), 'invalid-value');
});

test('commit and prepare check the rights of the moment', async (t) => {
  const { admin, verdict } = await setUp(t, [], MAY_WRITE);
  await admin.ask(requests.edit('candidate', '<licence>x</licence>'));
  assert.equal(await verdict('<commit/>'), 'access-denied');
  await verdict(requests.start('running'));
  assert.equal(await verdict(requests.edit('running', '<contact>x</contact>')), 'ok');
  await admin.ask(editConfig(nacm([], '<write-default>deny</write-default>')));
  assert.equal(await verdict(requests.prepare()), 'access-denied');
});

test('a predicate cannot test a hidden node', async (t) => {
  const { admin, alice } = await setUp(t, [HIDE_VAULT]);
  for (const predicate of ["secret='hunter2'", "../host/name='vault'", 'count(../host)=2']) {
    const get = `<get><filter type="xpath" select="/lab/host[${predicate}]"/></get>`;
    assert.doesNotMatch(await alice.ask(get), /<host>/);
    assert.match(await admin.ask(get), /<host>/);
  }
});

test('no way of reading shows a hidden node', async (t) => {
  const { admin, alice } = await setUp(t, [HIDE_VAULT]);
  const ds = 'xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores"';
  const getData = (name) =>
    `<get-data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda" ${ds}><datastore>ds:${name}</datastore></get-data>`;
  const compare = (name) =>
    `<compare xmlns="urn:ietf:params:xml:ns:yang:ietf-nmda-compare" ${ds}><source>ds:startup</source><target>ds:${name}</target></compare>`;
  const datastores = ['running', 'candidate', 'intended', 'operational'];
  for (const request of [
    ...['<get/>', requests.read('running'), requests.read('candidate')],
    ...[...datastores.map(getData), ...datastores.map(compare)],
    '<get-history xmlns="urn:lockstep:history"><with-changes>true</with-changes></get-history>',
  ]) {
    const reply = await alice.ask(request);
    assert.match(reply, /<name>open</, request);
    assert.doesNotMatch(reply, SECRETS, request);
    assert.match(await admin.ask(request), SECRETS, request);
  }
});

test('an edit of a hidden entry is refused whatever it asks', async (t) => {
  const { alice, verdict } = await setUp(t, [HIDE_VAULT], MAY_WRITE);
  for (const operation of ['create', 'delete', 'merge']) {
    const edit = requests.edit('running', host('vault', '', `${NC} nc:operation="${operation}"`));
    assert.equal(await verdict(edit), 'access-denied');
  }
  const none = '<default-operation>none</default-operation>';
  assert.equal(await verdict(editConfig(lab(host('vault')), none)), 'access-denied');
  const reply = await alice.ask(editConfig('', '<default-operation>replace</default-operation>'));
  assert.equal(verdictOf(reply), 'access-denied');
  assert.doesNotMatch(reply, SECRETS);
});

test('a whole configuration does not tell whether a guess is right', async (t) => {
  const { alice } = await setUp(t);
  const answerTo = async (guess) => {
    const hosts = host('open', `<secret>${guess}</secret>`) + host('vault');
    const reply = await alice.ask(copy(`<config>${lab(hosts)}</config>`, 'running'));
    return /<rpc-error>.*/s.exec(reply)[0];
  };
  assert.equal(await answerTo('hunter2'), await answerTo('wrong'));
});

test('the way to a node needs no right, nor does a node whose when becomes false', async (t) => {
  const medium = rule('permit', '<path>/x:lab/x:host/x:medium</path>');
  const { admin, verdict } = await setUp(t, [medium], '<read-default>deny</read-default>');
  const copper = '<medium>copper</medium>';
  await admin.ask(requests.edit('running', host('open', `${copper}<gauge>1</gauge>`)));
  const deletion = host('open', `<medium ${NC} nc:operation="delete"/>`);
  assert.equal(await verdict(requests.edit('running', deletion)), 'ok');
  assert.doesNotMatch(await admin.ask(requests.read('running')), /gauge/);
  assert.equal(await verdict(requests.edit('running', host('new', copper))), 'access-denied');
});

test('an error in the request keeps its path and message', async (t) => {
  const denied = rule('deny', '<path>/x:lab/x:host/x:reboot</path>', 'exec');
  const { admin, alice } = await setUp(t, [denied]);
  const pathOf = async (request) => /<error-path[^>]*>(.*?)</.exec(await alice.ask(request))?.[1];
  const action = `<action xmlns="urn:ietf:params:xml:ns:yang:1">${lab(host('open', '<reboot/>'))}</action>`;
  assert.equal(await pathOf(action), "/lab:lab/lab:host[lab:name='open']/lab:reboot");
  await admin.ask(editConfig(nacm([], '<read-default>deny</read-default>')));
  const kill = `<kill-session><session-id>${admin.id}</session-id></kill-session>`;
  assert.equal(await pathOf(kill), '/nc:rpc/nc:kill-session');
  const double = '<double xmlns="urn:lab"><number>256</number></double>';
  assert.equal(await pathOf(double), '/nc:rpc/lab:double/lab:number');
  assert.match(await alice.ask(double), /256/);
});

test('a netconf-config-change leaves out hidden nodes', async (t) => {
  const { admin, alice } = await setUp(t, [HIDE_VAULT]);
  await alice.ask('<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"/>');
  await admin.ask(requests.edit('running', `<motd>x</motd>${host('vault', '<port>1</port>')}`));
  const event = await alice.next();
  assert.match(event, /motd/);
  assert.doesNotMatch(event, SECRETS);
});

const contentOf = async (admin, source) =>
  /<lab .*<\/lab>/s.exec(await admin.ask(requests.read(source)))[0];

for (const [source, target] of [
  ['startup', 'running'],
  ['candidate', 'running'],
  ['startup', 'candidate'],
  ['candidate', 'startup'],
]) {
  test(`a copy from ${source} to ${target} moves no hidden node, in or out`, async (t) => {
    const blind = (path) => rule('deny', `<path>/x:lab/${path}</path>`, 'read');
    const rules = ["x:host[x:name='vault']", "x:host[x:name='bunker']", 'x:host/x:secret'].map(
      blind,
    );
    const { admin, verdict } = await setUp(t, [
      ...rules,
      rule('permit', '', 'create update delete'),
    ]);
    await admin.ask(copy('<running/>', 'startup'));
    const changes =
      host('open', '<port>1</port><secret>changed</secret>') +
      host('new', '<secret>added</secret>') +
      host('bunker') +
      host('vault', '', `${NC} nc:operation="delete"`);
    assert.equal(verdictOf(await admin.ask(requests.edit(source, changes))), 'ok');
    assert.equal(await verdict(copy(`<${source}/>`, target)), 'ok');
    const expected =
      host('new') +
      host('open', '<port>1</port><secret>hunter2</secret>') +
      host('vault', '<address>v</address>');
    assert.equal(await contentOf(admin, target), lab(expected).replaceAll('<host >', '<host>'));
  });
}

test('saving the configuration copies all of it, but not in a transaction', async (t) => {
  const { admin, verdict } = await setUp(t, [HIDE_VAULT], MAY_WRITE);
  await verdict(requests.start('startup'));
  for (const request of [
    copy('<running/>', 'startup'),
    requests.prepare(),
    requests.end('commit'),
  ]) {
    assert.equal(await verdict(request), 'ok');
  }
  assert.doesNotMatch(await contentOf(admin, 'startup'), SECRETS);
  assert.equal(await verdict(copy('<running/>', 'startup')), 'ok');
  assert.equal(await contentOf(admin, 'startup'), await contentOf(admin, 'running'));
});

const ordered = (name, attributes = '') =>
  `<rule xmlns:y="urn:ietf:params:xml:ns:yang:1" ${attributes}><name>${name}</name></rule>`;
const hideRule = (name, access) =>
  rule('deny', `<path>/x:lab/x:rule[x:name='${name}']</path>`, access);

test('a copy that would cost a hidden entry its place is refused', async (t) => {
  const { admin, verdict } = await setUp(t, [hideRule('b', 'read')], MAY_WRITE);
  await admin.ask(requests.edit('running', ordered('a') + ordered('c')));
  await admin.ask(copy('<running/>', 'startup'));
  await admin.ask(requests.edit('running', ordered('b', 'y:insert="first"')));
  assert.equal(await verdict(copy('<startup/>', 'running')), 'access-denied');
});

for (const access of ['*', 'read']) {
  test(`an insert cannot name an entry that is denied ${access}, there or not`, async (t) => {
    const rules = [hideRule('there', access), hideRule('absent', access)];
    const { admin, alice, verdict } = await setUp(t, rules, MAY_WRITE);
    await admin.ask(requests.edit('running', ordered('there') + ordered('shown')));
    const after = (anchor) =>
      requests.edit('running', ordered('new', `y:insert="after" y:key="[name='${anchor}']"`));
    const errorOf = async (anchor) => /<rpc-error>.*/s.exec(await alice.ask(after(anchor)))[0];
    assert.match(await errorOf('there'), /access-denied/);
    assert.equal(await errorOf('there'), await errorOf('absent'));
    assert.equal(await verdict(after('shown')), 'ok');
  });
}
