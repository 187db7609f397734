// Nodes that go because their `when` has become false (RFC 7950 8.2), and state that is not stored.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadModels } from '../../../dist/index.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const MODULE = `module lab {
  yang-version 1.1; namespace "urn:lab"; prefix l;
  container lab {
    leaf mode { type string; }
    leaf size { type uint8; }
    leaf speed { when "../mode = 'fast'"; type uint8; }
    container boost { when "../speed"; leaf level { type uint8; } }
    leaf both { when "../mode = 'fast' and ../size = 1"; type empty; }
    list port {
      key name;
      leaf name { type string; }
      leaf kind { type string; }
      leaf mtu { type uint16; default 1500; }
      leaf status { config false; type string; default up; }
    }
    list link {
      key port;
      leaf port { type string; }
      leaf wave { when "/lab/port[name = current()/../port]/kind = 'optical'"; type uint16; }
    }
  }
}`;
const ONLY_MODE = `<edit-config><target><running/></target><config>
  <nacm xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-acm">
    <groups><group><name>g</name><user-name>ann</user-name></group></groups>
    <rule-list><name>g</name><group>g</group>
      <rule><name>r</name><path xmlns:l="urn:lab">/l:lab/l:mode</path><action>permit</action></rule>
    </rule-list>
  </nacm></config></edit-config>`;
const FAST = '<mode>fast</mode><speed>9</speed><boost><level>1</level></boost>';
const SLOW = '<mode>slow</mode>';
const { edit, read, start, prepare, end } = requests;
const schema = await loadModels({ mpls: false, yang: [temporaryFolder({ 'lab.yang': MODULE })] });

async function sessionsOf(t, ...users) {
  const device = await openDevice({ schema });
  t.after(() => device.close());
  return Promise.all(users.map((user) => openSession(device, { user })));
}

async function succeed(session, ...all) {
  for (const request of all) assert.equal(verdictOf(await session.ask(request)), 'ok', request);
}

const labIn = async (session, request) =>
  /<lab xmlns="urn:lab">(.*)<\/lab>/.exec(await session.ask(request))?.[1];
const inTransaction = (target, request) => [start(target), request, prepare(), end('commit')];

const WAYS = {
  'an edit of the candidate': [edit('candidate', SLOW)],
  'a transaction on the candidate': inTransaction('candidate', edit('candidate', SLOW)),
};

for (const [way, steps] of Object.entries(WAYS)) {
  test(`${way} deletes what an earlier edit wrote and it rules out`, async (t) => {
    const [admin] = await sessionsOf(t, 'admin');
    await succeed(admin, edit('candidate', FAST), ...steps);
    assert.equal(await labIn(admin, read('candidate')), SLOW);
    await succeed(admin, '<commit/>');
    assert.equal(await labIn(admin, read('running')), SLOW);
  });

  test(`what ${way} rules out needs no right at commit`, async (t) => {
    const [admin, ann] = await sessionsOf(t, 'admin', 'ann');
    await succeed(admin, ONLY_MODE, edit('running', FAST));
    const byHand = edit('candidate', '<speed operation="delete"/>');
    assert.equal(verdictOf(await ann.ask(byHand)), 'access-denied');
    await succeed(ann, ...steps, '<commit/>');
    assert.equal(await labIn(admin, read('running')), SLOW);
  });
}

test('test-only agrees with the edit of the candidate', async (t) => {
  const [admin] = await sessionsOf(t, 'admin');
  const trial = edit('candidate', SLOW).replace(
    '<config>',
    '<test-option>test-only</test-option>$&',
  );
  await succeed(admin, edit('candidate', FAST), trial);
  assert.equal(await labIn(admin, read('candidate')), FAST);
});

test('a node written before its when is true waits in the candidate', async (t) => {
  const [admin] = await sessionsOf(t, 'admin');
  await succeed(admin, edit('candidate', '<both/>'), edit('candidate', '<mode>fast</mode>'));
  assert.equal(verdictOf(await admin.ask('<commit/>')), 'unknown-element');
  await succeed(admin, edit('candidate', '<size>1</size>'), '<commit/>');
  assert.match(await labIn(admin, read('running')), /<both\/>/);
});

test('a when that looks up another row follows edits of both datastores', async (t) => {
  const [admin] = await sessionsOf(t, 'admin');
  const port = (name, kind) => `<port><name>${name}</name><kind>${kind}</kind></port>`;
  const link = (name) => `${port(name, 'optical')}<link><port>${name}</port><wave>1</wave></link>`;
  await succeed(admin, edit('candidate', link('a')), '<commit/>', edit('running', link('b')));
  await succeed(admin, edit('candidate', link('c') + link('d')));
  for (const [index, name] of ['a', 'b', 'c'].entries()) {
    await succeed(admin, edit('candidate', port(name, 'copper')));
    assert.equal((await labIn(admin, read('candidate'))).match(/<wave>/g).length, 3 - index);
  }
  await succeed(admin, '<commit/>');
});

test('get reports the defaults of state, and not those of configuration (RFC 6243 2.3.1)', async (t) => {
  const [admin] = await sessionsOf(t, 'admin');
  await succeed(admin, edit('running', '<port><name>a</name></port>'));
  const byStatus = '<filter><lab xmlns="urn:lab"><port><status>up</status></port></lab></filter>';
  for (const request of ['<get/>', `<get>${byStatus}</get>`])
    assert.equal(await labIn(admin, request), '<port><name>a</name><status>up</status></port>');
  assert.equal(await labIn(admin, read('running')), '<port><name>a</name></port>');
});
