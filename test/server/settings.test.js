import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import { readSettings } from '../../dist/server/read-settings.js';
import { repoPath } from '../support/needs.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const SCHEMA = JSON.parse(readFileSync(repoPath('schemas', 'settings.schema.json'), 'utf8'));
const MANUAL = readFileSync(repoPath('docs', 'settings.md'), 'utf8');

const LIMITS_OF_LAYERS = {
  transport: 'protocols/transport/limits',
  memory: 'device/datastore/heap-guard',
  netconf: 'protocols/netconf/limits',
  push: 'device/push/limits',
  datastore: 'device/datastore/limits',
  xml: 'base/xml/limits',
  validation: 'data/validate/limits',
  xpath: 'device/read/xpath-filter',
  plugin: 'device/plugin/limits',
  yang: 'models/yang/limits',
  mib: 'models/mib/limits',
  plan: 'base/text/read-document',
  walk: 'protocols/snmp/walk/reading',
  snmp: 'protocols/snmp/snmp-settings',
  postgres: 'storage/postgres/limits',
};

const fileOf = (content) => join(temporaryFolder({ 'lab.yaml': content }), 'lab.yaml');

async function mistakesIn(content) {
  const error = await readSettings(fileOf(content)).then(assert.fail, (thrown) => thrown);
  assert.equal(error.name, 'InputError', error.stack);
  return error.diagnostics.map(({ line, message }) => `${line}: ${message}`);
}

test('the schema is a valid JSON Schema', () => {
  assert.equal(new Ajv().validateSchema(SCHEMA), true);
});

test('the schema and the manual have every limit of every layer, with its default', async () => {
  const groups = SCHEMA.properties.limits.properties;
  assert.deepEqual(Object.keys(groups), Object.keys(LIMITS_OF_LAYERS));
  const table = readFileSync(repoPath('docs', 'limits.md'), 'utf8');
  const documented = [...table.matchAll(/^\| `(\w+\.\w+)` +\| (\d+) /gm)];
  const rows = [];
  for (const [layer, module] of Object.entries(LIMITS_OF_LAYERS)) {
    const exported = Object.entries(await import(`../../dist/${module}.js`));
    const [, defaults] = exported.find(([name]) => /^DEFAULT_.*LIMITS$/.test(name));
    const inSchema = Object.entries(groups[layer].properties).map(([key, it]) => [key, it.default]);
    assert.deepEqual(Object.fromEntries(inSchema), { ...defaults });
    for (const [key, value] of inSchema) rows.push(`${layer}.${key} ${value}`);
  }
  assert.deepEqual(
    documented.map(([, name, value]) => `${name} ${value}`),
    rows,
  );
});

test('the manual names every key, and its examples are valid', async () => {
  for (const key of Object.keys(SCHEMA.properties).filter((name) => name !== '$schema')) {
    assert.ok(MANUAL.includes(`| \`${key}`), key);
  }
  const examples = [...MANUAL.matchAll(/```yaml\n(.*?)```/gs)];
  assert.ok(examples.length > 0);
  for (const [, text] of examples) await readSettings(fileOf(text));
});

test('every mistake is told with its line', async () => {
  const text = `prot: 8300
boot: startp
devices:
  - name: pe1
    inti: [a.xml]
  - port: 70000
limits:
  xml: { maxDepth: deep }
snmp:
  communities: [12345]
init:
store: hunter2
__proto__: 1
`;
  assert.deepEqual(
    (await mistakesIn(text)).map((line) => line.replace(/use one of .*/, '…')),
    [
      '1: unknown key "prot"; did you mean port?',
      '2: boot cannot be "startp"; did you mean startup?',
      '5: unknown key "inti" in devices[0]; did you mean init?',
      '6: devices[1] lacks the key name; add it',
      '6: devices[1].port must be <= 65535',
      '8: limits.xml.maxDepth must be a whole number',
      '10: snmp.communities[0] must be text; put it in quotes',
      '11: init must be a list, but is empty; give it a value or remove it',
      '12: store must be a URL such as postgres://USER@HOST/DATABASE',
      '13: unknown key "__proto__"; …',
    ],
  );
});

test('faults of syntax, size and sense are told too', async () => {
  const doubling = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  for (const [text, expected] of [
    ['{\n  "port": 1,\n  "prot": 2\n}', /^3: unknown key "prot"/],
    ['port: 1\nport: 2', /^2: not valid YAML or JSON: .*unique/],
    ['log:\n\tlevel: info', /^2: not valid YAML or JSON: Tabs/],
    ['port: 1\n---\nport: 2', /^2: a second document/],
    ['port:\u00a01\nhost: a', /^1: .*no-break space/],
    ['// the lab\n{\n"port": 1}', /^1: .*a comment starts with #/],
    ['```yaml\nport: 1\n```', /^1: .*Markdown fence/],
    ['- port: 1', /^1: the top level must be a set of keys/],
    ['devices: []', /^1: devices is empty; list at least one/],
    ['devices:\n  - name: a\n  - name: a', /^3: devices has "a" twice/],
    [`init: ${'['.repeat(200_000)}`, /^1: is nested deeper than the limit of 32/],
    [['a0: &a0 [x]', ...doubling].join('\n'), /alias count/],
    ['#'.repeat(5_000_000), /is larger than the limit/],
    ['"\\e[2J": 1', /^1: unknown key "\\u001b\[2J"/],
  ]) {
    assert.match((await mistakesIn(text)).join('\n'), expected);
  }
});

test('paths are relative to the file, and nothing else is taken for one', async () => {
  const file = fileOf(`
data: data
yang: [/models, ~/models]
features: { data: [init] }
devices: [{ name: data, state: [../state.xml] }]
users: [{ name: ann, password: path, authorizedKeysFile: ann.pub }]`);
  const beside = (name) => join(file, '..', name);
  assert.deepEqual(await readSettings(file), {
    data: beside('data'),
    yang: ['/models', join(homedir(), 'models')],
    features: { data: ['init'] },
    devices: [{ name: 'data', state: [beside('../state.xml')] }],
    users: [{ name: 'ann', password: 'path', authorizedKeysFile: beside('ann.pub') }],
  });
});

test('a file as people save it gives the same settings', async () => {
  const text = 'users:\n  - name: ann\n    password: café\nport: 1';
  for (const content of [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
    `---\n${text}\n---\n`,
    '{\n\t"users": [{"name": "ann", "password": "café"},],\n\t"port": 1\n}',
  ]) {
    const expected = { users: [{ name: 'ann', password: 'café' }], port: 1 };
    assert.deepEqual(await readSettings(fileOf(content)), expected);
  }
  for (const empty of ['', '# nothing yet\n'])
    assert.deepEqual(await readSettings(fileOf(empty)), {});
});
