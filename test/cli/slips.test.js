// What newcomers type by mistake, and what they are told.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { lockstep } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const cwd = temporaryFolder({
  'plan.yaml': 'devices: [{ host: 127.0.0.1 }]',
  'template.yaml': 'system:\n  hostname: {{ device.name }}\n',
  'config.xml': '<config><system/></config>',
});
const notSsh = createServer((socket) => socket.resume().end()).listen(0, '127.0.0.1');
await once(notSsh.unref(), 'listening');

for (const [line, expected, advice] of [
  ['serve plan.yaml', 2, /--config.*lockstep lab up/],
  ['lab plan.yaml', 2, /--help shows the usage/],
  ['validate --no-mpls plan.yaml', 1, /if this is a plan/],
  ['validate --no-mpls template.yaml', 1, /^template.yaml:2: .*ends in .liquid/],
  ['rpc --port PORT config.xml', 1, /put it in <edit-config>/],
  ['get --host 127.0.0.1:PORT', 2, /Give the port with its own flag/],
  ['get --port PORT --host admin@127.0.0.1', 2, /--user/],
  ['get --port PORT', 1, /check that the port is for NETCONF over SSH/],
  ['import 127.0.0.1:PORT --no-mpls --out twin', 1, /write ssh:\/\/127.0.0.1:/],
]) {
  test(`lockstep ${line}`, async () => {
    const words = line.replace('PORT', notSsh.address().port).split(' ');
    const { status, stderr } = await lockstep(words, { cwd });
    assert.match(stderr, advice);
    assert.equal(status, expected);
  });
}
