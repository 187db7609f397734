import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { withRawBytes } from '../../../../dist/protocols/netconf/personality/raw-bytes.js';
import { readSettings } from '../../../../dist/server/read-settings.js';
import { LAB, lab } from '../../../support/lab.js';
import { repoPath } from '../../../support/needs.js';
import { hello, rpc } from '../../../robustness/support.js';
import { ask, logIn, subsystem } from '../../transport/ssh-client.js';
import { startDevice } from '../../../support/server.js';
import { temporaryFolder } from '../../../support/temporary-folder.js';

async function clientOf(t, device) {
  const client = await device.connect();
  t.after(() => client.close().catch(() => undefined));
  return client;
}

const inFile = (text) => join(temporaryFolder({ 'own.yaml': text }), 'own.yaml');
const CANDIDATE = { target: 'candidate' };

test('every shipped personality loads, each on its own device of a fleet', async (t) => {
  const names = readdirSync(repoPath('personalities')).map((file) => file.replace('.yaml', ''));
  const devices = [...names.map((name) => ({ name, personality: name })), { name: 'plain' }];
  const server = await startDevice(t, { ...LAB, devices });
  for (const device of server.devices) {
    const client = await clientOf(t, device);
    const { text } = await client.get({
      filter:
        '<netconf-state xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"><capabilities/></netconf-state>',
    });
    assert.equal(text.includes('urn:lockstep:'), device.name === 'plain', device.name);
  }
});

test('older Junos has comments before a hello without the standard URIs', async (t) => {
  const server = await startDevice(t, { ...LAB, personality: 'junos-legacy' });
  const connection = await logIn(server);
  t.after(() => connection.end());
  const channel = await subsystem(connection);
  const greeting = await ask(
    channel,
    hello('1.0').replace('params:netconf:base', 'params:xml:ns:netconf:base'),
  );
  assert.match(greeting, /^<!-- .* -->\n<!-- user admin, .* -->\n<hello/);
  assert.doesNotMatch(greeting, /params:netconf:(base|capability:(candidate|confirmed))/);
  assert.match(
    await ask(channel, rpc('<ping/>')),
    /<ping-results xmlns="http:..xml.juniper.net[^"]*"><rpc-error>/,
  );
});

test('IOS XR sends control codes and bad UTF-8 in place of their stand-ins', async (t) => {
  const client = await clientOf(t, await startDevice(t, { ...LAB, personality: 'iosxr' }));
  await client.editConfig(lab('<motd>␃é␃</motd>'), CANDIDATE);
  const { text } = await client.getConfig({ source: 'candidate' });
  assert.ok(text.includes('<motd>\x03é\x03<'));
});

test('a stand-in is replaced wherever the pieces of a reply are cut', () => {
  const bytes = Buffer.from('a␃é\ufffd');
  for (let cut = 0; cut <= bytes.length; cut++) {
    const pieces = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const sent = Buffer.concat([...withRawBytes(pieces, { '␃': '03', '\ufffd': 'ff' })]);
    assert.equal(sent.toString('hex'), '6103c3a9ff');
  }
});

test('on an NCS 2000, a read between a confirmed commit and its confirmation undoes it', async (t) => {
  const client = await clientOf(t, await startDevice(t, { ...LAB, personality: 'ncs2000' }));
  await client.editConfig(lab('<motd>kept</motd>'), CANDIDATE);
  await client.commit({ confirmed: true });
  await client.commit();
  await client.editConfig(lab('<motd>lost</motd>'), CANDIDATE);
  await client.commit({ confirmed: true, persist: 'p' });
  assert.match((await client.getConfig()).text, /<motd>kept</);
  await assert.rejects(client.commit({ persistId: 'p' }), { tag: 'invalid-value' });
});

test("a user's personality extends a shipped one, with paths from its own folder", async (t) => {
  const folder = temporaryFolder({
    'settings.yaml': 'personality: own/mine.yaml',
    'own/mine.yaml':
      'extends: sros\nhello: { hide: [startup] }\nreplies: [{ rpc: uptime, replyFile: up.xml }]',
    'own/up.xml':
      '\ufeff<?xml version="1.0"?>\r\n<rpc-reply xmlns:j="urn:j"><up j:seconds="5">5s</up></rpc-reply>\r\n]]>]]>',
  });
  const settings = await readSettings(join(folder, 'settings.yaml'));
  const client = await clientOf(t, await startDevice(t, { ...LAB, ...settings }));
  assert.match((await client.rpc('<uptime/>')).text, /<up [^>]*j:seconds="5">5s</);
  await assert.rejects(client.getConfig({ source: 'startup' }), { tag: 'operation-not-supported' });
  await client.lock('candidate');
  await assert.rejects(client.lock('running'), /MGMT_CORE/);
});

test('a mistake in a personality is named with its place', async (t) => {
  for (const [personality, message] of [
    ['juno', /no personality "juno".*junos/],
    [inFile('singleLok: true'), /own.yaml:1: unknown key "singleLok"/],
    [inFile('hello:\n  hide: [candidat]'), /own.yaml:2: .*candidate/],
    [inFile('replies: [{ rpc: a, reply: " " }]'), /scripted for "a" is empty/],
    [inFile('extends: own.yaml'), /own.yaml: extends itself/],
    [inFile('rawBytes: { "<": "03" }'), /own.yaml:1: .*outside ASCII/],
    [inFile('replies: [{ rpc: a, reply: <b> }]'), /scripted for "a" is not well-formed/],
  ]) {
    await assert.rejects(startDevice(t, { ...LAB, personality }), { name: 'InputError', message });
  }
});

test('the settings and a personality describe scripted replies alike', () => {
  const schema = (name) => JSON.parse(readFileSync(repoPath('schemas', `${name}.schema.json`)));
  assert.deepEqual(
    schema('personality').properties.replies,
    schema('settings').definitions.replies,
  );
});
