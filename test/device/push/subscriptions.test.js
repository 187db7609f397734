import assert from 'node:assert/strict';
import { test } from 'node:test';
import { requests } from '../../support/direct-device.js';
import { eventually } from '../../support/eventually.js';
import { nacm, rule } from '../access/suite.js';
import {
  editConfig,
  establish,
  filterAs,
  manage,
  net,
  NO_SYNC,
  node,
  ofDatastore,
  onChange,
  openNet,
  openSubscriber,
  periodic,
  SN,
  YP,
} from './support.js';

const RUNNING = ofDatastore('running');
const CHANGES = RUNNING + onChange(NO_SYNC);
const STREAM = '<stream>NETCONF</stream>';
const HOUR = 360_000;
const listed = ({ ask }) => ask(`<get><filter><subscriptions ${SN}/></filter></get>`);
const mode = (text) => `<mode>${text}</mode>`;

test('on-change starts with the contents, and then tells each commit', async (t) => {
  const { subscriber, write } = await openNet(t);
  await write(mode('a'));
  const id = await subscriber.establish(RUNNING + onChange());
  assert.deepEqual(subscriber.pending, []);
  const first = await subscriber.update();
  assert.deepEqual([first.name, first.id], ['push-update', id]);
  assert.match(first.xml, /<datastore-contents><net xmlns="urn:net"><mode>a</);
  await write(mode('b') + node('x/y'));
  await write(node('x/y', '', 'nc:operation="delete"'));
  const [second, third] = [await subscriber.update(), await subscriber.update()];
  assert.deepEqual(second.edits, ['replace /net:net/mode b', 'create /net:net/node=x%2Fy']);
  assert.deepEqual(third.edits, ['delete /net:net/node=x%2Fy']);
  assert.match(second.xml + third.xml, /<patch-id>0<.*<patch-id>1</);
});

test('each datastore tells of its own commits, and of one that is undone', async (t) => {
  const { device, admin, write } = await openNet(t);
  const [ofStartup, ofIntended] = [await openSubscriber(device), await openSubscriber(device)];
  await ofStartup.establish(ofDatastore('startup') + onChange(NO_SYNC));
  await ofIntended.establish(ofDatastore('intended') + onChange(NO_SYNC));
  await write(mode('tried'), 'candidate');
  await admin.ask('<commit><confirmed/></commit>');
  await admin.ask('<cancel-commit/>');
  await write(mode('saved'), 'startup');
  assert.deepEqual((await ofIntended.update()).edits, ['create /net:net/mode tried']);
  assert.deepEqual((await ofIntended.update()).edits, ['delete /net:net/mode']);
  assert.deepEqual((await ofStartup.update()).edits, ['create /net:net/mode saved']);
});

test('what is only prepared, or only in the candidate, is never shown', async (t) => {
  const { subscriber, admin, write } = await openNet(t);
  await write(mode('draft'), 'candidate');
  await subscriber.ask(requests.start('running'));
  await subscriber.ask(editConfig(net(mode('prepared'))));
  await subscriber.ask(requests.prepare());
  for (const datastore of ['running', 'operational']) {
    for (const trigger of [onChange(), periodic(HOUR)]) {
      await subscriber.establish(ofDatastore(datastore, '/n:net') + trigger);
      assert.match((await subscriber.update()).xml, /<datastore-contents><\/datastore-contents>/);
    }
  }
  await subscriber.ask(requests.end('abort'));
  await admin.ask('<discard-changes/>');
  await write(mode('real'));
  assert.deepEqual((await subscriber.update()).edits, ['create /net:net/mode real']);
  assert.deepEqual((await subscriber.update()).edits, ['create /net:net/mode real']);
});

test('dampening gives the latest values, and tells of changes that cancelled out', async (t) => {
  const { subscriber, write } = await openNet(t);
  await write(mode('a') + node('back'));
  const id = await subscriber.establish(
    RUNNING + onChange(`<dampening-period>${HOUR}</dampening-period>`),
  );
  await subscriber.update();
  const gone = (name) => node(name, '', 'nc:operation="delete"');
  const marks = ['<marker>1</marker>', '<marker>2</marker>'];
  for (const edit of [
    mode('b'),
    mode('a'),
    ...marks,
    node('brief'),
    gone('brief'),
    gone('back'),
    node('back'),
  ])
    await write(edit);
  await subscriber.establish(CHANGES);
  await write('<marker>3</marker>');
  assert.notEqual((await subscriber.update()).id, id);
  await subscriber.ask(manage('modify', id, RUNNING + onChange()));
  assert.deepEqual((await subscriber.update()).edits.sort(), [
    'create /net:net/marker 3',
    'create /net:net/node=back',
    'delete /net:net/node=brief',
    'replace /net:net/mode a',
  ]);
});

