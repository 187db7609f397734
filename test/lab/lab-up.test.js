import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually } from '../support/eventually.js';
import { freePort } from '../support/free-port.js';
import { connectTo, lockstep, spawnLockstep } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const ALIAS =
  '<IF-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:IF-MIB"><ifTable><ifEntry><ifIndex>2</ifIndex><ifAlias>core</ifAlias></ifEntry></ifTable></IF-MIB>';

async function labUp(t, cwd, env) {
  const lab = spawnLockstep(['lab', 'up', 'plan.yaml'], { cwd, env });
  t.after(() => lab.child.kill('SIGKILL'));
  await eventually(() => lab.output.stdout.includes('ready') || lab.child.exitCode !== null);
  assert.equal(lab.child.exitCode, null, lab.output.stderr);
  return lab;
}

test('one file gives the lab and the change, with no password or host key to copy', async (t) => {
  const port = await freePort();
  const cwd = temporaryFolder({ 'alias.xml': ALIAS });
  writeFileSync(
    join(cwd, 'plan.yaml'),
    `devices:
  - { name: pe1, host: 127.0.0.1, port: ${port}, edits: [alias.xml] }
  - { name: pe2, host: 127.0.0.2, port: ${port}, edits: [alias.xml], user: ann, passwordEnv: ANN }
links:
  - { ends: [pe1:2, pe2:eth0], bandwidth: 10G }
hosts:
  - { name: h2, at: pe2:1, address: 203.0.113.2/24 }
`,
  );
  const env = { LOCKSTEP_PASSWORD: undefined, ANN: 'secret', HOME: cwd };
  const lab = await labUp(t, cwd, env);
  assert.equal(
    lab.output.stdout.replace(/^console at http:\/\/127\.0\.0\.1:\d+\/\?token=.+$/m, 'console'),
    `listening on 127.0.0.1:${port}\nlistening on 127.0.0.2:${port}\nconsole\nlab is ready\n`,
  );
  const applied = await lockstep(['apply', 'plan.yaml'], { cwd, env });
  assert.equal(applied.status, 0, applied.stdout + applied.stderr);

  const client = await connectTo({ host: '127.0.0.2', port }, { user: 'ann', password: 'secret' });
  const { text } = await client.get({ filter: ALIAS.replace(/<ifTable>.*(?=<\/IF)/, '') });
  await client.close();
  assert.match(text, /<ifIndex>1<\/ifIndex><ifDescr>to h2</);
  assert.match(text, /<ifIndex>2<.*to pe1:2<.*<ifName>eth0<.*<ifHighSpeed>10000<.*<ifAlias>core</);

  lab.child.kill('SIGTERM');
  assert.equal((await lab.ended).status, 0);
  assert.ok(!existsSync(join(cwd, '.lockstep', 'lab.json')));
});

test('a device that is not on loopback is refused before anything starts', async () => {
  const cwd = temporaryFolder({
    'plan.yaml': 'devices:\n  - { name: pe1, host: 127.0.0.1, addresses: [192.0.2.1] }\n',
  });
  const { status, stderr } = await lockstep(['lab', 'up', 'plan.yaml'], { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /pe1 is at 192.0.2.1, which is not on loopback/);
  assert.ok(!existsSync(join(cwd, '.lockstep')));
});
