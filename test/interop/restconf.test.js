import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { play } from '../support/ansible.js';
import { needs } from '../support/needs.js';
import { inNotes, NOTES_FLAGS } from '../support/notes.js';
import { PASSWORD, serve } from '../support/server.js';

async function serveRestconf(t, flags, devices = 1) {
  const server = await serve(t, [...flags, '--restconf-port', 0, '--devices', devices], {
    devices,
  });
  const found = await server.logs(
    new RegExp('restconf on https://127.0.0.1:(\\d+)[^]*?'.repeat(devices)),
  );
  return { ports: found.slice(1), certificate: join(server.cwd, '.lockstep', 'tls-cert.pem') };
}

test('curl commits on two devices in two phases', needs('curl'), async (t) => {
  const { ports, certificate } = await serveRestconf(t, NOTES_FLAGS, 2);
  const curl = async (port, path, ...args) => {
    const common = [
      '-sS',
      '--fail-with-body',
      '--noproxy',
      '*',
      '--cacert',
      certificate,
      '-u',
      `admin:${PASSWORD}`,
    ];
    return (
      await promisify(execFile)('curl', [
        ...common,
        ...args,
        `https://localhost:${port}/restconf/${path}`,
      ])
    ).stdout;
  };
  const xml = [
    '-H',
    'Content-Type: application/yang-data+xml',
    '-d',
    inNotes('<note><name>a</name></note>'),
  ];
  const id = ['--json', '{"lockstep-transactions:input": {"id": "run-1"}}'];
  for (const port of ports) await curl(port, 'data?prepare=run-1', '-X', 'PATCH', ...xml);
  await assert.rejects(curl(ports[0], 'data/notes:notes'), /404/);
  for (const port of ports)
    await curl(port, 'operations/lockstep-transactions:commit-prepared', ...id);
  for (const port of ports) {
    assert.deepEqual(JSON.parse(await curl(port, 'data/notes:notes')), {
      'notes:notes': { note: [{ name: 'a' }] },
    });
  }
});

test(
  "Ansible's modules create, leave alone and change a row",
  needs('ansible-playbook'),
  async (t) => {
    const { ports, certificate } = await serveRestconf(t, []);
    const run = (rate) =>
      play(
        ['-i', 'localhost,', 'restconf.yml'],
        { ansible_httpapi_port: ports[0], rate },
        { SSL_CERT_FILE: certificate },
      );
    assert.match(await run(10), /MaxRate": 10\b[^]*changed=1/);
    assert.match(await run(10), /changed=0/);
    assert.match(await run(20), /MaxRate": 20\b[^]*changed=1/);
  },
);
