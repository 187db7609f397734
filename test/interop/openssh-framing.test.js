// What real clients send around their requests, through `ssh -s netconf`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { needs, sharedPath } from '../support/needs.js';
import { BASE, chunked, END, exchange, hello, pipeThroughSsh, rpc } from '../support/openssh.js';
import { startDevice } from '../support/server.js';
import { LAB } from '../support/lab.js';

const SSH = needs('ssh', 'sshpass');
const READ = rpc('<get-config><source><running/></source></get-config>');
const EMPTY = /<data><\/data>/;
const transaction = (name, content = '') =>
  rpc(
    `<${name}-transaction xmlns="http://tail-f.com/ns/netconf/transactions/1.0">${content}</${name}-transaction>`,
  );

for (const version of ['1.0', '1.1']) {
  test(`the main job, piped in base ${version}`, needs('ssh', 'sshpass', 'shared'), async (t) => {
    const server = await startDevice(t);
    const lsp = readFileSync(sharedPath('cases', 'lsp.xml'), 'utf8');
    const steps = [
      transaction('start', '<target><running/></target>'),
      rpc(`<edit-config><target><running/></target>${lsp}</edit-config>`),
      transaction('prepare'),
    ];
    const unfinished = await exchange(server, steps, version);
    assert.equal(unfinished.filter((reply) => reply.includes('<ok/>')).length, 3);
    assert.match((await exchange(server, [READ], version))[0], EMPTY);
    const replies = await exchange(server, [...steps, transaction('commit'), READ], version);
    assert.match(replies[4], /<mplsTunnelDescr>Zürich → Genève &amp; back</);
  });

  test(
    `a request that is not well-formed leaves a base ${version} session usable`,
    SSH,
    async (t) => {
      const [refusal, reply] = await exchange(
        await startDevice(t, LAB),
        [rpc('<get>'), READ],
        version,
      );
      assert.match(
        refusal,
        version === '1.1' ? /<error-tag>malformed-message</ : /<error-tag>operation-failed</,
      );
      assert.match(reply, EMPTY);
    },
  );
}

test('a chunk may end inside a character', SSH, async (t) => {
  const config = '<config><lab xmlns="urn:lab"><motd>ñ€😀</motd></lab></config>';
  const edit = Buffer.from(rpc(`<edit-config><target><running/></target>${config}</edit-config>`));
  const cut = edit.indexOf('😀') + 2;
  const pieces = [
    hello('1.1') + END,
    chunked(edit.subarray(0, cut), edit.subarray(cut)),
    chunked(READ),
  ];
  assert.match((await pipeThroughSsh(await startDevice(t, LAB), pieces))[1], /<motd>ñ€😀</);
});

const indented = hello('1.0').replace(/urn:ietf:params:netconf:base:1.0/, '\n    $&\n  ');
const ANSWERED = {
  'one byte at a time': [...(hello('1.0') + END + READ + END)],
  'space and a declaration before a message': [
    `${indented}${END}\n  <?xml version='1.0' encoding='utf-8'?>\n${READ}\n${END}\n`,
  ],
  'a hello in chunked framing': [chunked(hello('1.1')), chunked(READ)],
};

for (const [name, pieces] of Object.entries(ANSWERED)) {
  test(`answered: ${name}`, SSH, async (t) => {
    const replies = await pipeThroughSsh(await startDevice(t, LAB), pieces);
    assert.equal(replies.length, 1);
    assert.match(replies[0], EMPTY);
  });
}

const greeted = (bytes) => [hello('1.1') + END + bytes, chunked(READ)];
const CLOSED = {
  'a request before the hello': [[READ + END + READ + END], /must be <hello>/],
  'a hello with a session-id': [
    [hello('1.0', '<session-id>4</session-id>') + END + READ + END],
    /session-id/,
  ],
  'no common base version': [[hello('9.9') + END + READ + END], /no base version in common/],
  'a chunk size of 0': [greeted('\n#0\n\n##\n'), /chunk/],
  'a chunk size with a leading zero': [greeted('\n#01\nx\n##\n'), /chunk/],
  'a chunk size that is no number': [greeted('\n#x\nx\n##\n'), /chunk/],
};

for (const [name, [pieces, reason]] of Object.entries(CLOSED)) {
  test(`closed, with the reason in the log: ${name}`, SSH, async (t) => {
    const server = await startDevice(t, LAB);
    assert.deepEqual(await pipeThroughSsh(server, pieces), []);
    assert.match(server.logged.find(({ level }) => level === 'warn').message, reason);
  });
}

test('a request needs a message-id, and gets all its attributes back', SSH, async (t) => {
  const attributes = `xmlns:u="urn:u" u:tag="a&amp;b" message-id="007"`;
  const [refusal, reply] = await exchange(await startDevice(t, LAB), [
    `<rpc xmlns="${BASE}"><get/></rpc>`,
    `<x:rpc xmlns:x="${BASE}" ${attributes}><x:discard-changes/></x:rpc>`,
  ]);
  assert.match(refusal, /missing-attribute.*<bad-attribute>message-id</);
  assert.equal(
    reply,
    `<rpc-reply xmlns:x="${BASE}" xmlns="${BASE}" ${attributes}><ok/></rpc-reply>`,
  );
});