test('excluded kinds of change are left out', async (t) => {
  const { subscriber, write } = await openNet(t);
  await subscriber.establish(
    RUNNING + onChange(`${NO_SYNC}<excluded-change>create</excluded-change>`),
  );
  await write(mode('a'));
  await write(mode('b') + node('n'));
  assert.deepEqual((await subscriber.update()).edits, ['replace /net:net/mode b']);
});

test('an on-change update reads only the entries that changed', async (t) => {
  let reads = 0;
  const plugin = () => ({
    name: 'count',
    derive: { '/net:net/node/net-mode': () => (reads++, 'x') },
  });
  // Comparing whole datastores would run out of XPath steps.
  const limits = { xpath: { xpathSteps: 200 }, push: { statePollMs: 600_000 } };
  const { device, subscriber, write } = await openNet(t, { plugins: [plugin], limits });
  const alice = await openSubscriber(device, { user: 'alice' });
  await write(nacm([rule('deny', `<path xmlns:n="urn:net">/n:net/n:node[n:name='7']</path>`)]));
  await write(Array.from({ length: 3000 }, (_, at) => node(at, '<role>y</role>')).join(''));
  await alice.establish(
    ofDatastore('running', "//n:node[contains(n:role, 'x')]") + onChange(NO_SYNC),
  );
  await subscriber.establish(ofDatastore('operational', net('')) + onChange(NO_SYNC));
  const before = reads;
  await write(node(5, '<role>x</role>') + node(7, '<role>x</role>'));
  assert.deepEqual((await alice.update()).edits, ['create /net:net/node=5']);
  assert.equal((await subscriber.update()).edits.length, 2);
  assert.ok(before >= 3000 && reads - before < 100, `${reads - before} entries were read`);
});

test('state is followed when a plug-in announces it, and by polling otherwise', async (t) => {
  for (const statePollMs of [600_000, 10]) {
    let [alarms, announce] = [['fan']];
    const plugin = (device) => {
      announce = () => device.announce('/net:alarms');
      return {
        name: 'alarms',
        state: { '/net:alarms': () => ({ alarm: alarms.map((text) => ({ text })) }) },
      };
    };
    const { subscriber } = await openNet(t, {
      plugins: [plugin],
      limits: { push: { statePollMs } },
    });
    await subscriber.establish(ofDatastore('operational', '/n:alarms') + onChange(NO_SYNC));
    alarms = ['heat', 'fan'];
    if (statePollMs > 10) announce();
    const { edits, xml } = await subscriber.update();
    assert.deepEqual(edits, ['replace /net:alarms']);
    assert.match(xml, /heat.*fan/);
  }
});

test('a periodic subscription repeats, follows modify, and stops at delete', async (t) => {
  const { subscriber, write } = await openNet(t);
  await write(mode('a') + node('n'), 'candidate');
  const id = await subscriber.establish(ofDatastore('candidate', net('<mode/>')) + periodic(5));
  for (let round = 0; round < 3; round++)
    assert.match((await subscriber.update()).xml, /<mode>a<\/mode><\/net>/);
  assert.equal(
    await subscriber.verdict(manage('modify', id, ofDatastore('candidate', '//n:node'))),
    'ok',
  );
  subscriber.pending.length = 0;
  assert.match((await subscriber.update()).xml, /<net xmlns="urn:net"><node>/);
  assert.match(await listed(subscriber), /<state>active<.*<period>5</);
  assert.equal(await subscriber.verdict(manage('delete', id)), 'ok');
  subscriber.pending.length = 0;
  const other = await subscriber.establish(RUNNING + periodic(5));
  for (let round = 0; round < 3; round++) assert.equal((await subscriber.update()).id, other);
});

test('with an anchor time, the first update waits for its turn', async (t) => {
  const { subscriber } = await openNet(t);
  const anchor = Date.now() + 300;
  await subscriber.establish(
    RUNNING +
      periodic(HOUR, `<anchor-time>${new Date(anchor - HOUR * 10).toISOString()}</anchor-time>`),
  );
  const [, time] = /<eventTime>(.*?)</.exec((await subscriber.update()).xml);
  assert.ok(Date.parse(time) >= anchor - 20);
});

