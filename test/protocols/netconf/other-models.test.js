// What the server advertises and does when the user's modules touch the protocol's own.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { loadModels } from '../../../dist/index.js';
import { openDevice, openSession, verdictOf } from '../../support/direct-device.js';
import { needs, repoPath, sharedPath } from '../../support/needs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

async function deviceWith(t, models, options = {}) {
  const schema = await loadModels({ mpls: false, ...models });
  const device = await openDevice({ schema, ...options });
  t.after(() => device.close());
  return device;
}

const sessionWith = async (...given) => openSession(await deviceWith(...given));
const modules = (files) => ({ yang: [temporaryFolder(files)] });
const capabilitiesOf = ({ serverHello }) =>
  serverHello.match(/(?<=<capability>)(urn:ietf:params:netconf|urn:lockstep|http):[^?<]*/g);
const getData = (datastore, rest = '') =>
  `<get-data xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda" xmlns:ds="urn:ietf:params:xml:ns:yang:ietf-datastores"><datastore>ds:${datastore}</datastore>${rest}</get-data>`;

test(
  'the published modules change no capability, and bring back no hidden partial lock',
  needs('shared'),
  async (t) => {
    const yang = ['ietf', 'tailf'].map((folder) => sharedPath('yang', folder));
    const [own, published] = [await sessionWith(t, {}), await sessionWith(t, { yang })];
    assert.deepEqual(capabilitiesOf(published), capabilitiesOf(own));
    const without = await sessionWith(t, { yang }, { hideCapabilities: ['partial-lock'] });
    assert.doesNotMatch(without.serverHello, /partial-lock/);
    assert.match(
      await without.ask('<get/>'),
      /<import-only-module><name>ietf-netconf-partial-lock</,
    );
  },
);

test('a YANG library without /yang-library is advertised as version 1.0 alone', async (t) => {
  const shipped = readFileSync(repoPath('yang', 'protocol', 'ietf-yang-library.yang'), 'utf8');
  const older = shipped.replace(/\byang-library(?= \{\s+config|\/)/g, 'other');
  const session = await sessionWith(t, modules({ 'ietf-yang-library.yang': older }));
  assert.deepEqual(session.serverHello.match(/yang-library:1\.\d/g), ['yang-library:1.0']);
  assert.match(await session.ask('<get/>'), /<modules-state/);
});

test('a capability goes with the feature that it needs', async (t) => {
  const features = { 'ietf-netconf-private-candidate': [], 'ietf-netconf-nmda': [] };
  const { serverHello } = await sessionWith(t, { features });
  assert.doesNotMatch(serverHello, /private-candidate|with-operational-defaults/);
});

test('hidden capabilities change the content-id, and are invalid values of get-data', async (t) => {
  const whole = await sessionWith(t, {});
  const reduced = await sessionWith(t, {}, { hideCapabilities: ['candidate', 'with-defaults'] });
  const [one, other] = [whole, reduced].map((it) => /content-id=(.*?)</.exec(it.serverHello)[1]);
  assert.notEqual(one, other);
  assert.ok((await reduced.ask('<get/>')).includes(`<content-id>${other}<`));
  for (const request of [
    getData('candidate'),
    getData('running', '<with-defaults>trim</with-defaults>'),
  ]) {
    assert.equal(verdictOf(await whole.ask(request)), 'ok');
    assert.equal(verdictOf(await reduced.ask(request)), 'invalid-value');
  }
});

test('a parameter that a module adds to a built-in operation is refused, not ignored', async (t) => {
  const later = `module later { namespace urn:later; prefix l; import ietf-netconf { prefix nc; }
    augment /nc:commit/nc:input { leaf at { type string; } } }`;
  const { ask } = await sessionWith(t, modules({ 'later.yang': later }));
  const reply = await ask('<commit><at xmlns="urn:later">noon</at></commit>');
  assert.equal(verdictOf(reply), 'operation-not-supported');
  assert.equal(verdictOf(await ask('<commit/>')), 'ok');
});

test('a case that another displaces needs no right to delete it', async (t) => {
  const link = `module link { namespace urn:link; prefix l; container link {
    choice address { container fixed { leaf ip { type string; } } leaf dhcp { type empty; } } } }`;
  const device = await deviceWith(t, modules({ 'link.yang': link }));
  const [admin, alice] = [await openSession(device), await openSession(device, { user: 'alice' })];
  const write = (content) =>
    `<edit-config><target><running/></target><config>${content}</config></edit-config>`;
  const edit = (content) => write(`<link xmlns="urn:link">${content}</link>`);
  await admin.ask(edit('<fixed><ip>a</ip></fixed>'));
  await admin.ask(
    write(`<nacm xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-acm">
      <groups><group><name>g</name><user-name>alice</user-name></group></groups>
      <rule-list><name>g</name><group>g</group><rule><name>r</name>
        <path xmlns:l="urn:link">/l:link/l:dhcp</path><action>permit</action>
      </rule></rule-list></nacm>`),
  );
  assert.equal(verdictOf(await alice.ask(edit('<fixed operation="delete"/>'))), 'access-denied');
  assert.equal(verdictOf(await alice.ask(edit('<dhcp/>'))), 'ok');
  assert.equal(verdictOf(await alice.ask(edit('<fixed><ip>b</ip></fixed>'))), 'access-denied');
});
