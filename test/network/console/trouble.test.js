import assert from 'node:assert/strict';
import { get } from 'node:http';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { needs } from '../../support/needs.js';
import { lockstep, PASSWORD, serve, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { openPage, startConsole } from './browser.js';

function planFolder(ports, more = {}) {
  const devices = ports.map((port, at) => ({
    ...{ name: `r${at}`, host: '127.0.0.1', port },
    ...{ passwordEnv: 'LOCKSTEP_PASSWORD', routerId: `10.0.0.${at + 1}` },
  }));
  const plan = {
    ...{ devices, knownHosts: 'known_hosts', acceptNewHostKeys: true, retrySeconds: 1 },
    links: [{ ends: ['r0:1', 'r1:1'] }],
    lsps: [{ name: 'east', from: 'r0', to: 'r1' }],
    ...more,
  };
  return temporaryFolder({ 'plan.json': JSON.stringify(plan) });
}

test(
  'a device that dies during a run leaves it in doubt, and recovery ends it',
  needs('chromium'),
  async (t) => {
    const faults = [{ rpc: 'commit-prepared', action: 'delay', delayMs: 600_000 }];
    const home = temporaryFolder({ 'slow.json': JSON.stringify({ faults }) });
    const [steady, port] = [await startDevice(t), await freePort()];
    const doomed = await serve(t, ['--port', port, '--config', 'slow.json'], { cwd: home });
    const cwd = planFolder([steady.port, port]);
    const served = await startConsole(t, ['console', 'plan.json', '--port', await freePort()], {
      cwd,
    });
    const page = await openPage(t, served.url);
    await page.choose('Apply plan…', 'button');
    await page.choose(/^Apply$/, 'button');
    await page.shows(/r0.*applied.*r1.*prepared/, '.steps');
    await page.picture('progress');
    await doomed.kill();
    await page.shows('in doubt', 'dialog .title');
    await page.choose('Close', 'button');
    await page.getByRole('link', { name: 'r1, lost' }).waitFor();
    await page.picture('lost');

    await serve(t, ['--port', port], { cwd: home });
    await page.choose(/^Changes/);
    await page.shows(/r1 is held by the transaction.*recovery will decide it/, '.notice');
    await page.picture('in-doubt');
    await page.choose('Recover…', 'button');
    await page.shows('its decision is commit', 'dialog');
    await page.choose(/^Recover$/, 'button');
    await page.shows('recovered', 'dialog .title');
    await page.choose('Close', 'button');
    await page.shows('committed', '.list');
    assert.equal((await lockstep(['trace', 'plan.json'], { cwd })).status, 0);

    served.child.kill('SIGTERM');
    assert.equal((await served.ended).status, 0);
    await page.shows("The console's server is lost", '.notice');
    await startConsole(t, ['console', 'plan.json', '--port', new URL(served.url).port], { cwd });
    await page.getByRole('button', { name: 'Apply plan…' }).waitFor();
  },
);

test('a hundred devices are laid out without overlap', needs('chromium'), async (t) => {
  const fleet = await startDevice(t, { devices: 100 });
  const links = fleet.devices.flatMap((_, at) => [
    ...(at % 10 < 9 ? [{ ends: [`r${at}:1`, `r${at + 1}:2`], bandwidth: '10G' }] : []),
    ...(at < 90 ? [{ ends: [`r${at}:3`, `r${at + 10}:4`], bandwidth: '10G' }] : []),
  ]);
  const lsps = [{ name: 'across', from: 'r0', to: 'r99', bandwidth: '1G' }];
  const cwd = planFolder(
    fleet.devices.map(({ port }) => port),
    { links, lsps },
  );
  assert.equal((await lockstep(['apply', 'plan.json'], { cwd })).status, 0);
  const { url } = await startConsole(t, ['console', 'plan.json', '--port', 0], { cwd });
  const page = await openPage(t, `${url}#/network/lsp/across`);
  await page.locator('svg .reachable').nth(99).waitFor();
  assert.equal(await page.locator('svg .link.chosen').count(), 18);
  const boxes = await page
    .locator('svg .device rect')
    .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  const overlap = (a, b) =>
    a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.deepEqual(
    boxes.filter((a) => boxes.some((b) => overlap(a, b))),
    [],
  );
  await page.picture('hundred');
});

test(
  'one device is shown without a plan, and a long table is searched, sorted and paged',
  needs('chromium'),
  async (t) => {
    const rows = Array.from(
      { length: 250 },
      (_, at) => `<port><id>${at}</id><name>port-${249 - at}</name></port>`,
    );
    const cwd = temporaryFolder({
      'm.yang':
        'module m { namespace urn:m; prefix m; list port { key id; leaf id { type uint16; } leaf name { type string; } } }',
      'init.xml': `<config xmlns="urn:ietf:params:xml:ns:netconf:base:1.0">${rows.join('').replaceAll('<port>', '<port xmlns="urn:m">')}</config>`,
    });
    const { port } = await serve(t, ['--no-mpls', '--yang', 'm.yang', '--init', 'init.xml'], {
      cwd,
    });
    const { url } = await startConsole(
      t,
      ['console', '--port', 0, '--device-port', port, '--read-only'],
      { cwd },
    );
    const page = await openPage(t, url);
    await page.shows('Configured: port');
    await page.choose('All data');
    await page.choose(/^port$/);
    await page.shows('1–100 of 250');
    await page.choose(/^name/, 'button');
    await page.shows(/^249port-0$/, 'tbody tr:first-child');
    await page.choose('Next', 'button');
    await page.shows(/^149port-100$/, 'tbody tr:first-child');
    await page.getByLabel('Search').pressSequentially('PORT-24');
    await page.shows('1–11 of 11 that match, of 250');
    await page.choose('Changes');
    await page.shows('No runs yet');
    assert.equal(await page.getByRole('button', { name: /Recover|Apply/ }).count(), 0);
  },
);

test('the console answers only its own page, with its token, and gives away no password', async (t) => {
  const cwd = planFolder([(await startDevice(t)).port, await freePort()]);
  const { url } = await startConsole(t, ['console', 'plan.json', '--port', 0, '--read-only'], {
    cwd,
  });
  const { origin, search, port } = new URL(url);
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get(origin + path, { headers }, (reply) => resolve(reply.resume().statusCode)),
    );
  for (const path of ['/', '/main.js', '/api/overview']) {
    assert.equal(await statusOf(path + search), 200);
    assert.equal(await statusOf(path), 401);
    assert.equal(await statusOf(`${path}?token=wrong`), 401);
    assert.equal(await statusOf(path + search, { host: `rebound.example:${port}` }), 403);
    assert.equal(await statusOf(path + search, { origin: 'http://other.example' }), 403);
  }
  assert.match((await fetch(url)).headers.get('content-security-policy'), /^default-src 'none'/);
  const post = (path, body) => fetch(`${origin}/api/${path}${search}`, { method: 'POST', body });
  assert.equal((await post('act', '{"action":{"kind":"apply"}}')).status, 403);
  assert.equal((await post('act', '{')).status, 400);
  const read = async (path) => (await fetch(`${origin}/api/${path}${search}`)).text();
  await eventually(async () => /"reachable".*"lost"/.test(await read('overview')));
  for (const path of ['overview', 'network', 'drift', 'runs', 'transactions']) {
    assert.ok(!(await read(path)).includes(PASSWORD), path);
  }
});

test('a trace uses the sessions that the console keeps', async (t) => {
  const fleet = await startDevice(t, { devices: 2 });
  const cwd = planFolder(fleet.devices.map(({ port }) => port));
  const { url } = await startConsole(t, ['console', 'plan.json', '--port', 0], { cwd });
  const isWatched = ({ requests }) => requests.some(({ rpc }) => rpc === 'create-subscription');
  await eventually(() => fleet.devices.every(isWatched));
  const { origin, search } = new URL(url);
  const { services } = await (await fetch(`${origin}/api/network${search}`)).json();
  assert.deepEqual(
    services.map(({ name }) => name),
    ['east'],
  );
  assert.ok(fleet.devices[0].requests.some(({ rpc }) => rpc === 'get-config'));
  assert.equal(fleet.logged.filter(({ message }) => message === 'session started').length, 2);
});