test('resync sends the contents again, and so does a new filter', async (t) => {
  const { subscriber, write } = await openNet(t);
  await write(mode('a') + node('n'));
  const id = await subscriber.establish(ofDatastore('running', '//n:mode') + onChange());
  await subscriber.update();
  assert.equal(await subscriber.verdict(manage('resync', id)), 'ok');
  assert.match((await subscriber.update()).xml, /<push-update.*<mode>a</);
  await subscriber.ask(manage('modify', id, ofDatastore('running', '//n:node')));
  assert.match((await subscriber.update()).xml, /<push-update.*"urn:net"><node>/);
});

test('only its session manages a subscription, and the administrator may kill it', async (t) => {
  const { device, admin } = await openNet(t);
  const alice = await openSubscriber(device, { user: 'alice' });
  const [id, kept] = [await alice.establish(CHANGES), await alice.establish(STREAM)];
  assert.equal(await admin.verdict(manage('delete', id)), 'no-such-subscription');
  assert.equal(
    await admin.verdict(manage('modify', id, RUNNING + onChange())),
    'no-such-subscription',
  );
  assert.equal(await admin.verdict(manage('resync', id)), 'no-such-subscription-resync');
  assert.equal(await alice.verdict(manage('kill', id)), 'access-denied');
  assert.equal(await admin.verdict(manage('kill', id)), 'ok');
  assert.match(
    (await alice.update()).xml,
    new RegExp(`<subscription-terminated.*${id}.*no-such-subscription`),
  );
  assert.equal(await admin.verdict(manage('kill', id)), 'no-such-subscription');
  assert.match(await listed(admin), new RegExp(kept));
  await alice.ask('<close-session/>');
  assert.doesNotMatch(await listed(admin), /<id>/);
});

test('a request that cannot be served is refused with its reason', async (t) => {
  const { subscriber, admin } = await openNet(t, {
    limits: { push: { maxPerSession: 1, maxPerDevice: 1 } },
  });
  for (const [terms, verdict] of [
    ['', 'missing-element'],
    [RUNNING, 'missing-element'],
    ['<stream>other</stream>', 'invalid-value'],
    [STREAM + onChange(), 'invalid-value'],
    [`${STREAM}<replay-start-time>2999-01-01T00:00:00Z</replay-start-time>`, 'invalid-value'],
    [`${CHANGES}<stop-time>2001-01-01T00:00:00Z</stop-time>`, 'invalid-value'],
    [ofDatastore('dynamic') + onChange(), 'datastore-not-subscribable'],
    [ofDatastore('candidate') + onChange(), 'on-change-unsupported'],
    [ofDatastore('running', '1 + 1') + onChange(), 'filter-unsupported'],
    [ofDatastore('running', '/n:net[') + onChange(), 'filter-unsupported'],
    [`${CHANGES}<selection-filter-ref ${YP}>none</selection-filter-ref>`, 'filter-unsupported'],
    [RUNNING + periodic(0), 'period-unsupported'],
  ]) {
    assert.equal(await subscriber.verdict(establish(terms)), verdict, terms);
  }
  assert.match(
    await subscriber.ask(establish(RUNNING + periodic(1))),
    /-error-info[^>]*><period-hint>5</,
  );
  const id = await subscriber.establish(RUNNING + periodic(HOUR));
  assert.equal(await subscriber.verdict(manage('resync', id)), 'on-change-sync-unsupported');
  assert.equal(
    await subscriber.verdict(manage('modify', id, RUNNING + onChange())),
    'invalid-value',
  );
  assert.equal(
    await subscriber.verdict(manage('modify', id, ofDatastore('startup'))),
    'invalid-value',
  );
  for (const session of [subscriber, admin])
    assert.equal(await session.verdict(establish(STREAM)), 'insufficient-resources');
  const configured = `<subscriptions ${SN}><subscription><id>1</id>${STREAM}<receivers><receiver><name>r</name></receiver></receivers></subscription></subscriptions>`;
  assert.equal(await admin.verdict(editConfig(configured)), 'operation-not-supported');
});

test('the two kinds of subscription do not share a session (RFC 8640 3)', async (t) => {
  const { subscriber, admin } = await openNet(t);
  const create = '<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"/>';
  await subscriber.establish(STREAM);
  assert.equal(await subscriber.verdict(create), 'operation-not-supported');
  await admin.ask(create);
  assert.equal(await admin.verdict(establish(STREAM)), 'operation-not-supported');
});

