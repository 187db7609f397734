import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { eventually } from '../../support/eventually.js';
import { needs, repoPath } from '../../support/needs.js';
import { LOCKSTEP, lockstep, PASSWORD, serve, spawnLockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { startFleet } from './fleet.js';
import { route } from './lab.js';

/** A folder with a plan that gives every device of `fleet` route a. */
function folderFor({ logins }, more = {}) {
  const devices = logins.map((login) => {
    return { ...login, password: undefined, passwordEnv: 'LOCKSTEP_PASSWORD', edits: ['a.xml'] };
  });
  const plan = JSON.stringify({ devices, ...more });
  return { cwd: temporaryFolder({ 'plan.json': plan, 'a.xml': route('a') }) };
}

async function transactionsOn(device) {
  const client = await device.connect();
  const { text } = await client.get({
    filter: '<transactions xmlns="urn:lockstep:transactions"/>',
  });
  await client.close();
  return text;
}

test('npm run demo provisions an LSP, and then shows a refusal', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [repoPath('scripts', 'demo.js')]);
  assert.match(
    stdout,
    /committed on every device.*3 services work.*aborted: no device has the change/s,
  );
  assert.match(stdout, /push +1 +(\d+)\n +p1 +1 +\1 +swap +2 +(\d+)\n +pe2 +1 +\2 +pop/);
});

test('the example plans work on a fresh fleet', async (t) => {
  const place = { cwd: temporaryFolder(), env: { LOCKSTEP_PASSWORD: undefined } };
  const { ports } = await serve(t, ['--devices', 3], { ...place, devices: 3 });
  const examples = join(place.cwd, 'examples', 'lsp');
  cpSync(repoPath('examples', 'lsp'), examples, { recursive: true });
  const applying = (name, ...flags) => {
    const file = join(examples, name);
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace(/\b830(\d)\b/g, (_, n) => ports[n]),
    );
    return lockstep(['apply', file, ...flags], place);
  };
  const dry = await applying('plan.yaml', '--dry-run');
  assert.match(dry.stdout, /^p1:\n\+ <MPLS-LSR-STD-MIB.*nothing went live\n$/ms);
  assert.match(dry.stderr, /pe1 +named +follows the decision through every failure/);
  const real = await applying('plan.yaml', '--json');
  assert.deepEqual([dry.status, real.status, JSON.parse(real.stdout).status], [0, 0, 'committed']);
  const clash = await applying('clash.yaml');
  assert.equal(clash.status, 1);
  assert.match(clash.stdout, /pe2 +not applied\n +.*1002/);
});

test('a run in doubt exits 3 until recover finishes it', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const place = folderFor(fleet, { retrySeconds: 0 });
  await fleet.devices[1].setFaults([{ rpc: 'commit-prepared', action: 'drop' }]);
  assert.equal((await lockstep(['apply', 'plan.json'], place)).status, 3);
  const unset = await lockstep(['recover'], { ...place, env: { LOCKSTEP_PASSWORD: undefined } });
  assert.equal(unset.status, 3);
  assert.match(unset.stdout, /d1 +unknown\n.*LOCKSTEP_PASSWORD is not set/);
  await fleet.devices[1].setFaults([]);
  const { status, stdout } = await lockstep(['recover'], place);
  assert.deepEqual([status, stdout], [0, 'd0  applied\nd1  applied\ncommitted on every device\n']);
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

for (const [what, signals] of Object.entries({
  'Ctrl-C': ['SIGINT'],
  'a signal that npm passes on again': ['SIGINT', 'SIGTERM'],
  'a closed terminal': ['SIGHUP'],
})) {
  test(`${what}, while a device is preparing, aborts everywhere`, async (t) => {
    const fleet = await startFleet(t, ['named', 'named']);
    const slow = { rpc: 'prepare-transaction', action: 'delay', when: 'after', delayMs: 600_000 };
    await fleet.devices[1].setFaults([slow]);
    const { child, ended } = spawnLockstep(['apply', 'plan.json'], folderFor(fleet));
    await eventually(async () => (await transactionsOn(fleet.devices[1])).includes('prepared'));
    for (const signal of signals) child.kill(signal);
    const { status, stdout } = await ended;
    assert.equal(status, 1);
    assert.match(stdout, /aborted: no device has the change \(interrupted\)/);
    assert.deepEqual(await fleet.routes(), [[], []]);
    await eventually(fleet.proveFree);
  });
}

test('a later Ctrl-C leaves the run to recover', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const place = folderFor(fleet);
  await fleet.devices[1].setFaults([{ rpc: 'commit-prepared', action: 'delay', delayMs: 600_000 }]);
  const { child, ended, output } = spawnLockstep(['apply', 'plan.json'], place);
  await eventually(() => output.stderr.includes('decision: commit'));
  await eventually(() => (child.kill('SIGINT'), output.stderr.includes('left unfinished')));
  assert.equal((await ended).status, 3);
  await fleet.devices[1].setFaults([]);
  assert.equal((await lockstep(['recover'], place)).status, 0);
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

test('recover says where it found nothing, and makes no folder there', async () => {
  const cwd = temporaryFolder();
  const { status, stdout } = await lockstep(['recover', '--data', 'slip'], { cwd });
  assert.deepEqual([status, readdirSync(cwd)], [0, []]);
  assert.match(stdout, /^nothing to recover in \/.*slip\n$/);
});

test('on a terminal, apply shows the diff and asks', needs('script'), async (t) => {
  const fleet = await startFleet(t, ['named']);
  const options = { ...folderFor(fleet), env: { ...process.env, LOCKSTEP_PASSWORD: PASSWORD } };
  for (const [keys, expected] of [
    ['\n', 1],
    ['\x03', 1],
    ['\x04', 1],
    ['y\n', 0],
  ]) {
    const command = `exec '${process.execPath}' '${LOCKSTEP}' apply plan.json`;
    const terminal = spawn('script', ['-qec', command, '/dev/null'], options);
    t.after(() => terminal.kill());
    let screen = '';
    terminal.stdout.on('data', (text) => (screen += text));
    await eventually(() => screen.includes('[y/N]'));
    assert.match(screen, /\+ +<name>a<\/name>/);
    terminal.stdin.write(keys);
    assert.deepEqual(await once(terminal, 'close'), [expected, null], screen);
    assert.equal(screen.includes('d0: prepared'), expected === 0);
    assert.deepEqual(await fleet.routes(), expected === 0 ? [['a']] : [[]]);
  }
});
