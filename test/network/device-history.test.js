import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lockstep } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { doomedApply } from './coordinator/crash-lab.js';
import { startFleet } from './coordinator/fleet.js';
import { route } from './coordinator/lab.js';

function commandOn({ port }) {
  const trust = ['--known-hosts', `${temporaryFolder()}/hosts`, '--accept-new-host-keys'];
  return (...words) => lockstep([...words, '--port', port, ...trust]);
}

test('transactions puts the prepared one first, with its age, run and diff', async (t) => {
  const fleet = await startFleet(t, ['named']);
  await fleet.apply();
  const place = { ...fleet.place, comment: 'Raise a' };
  const plan = fleet.plan([route('a', '<metric>5</metric>')]);
  const events = await doomedApply({
    plan,
    place,
    step: 'prepared 1',
    faults: ['coordinator'],
    delayMs: 0,
  });
  const { run } = events.find(({ type }) => type === 'logged');
  const { stdout } = await commandOn(fleet.devices[0])('transactions');
  assert.match(stdout, new RegExp(`^ID .*\\n\\S+ +prepared .* \\d+s +${run}\\n\\S+ +committed`));
  assert.match(stdout, /Raise a\):\n {2}<lab.*\n +<route>\n +<name>a<.*\n\+ +<metric>5</);
  const foreseen = await lockstep(['recover', '--dry-run', '--data', place.data]);
  assert.match(
    foreseen.stdout,
    /no decision.*\nd0 +unknown\n +would abort its prepared transaction/,
  );
  const [first] = JSON.parse((await commandOn(fleet.devices[0])('transactions', '--json')).stdout);
  assert.deepEqual([first.state, first.run, typeof first.age], ['prepared', run, 'number']);
});

test('rollback --dry-run shows the net change, and commits nothing', async (t) => {
  const fleet = await startFleet(t, ['named']);
  const client = await fleet.devices[0].connect();
  for (const metric of [1, 2, 3]) await client.editConfig(route('a', `<metric>${metric}</metric>`));
  await client.editConfig(route('b'));
  await client.editConfig(route('b', '<metric>4</metric>'));
  const command = commandOn(fleet.devices[0]);
  const { stdout } = await command('rollback', 1, '--dry-run');
  assert.deepEqual(
    stdout.match(/^[+-].*/gm).map((line) => line.replace(/ +/, '')),
    [
      '-<route>',
      '-<name>b</name>',
      '-<metric>4</metric>',
      '-</route>',
      '-<metric>3</metric>',
      '+<metric>1</metric>',
    ],
  );
  assert.match(stdout, /would take back commits 2 to 5; nothing was committed/);
  assert.deepEqual(await fleet.routes(), [['a', 'b']]);
  assert.match((await command('rollback', 9, '--dry-run')).stderr, /choose one from 0 to 5/);
});