test('a subscription to the stream replays, filters, and ends at its stop time', async (t) => {
  const { subscriber, write } = await openNet(t);
  await write(mode('a'));
  const from = '<replay-start-time>2001-01-01T00:00:00Z</replay-start-time>';
  const subtree =
    '<netconf-config-change xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-notifications"/>';
  for (const filter of [subtree, '//datastore = "running"']) {
    const reply = await subscriber.ask(establish(filterAs(filter, 'stream-') + STREAM + from));
    assert.match(reply, /<replay-start-time-revision/);
    assert.equal((await subscriber.update()).name, 'netconf-config-change');
    assert.equal((await subscriber.update()).name, 'replay-completed');
  }
  await write(node('n'));
  for (let count = 0; count < 2; count++) assert.match((await subscriber.update()).xml, /node\[/);
  assert.match(await listed(subscriber), /<sent-event-records>2<.*<excluded-event-records>2</);
  const id = await subscriber.establish(
    `${STREAM}${from}<stop-time>2002-01-01T00:00:00Z</stop-time>`,
  );
  assert.equal((await subscriber.update()).name, 'replay-completed');
  await eventually(async () => !(await listed(subscriber)).includes(id));
});

test('a named filter is followed when it changes or goes', async (t) => {
  const { subscriber, write } = await openNet(t);
  const named = (filter, how = '') =>
    `<filters ${SN}><selection-filter ${YP} ${how}><filter-id>f</filter-id>${filterAs(filter, 'datastore-')}</selection-filter></filters>`;
  await write(named('//n:mode') + net(mode('a') + node('n')));
  await subscriber.establish(`${CHANGES}<selection-filter-ref ${YP}>f</selection-filter-ref>`);
  await write(named(net('<node/>')));
  assert.match((await subscriber.update()).xml, /<subscription-modified.*>f</);
  assert.deepEqual((await subscriber.update()).edits, [
    'delete /net:net/mode',
    'create /net:net/node=n',
  ]);
  await write(named('', 'nc:operation="delete"'));
  assert.match((await subscriber.update()).xml, /<subscription-terminated.*filter-unavailable/);
});

for (const [limit, push] of [
  ['its backlog', { maxBacklog: 3 }],
  ['the time', { slowReaderMs: 0 }],
]) {
  test(`a slow reader is suspended by ${limit}, stalls nobody, and catches up`, async (t) => {
    const { device, subscriber, admin, write } = await openNet(t, { limits: { push } });
    const brisk = await openSubscriber(device);
    await subscriber.establish(CHANGES);
    await brisk.establish(CHANGES);
    const resume = subscriber.pauseReading();
    for (let count = 0; count < 10; count++) {
      await write(mode(count));
      assert.match((await brisk.update()).edits[0], new RegExp(`mode ${count}$`));
    }
    assert.match(await listed(admin), /<state>suspended<.*<state>active</);
    resume();
    assert.deepEqual((await subscriber.update()).edits, ['create /net:net/mode 0']);
    assert.match((await subscriber.update()).xml, /<subscription-suspended.*unsupportable-volume/);
    assert.equal((await subscriber.update()).name, 'subscription-resumed');
    assert.deepEqual((await subscriber.update()).edits, ['replace /net:net/mode 9']);
  });
}

test('a subscription whose updates keep failing is suspended, and then terminated', async (t) => {
  const limits = { xpath: { xpathSteps: 200 }, push: { statePollMs: 1 } };
  const { subscriber, write } = await openNet(t, { limits });
  await write(Array.from({ length: 100 }, (_, at) => node(at)).join(''));
  await subscriber.establish(
    ofDatastore('running', '//n:node[count(//n:node[count(//n:node) > 1]) = 1]') + onChange(),
  );
  assert.match((await subscriber.update()).xml, /<subscription-suspended.*insufficient-resources/);
  let last;
  do last = await subscriber.update();
  while (last.name !== 'subscription-terminated');
  assert.match(last.xml, /suspension-timeout/);
});

test('hiding :notification takes subscriptions away', async (t) => {
  const { subscriber } = await openNet(t, { hideCapabilities: ['notification'] });
  assert.equal(await subscriber.verdict(establish(CHANGES)), 'operation-not-supported');
  assert.match(await subscriber.ask('<get/>'), /<import-only-module><name>ietf-yang-push</);
});
