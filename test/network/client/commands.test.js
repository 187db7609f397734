import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { LAB_MODULE, route } from '../coordinator/lab.js';
import { freePort } from '../../support/free-port.js';
import { connectTo, lockstep, serve } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { scriptedServer } from './scripted-server.js';

const edit = (target, xml) =>
  `<edit-config><target><${target}/></target><config>${xml}</config></edit-config>`;

test('the client commands work on a local server with no set-up', async (t) => {
  const cwd = temporaryFolder();
  const place = { cwd, env: { LOCKSTEP_PASSWORD: undefined, SSH_AUTH_SOCK: undefined, HOME: cwd } };
  const server = await serve(t, ['--no-mpls', '--yang', LAB_MODULE], place);
  const attempt = (args, input) => lockstep([...args, '--port', server.port], { ...place, input });
  async function run(args, input) {
    const { status, stdout, stderr } = await attempt(args, input);
    assert.equal(status, 0, stderr);
    return stdout;
  }

  await t.test('rpc takes XML, files and standard input, and get shows the result', async () => {
    const envelope = `<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">`;
    writeFileSync(join(cwd, 'edit.xml'), `${envelope}${edit('candidate', route('a'))}</rpc>`);
    const replies = await run(
      ['rpc', 'edit.xml', '<commit/>', '-'],
      edit('running', route('b&#155;')),
    );
    assert.equal(replies.match(/<ok/g).length, 3);
    const filters = [
      ['--filter', '<lab><route><name>b&#155;</name></route></lab>'],
      ['--source', 'running', '--xpath', '/l:lab/l:route[2]', '--namespace', 'l=urn:lab'],
    ];
    for (const filter of filters) {
      assert.match(
        await run(['get', ...filter]),
        /^<data.*\n {2}<lab xmlns="urn:lab">\n.*\n +<name>b&#155;</,
      );
    }
  });

  await t.test('with --config, they reach its first device', async () => {
    const devices = [{ name: 'pe1', port: server.port }];
    writeFileSync(join(cwd, 'lab.json'), JSON.stringify({ port: await freePort(), devices }));
    assert.match((await lockstep(['get', '--config', 'lab.json'], place)).stdout, /<name>a</);
  });

  await t.test('a refusal is one line and exit status 1', async () => {
    const { status, stderr } = await attempt([
      'rpc',
      edit('running', route('c', '<metric>x</metric>')),
    ]);
    assert.equal(status, 1);
    assert.match(stderr, /^invalid-value: .*metric\n$/);
  });

  await t.test('history lists commits, and rollback restores one', async () => {
    const [, number] = /^(\d+) .* admin +commit /m.exec(await run(['history']));
    assert.match(await run(['history', number]), /^ {2}create .*route.*\n {2}\+ <route>/m);
    await run(['rollback', number]);
    assert.deepEqual((await run(['get', '--source', 'running'])).match(/<name>\w/g), ['<name>a']);
  });

  await t.test('transactions lists, commits and aborts prepared ones', async () => {
    const password = readFileSync(join(cwd, '.lockstep', 'admin-password'), 'utf8').trim();
    for (const verb of ['commit', 'abort']) {
      const client = await connectTo(server, { password });
      await client.startTransaction();
      await client.editConfig(route(verb));
      await client.prepareTransaction({ id: `to ${verb}` });
      await client.close();
      assert.match(await run(['transactions']), new RegExp(`^to ${verb} +prepared +running`, 'm'));
      await run(['transactions', verb, `to ${verb}`]);
    }
    const listed = JSON.parse(await run(['transactions', 'list', '--json']));
    assert.deepEqual(listed.map(({ state }) => state).sort(), ['aborted', 'committed']);
  });

  await t.test('the generated password is told to no other server', async (inner) => {
    const authenticator = { acceptsPassword: inner.mock.fn(async () => true) };
    const { port } = await scriptedServer(inner, undefined, { authenticator });
    const { status, stderr } = await lockstep(
      ['get', '--port', port, '--accept-new-host-keys'],
      place,
    );
    assert.deepEqual([status, authenticator.acceptsPassword.mock.callCount()], [1, 0]);
    assert.match(stderr, /set LOCKSTEP_PASSWORD/);
  });
});
