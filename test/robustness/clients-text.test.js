// What a client sends is shown to operators, in the log and by the commands.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lockstep, PASSWORD } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { closing, logIn, subsystem } from '../protocols/transport/ssh-client.js';
import { box, hello, rawSession, serveShelf, shelf, verdictOf } from './support.js';

const CONTROL_CODE = /[^\P{Cc}\n]|\u202e/u;
/** XML cannot carry ESC, but it can carry CSI, a carriage return and a change of direction. */
const IN_XML = 'x&#10;forged&#13;&#x9b;2J&#x202e;y';
const IN_SSH = 'x\nforged\r\x1b[2J\u202ey';

async function misbehave(server) {
  await assert.rejects(logIn({ ...server, user: IN_SSH, password: 'a guess' }), /refused/);
  await assert.rejects(subsystem(await logIn(server), IN_SSH));
  await closing((await rawSession(server, hello(IN_XML))).channel);
  const client = await server.connect();
  assert.notEqual(await verdictOf(client.rpc(`<get xmlns="${IN_XML}"/>`)), 'ok');
  await client.editConfig(shelf(box(IN_XML)));
  await client.startTransaction();
  await client.editConfig(shelf(`<label>${IN_XML}</label>`));
  await verdictOf(client.prepareTransaction({ id: 'x\u009b2J\u202ey' }));
}

for (const format of ['text', 'json']) {
  test(`it cannot forge a line of a ${format} log, which holds no password`, async (t) => {
    const flags = ['--log-level', 'debug', '--log-format', format];
    const server = await serveShelf(t, { flags });
    await misbehave(server);
    const { stderr } = await server.stop();
    assert.match(stderr, /forged/);
    assert.doesNotMatch(stderr, CONTROL_CODE);
    for (const line of stderr.trimEnd().split('\n')) assert.match(line, /^(\{"time":")?\d{4}-/);
    for (const secret of [PASSWORD, 'a guess']) assert.ok(!stderr.includes(secret));
  });
}

test('it reaches no terminal as control codes', async (t) => {
  const data = temporaryFolder();
  const server = await serveShelf(t, { flags: ['--data', data] });
  await misbehave(server);
  const refused = `<get><filter type="xpath" select="${IN_XML}"/></get>`;
  for (const command of [
    ['get'],
    ['history'],
    ['history', 1],
    ['transactions'],
    ['rpc', refused],
  ]) {
    const { stdout, stderr } = await lockstep([...command, '--data', data, '--port', server.port]);
    assert.match(stdout + stderr, /2J|edit-config|select/, command.join(' '));
    assert.doesNotMatch(stdout + stderr, CONTROL_CODE);
  }
});
