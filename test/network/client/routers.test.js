// Replies of the shapes that public captures of real routers have.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connect } from '../../../dist/network/client/connect.js';
import { lockstep } from '../../support/server.js';
import { sshServer } from '../../support/ssh-server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { BASE, reply, scriptedServer } from './scripted-server.js';

const XNM = 'xmlns="http://xml.juniper.net/xnm/1.1/xnm"';
const complaint = (severity, message) =>
  `<rpc-error><error-severity>${severity}</error-severity><error-message>\n${message}\n</error-message></rpc-error>`;
const [ERROR, WARNING] = [complaint('error', 'no such unit'), complaint('warning', 'ignored')];

/** A server that gives every request the same answer, which may be any bytes. */
function answering(t, content) {
  return scriptedServer(t, async (channel) => {
    for (let next; (next = await channel.request());) {
      const [before, after] = reply(next[0], '|').split('|');
      const isGoodbye = next[1].includes('close-session');
      const parts = [before, isGoodbye ? '<ok/>' : content, after].map((it) => Buffer.from(it));
      await channel.send([Buffer.concat(parts)]);
    }
  });
}

async function clientOf(t, content) {
  const warnings = [];
  const server = await answering(t, content);
  const client = await connect({ ...server, onWarning: (it) => warnings.push(it) });
  return Object.assign(client, { warnings });
}

const REFUSALS = {
  "in the maker's namespace": `<commit-results xmlns="urn:maker">${ERROR}</commit-results>`,
  'in no namespace': `<commit-results xmlns=""><re>${ERROR}</re></commit-results>`,
  'beside an ok': `<results xmlns="urn:maker">${WARNING}${ERROR}<ok/></results>`,
  "in Junos's own form": `<commit-results><error ${XNM}><message>no such unit</message></error></commit-results>`,
  'with no namespace and no fields': '<error xmlns="">no such unit</error>',
  'with a prefix that is not declared': ERROR.replace(/<(\/?)/g, '<$1nc:'),
  'in an element that is left open': `<commit-results><routing-engine>${ERROR}</commit-results>`,
};

for (const [where, content] of Object.entries(REFUSALS)) {
  test(`an error ${where} is a refusal, of any operation`, async (t) => {
    const client = await clientOf(t, content);
    for (const request of ['<commit/>', '<commit-configuration/>', ['<commit>', '</commit>']]) {
      await assert.rejects(client.rpc(request), { name: 'RpcError', message: /no such unit/ });
    }
  });
}

test('sessions whose hellos differ only in the id each have their own', async (t) => {
  const hellos = [
    ['urn:a', 1],
    ['urn:a', 2],
    ['urn:b', 2],
  ];
  for (const [uri, id] of hellos) {
    const list = ['urn:ietf:params:netconf:base:1.0', uri];
    const capabilities = list.map((it) => `<capability>${it}</capability>`).join('');
    const hello = `<hello xmlns="${BASE}"><capabilities>${capabilities}</capabilities><session-id>${id}</session-id></hello>`;
    const client = await connect(
      await sshServer(t, { onSession: (channel) => channel.send(hello) }),
    );
    client.destroy();
    assert.deepEqual([client.sessionId, client.capabilities], [id, list]);
    client.capabilities.pop();
  }
});

test('a reply that does not say yes is no success', async (t) => {
  for (const content of [
    '',
    '<output>failed</output>',
    `${WARNING}<abort/>`,
    '<data><ok/></data>',
  ]) {
    const client = await clientOf(t, content);
    await assert.rejects(client.commit(), { reason: 'protocol', message: /neither <ok\/> nor/ });
  }
  const { reason } = await (
    await clientOf(t, '')
  )
    .getConfig()
    .then(({ data }) => data)
    .catch((it) => it);
  assert.equal(reason, 'protocol');
});

test('each way to say yes is understood, and its warnings are passed on', async (t) => {
  for (const content of [
    `${WARNING}<ok/>`,
    WARNING,
    `<load-configuration-results xmlns="">${WARNING}<ok/></load-configuration-results>`,
    `<commit-results><routing-engine>${WARNING}<commit-success/></routing-engine></commit-results>`,
    `<commit-results><routing-engine>${WARNING}<ok/></commit-results>`,
    `<warning ${XNM}><message>ignored</message></warning><ok/>`,
  ]) {
    const client = await clientOf(t, content);
    await client.commit();
    assert.match(client.warnings.join('|'), /^(operation-failed: )?ignored$/, content);
  }
});

const BAD_DATA = Buffer.concat(
  ['<data><a xmlns="urn:m">é\x03', [0xe9], '&#27;<![CDATA[&#1;]]></a></data>'].map((it) =>
    Buffer.from(it),
  ),
);

test('a bad character is replaced and reported, and is not written back', async (t) => {
  const client = await clientOf(t, BAD_DATA);
  const [{ text }] = (await client.getConfig()).data;
  assert.equal(text, 'é\ufffd\ufffd\ufffd&#1;');
  assert.match(client.warnings[0], /3 characters that XML does not allow/);
  await assert.rejects(client.editConfig('<a xmlns="urn:m">\ufffd</a>'), /holds U\+FFFD/);
});

test('get prints the data alone, and the warnings on standard error', async (t) => {
  const { port, user, password } = await answering(
    t,
    Buffer.concat([Buffer.from(WARNING), BAD_DATA]),
  );
  const trust = ['--known-hosts', `${temporaryFolder()}/hosts`, '--accept-new-host-keys'];
  const { status, stdout, stderr } = await lockstep(
    ['get', '--port', port, '--user', user, ...trust],
    { env: { LOCKSTEP_PASSWORD: password } },
  );
  assert.equal(status, 0);
  assert.match(stdout, /^<data[^>]*>\n.*é\ufffd.*\n<\/data>\n$/);
  assert.match(stderr, /^warning: a reply had 3 characters.*\nwarning: ignored\n$/);
});

const greeting = (t, text) =>
  sshServer(t, {
    async onSession(channel) {
      await channel.send(text);
      await channel.receive();
      while (await channel.receive()) await channel.send(`\0\n${reply(1)}\0`);
    },
  });

test('a hello may follow a banner, and spell its capabilities the old way', async (t) => {
  const list = [BASE, 'urn:ietf:params:xml:ns:netconf:capability:candidate:1.0']
    .map((uri) => `<capability>${uri}</capability>`)
    .join('');
  const hello = `<hello><capabilities>${list}</capabilities><session-id>1</session-id></hello>`;
  const preamble = 'Welcome\n<!-- user a -- class b -->\n<?xml version="1.0"?>';
  const client = await connect(await greeting(t, preamble + hello));
  assert.ok(client.capability('urn:ietf:params:netconf:capability:candidate:1.0'));
  await client.lock();
});

test('an error in place of the hello is told in its own words', async (t) => {
  const server = await greeting(t, `<rpc-reply>${ERROR}</rpc-reply></hello>`);
  await assert.rejects(connect(server), /refused the session: no such unit/);
});
