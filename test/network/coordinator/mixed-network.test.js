// One plan over every kind of device, through the command line.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connect } from '../../../dist/network/client/connect.js';
import { needsNetconfd, startNetconfd } from '../../support/netconfd.js';
import { lockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { startFleet } from './fleet.js';
import { LAB_MODULE, route, routesIn } from './lab.js';

const KINDS = ['named', 'junos', 'iosxr', 'iosxe', 'sros'];
const TEMPLATE = `lab:lab:
  route:
{%- for name in routes %}
    - name: {{ name }}
      metric: {{ metric }}
{%- endfor %}
{%- if device.name == dangling %}
      via: nowhere
{%- endif %}
`;

test('one plan changes Lockstep, netconfd and each personality', needsNetconfd(), async (t) => {
  const netconfd = await startNetconfd({ modules: [LAB_MODULE] });
  t.after(netconfd.stop);
  const fleet = await startFleet(t, KINDS);
  const { port, user, identity, hostKey } = netconfd;
  const devices = [
    ...fleet.logins.map(({ name, port, allowUnsafe }) => ({ name, port, allowUnsafe })),
    { name: 'yuma', port, user, identity, hostKey },
  ];
  const defaults = {
    ...{ host: '127.0.0.1', hostKey: fleet.hostKey, passwordEnv: 'LOCKSTEP_PASSWORD' },
    edits: [{ file: 'lab.yaml.liquid', replace: true }],
  };
  const cwd = temporaryFolder({ 'lab.yaml.liquid': TEMPLATE });
  const planWith = (vars) => {
    const plan = { defaults, vars: { metric: 1, dangling: '', ...vars }, devices };
    writeFileSync(join(cwd, 'plan.json'), JSON.stringify(plan));
  };
  async function run(expected, ...words) {
    const { status, stdout, stderr } = await lockstep(words, { cwd });
    assert.equal(status, expected, stdout + stderr);
    return stdout;
  }
  async function withSessions(use) {
    const clients = await Promise.all([
      ...fleet.devices.map((it) => it.connect()),
      connect(netconfd),
    ]);
    return Promise.all(clients.map((client) => use(client).finally(() => client.close())));
  }
  const expectRoutes = async (names) =>
    assert.deepEqual(await withSessions(routesIn), Array(devices.length).fill(names));

  planWith({ routes: ['a'] });
  await run(0, 'apply', 'plan.json');
  planWith({ routes: ['a', 'b'], metric: 2 });
  const [, id] = /^run (\S+)$/m.exec(await run(0, 'apply', 'plan.json', '--comment', 'Add b'));
  await expectRoutes(['a', 'b']);

  await t.test('the run is in the journal, and in the history of the Lockstep device', async () => {
    assert.match(await run(0, 'runs'), new RegExp(`^RUN .*\\n${id} .* committed .*@.* Add b\\n`));
    assert.match(await run(0, 'runs', id), /^yuma:\n.*- +<metric>1<.*^yuma +applied$/ms);
    const history = await (
      await fleet.devices[0].connect()
    ).rpc('<get-history xmlns="urn:lockstep:history"/>');
    assert.match(history.text, new RegExp(`${id}</id><comment>Add b</comment><operator>.+@`));
  });

  await t.test('a second apply commits nothing', async () => {
    assert.match(await run(0, 'apply', 'plan.json'), /^no change/m);
    await run(0, 'diff', 'plan.json');
  });

  await t.test('a refusal by any one leaves all unchanged', async () => {
    for (const { name } of devices) {
      planWith({ routes: ['c'], dangling: name });
      const result = JSON.parse(await run(1, 'apply', 'plan.json', '--json'));
      assert.deepEqual(
        result.devices.filter(({ errors }) => errors).map((it) => it.name),
        [name],
      );
      await expectRoutes(['a', 'b']);
    }
  });

  await t.test('diff finds a change made behind its back', async () => {
    planWith({ routes: ['a', 'b'], metric: 2 });
    await withSessions(async (client) => {
      await client.editConfig(route('later'), { target: 'candidate' });
      await client.commit();
    });
    const report = await run(4, 'diff', 'plan.json');
    assert.equal(report.match(/^- +<name>later</gm).length, devices.length);
    await expectRoutes(['a', 'b', 'later']);
  });

  await t.test('undo restores all of them, and keeps that later change', async () => {
    await run(0, 'undo', id);
    await expectRoutes(['a', 'later']);
    for (const { text } of await withSessions((client) => client.getConfig())) {
      assert.match(text, /<metric>1</);
    }
    assert.match(
      await run(1, 'undo', id),
      /later change has touched \/lab\/route\[name='a'\]\/metric/,
    );
  });
});
