import assert from 'node:assert/strict';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { readPlan } from '../../../dist/network/plan/read-plan.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { route } from '../coordinator/lab.js';

const BASE = 'urn:ietf:params:xml:ns:netconf:base:1.0';
const ONE_DEVICE = 'devices:\n  - { host: a, edits: [a.xml] }\n';

const read = (plan, files = {}) =>
  readPlan(
    join(temporaryFolder({ 'plan.yaml': plan, 'a.xml': route('a'), ...files }), 'plan.yaml'),
  );

test('paths are relative to the plan, or to the home folder', async () => {
  const device = { host: 'a', identity: '~/.ssh/id', passwordFile: 'p', edits: ['a.xml'] };
  const { knownHosts, devices } = await read(
    JSON.stringify({ devices: [device], knownHosts: 'k' }),
  );
  assert.equal(devices[0].identity, join(homedir(), '.ssh', 'id'));
  assert.equal(devices[0].passwordFile, join(knownHosts, '..', 'p'));
  assert.match(knownHosts, /lockstep-\w+\/k$/);
});

test('an edit file may be bare, a config, a saved data or a saved reply', async () => {
  const bare = route('é');
  const forms = [
    `<?xml version="1.0"?>\n<!-- a note -->\n${bare}`,
    `<config>${bare}</config>`,
    `<data xmlns="${BASE}">${bare}</data>`,
    `<nc:rpc-reply xmlns:nc="${BASE}" message-id="1"><nc:data>${bare}</nc:data></nc:rpc-reply>]]>]]>`,
    Buffer.from(`\ufeff${bare}\r\n`, 'utf16le'),
  ];
  for (const form of forms) {
    assert.deepEqual((await read(ONE_DEVICE, { 'a.xml': form })).devices[0].edits, [bare]);
  }
});

test('prefixes declared on the wrapper go with the data', async () => {
  const file = `<config xmlns:nc="${BASE}" xmlns:t="urn:t"><a xmlns="urn:m" nc:operation="delete">t:x</a></config>`;
  const [edit] = (await read(ONE_DEVICE, { 'a.xml': file })).devices[0].edits;
  assert.match(edit, /xmlns:t="urn:t".*xmlns:nc=".*" nc:operation="delete"/);
});

const MISTAKES = [
  ['  - { host: a, prot: 1, edits: [a.xml] }', /plan.yaml:2: .*did you mean port/],
  ['  - { host: a, password: hunter2, edits: [a.xml] }', /plan.yaml:2: .*never holds a password/],
  ['  - host: a\n    port: 70000\n    edits: [a.xml]', /plan.yaml:3: .*port/],
  ['  - { edits: [a.xml] }', /plan.yaml:2: .*lacks a host/],
  ['  - { addresses: ["a:b"], edits: [a.xml] }', /plan.yaml:2: .*not an address/],
  ['  - { host: a, edits: [a.xml] }\n  - { host: "a:830", edits: [a.xml] }', /:3: .*repeats/],
  ['  - host: a\n    edits:\n      - a.xml\n      - b.xml', /plan.yaml:5: there is no file/],
  ['  - { host: a, edits: [bad.xml, empty.xml] }', /bad.xml:2: .*\n.*empty.xml: holds no data/],
];

for (const [devices, message] of MISTAKES) {
  test(`a mistake is told with its place: ${message.source}`, async () => {
    const files = { 'bad.xml': '<a>\n</b>', 'empty.xml': '<config/>' };
    const error = await read(`devices:\n${devices}\n`, files).catch((thrown) => thrown);
    assert.equal(error.name, 'InputError');
    assert.match(error.message, message);
    assert.doesNotMatch(error.message, /hunter2/);
  });
}

test('a plan given as an object is checked before anything is opened', async () => {
  await assert.rejects(apply({ devices: [] }), /no devices/);
  await assert.rejects(apply({ devices: [{ host: 'a', edits: ['<a>'] }] }), /edit 1 of a:830/);
});

test("defaults reach every device, and a device's own login replaces the default one", async () => {
  const { devices } = await read(`
defaults: { user: ann, port: 22, passwordEnv: P, edits: [a.xml] }
devices: [{ host: a }, { host: b, port: 23, passwordFile: p }]`);
  assert.deepEqual(
    devices.map(({ user, port, passwordEnv, edits }) => [user, port, passwordEnv, edits]),
    [
      ['ann', 22, 'P', [route('a')]],
      ['ann', 23, undefined, [route('a')]],
    ],
  );
});
