// The examples of docs/plugins.md, run as they stand there.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { branchFromJson, branchToJson } from '../../../dist/codec/json/json.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { repoPath } from '../../support/needs.js';
import { hostOf, PORT, proposal, refusalsOf } from '../../support/plugin-host.js';
import { schemaOf } from '../../support/schema.js';

const page = readFileSync(repoPath('docs', 'plugins.md'), 'utf8');
const blocks = (language) =>
  Array.from(
    page.matchAll(new RegExp(`\`\`\`${language}\\r?\\n([^]*?)\`\`\``, 'g')),
    ([, text]) => text,
  );
const schema = schemaOf(...blocks('yang'));
const load = async (code) =>
  (await import(`data:text/javascript,${encodeURIComponent(code)}`)).default;
const plugins = await Promise.all(blocks('js').map(load));
const ports = (...port) => branchFromJson(schema.root, { ports: { port } }, schema);
const running = ports({ name: 'a', vlan: 7 });

test('the rule refuses a second port in a VLAN, and a new port is announced', async (t) => {
  const { host, notices } = hostOf(t, plugins, { schema });
  const clash = proposal(running, ports({ name: 'a', vlan: 7 }, { name: 'b', vlan: 7 }));
  const refusals = await refusalsOf(host.validate(clash));
  assert.deepEqual(
    refusals.map((e) => e.message),
    ['a has this VLAN; choose another'],
  );
  await host.validate(proposal(ports(), running));
  await (await host.prepare(proposal(ports(), running))).commit();
  assert.deepEqual(
    notices.map(({ content }) => branchToJson(content)),
    [{ name: 'a' }],
  );
});

test('the state is derived and supplied', async (t) => {
  const state = await hostOf(t, plugins, { schema }).stateOf(running);
  const { 'free-memory': free, ...derived } = state['acme:ports'];
  assert.match(free, /^\d+$/);
  assert.deepEqual(derived, {
    port: [{ name: 'a', vlan: 7, status: 'up' }],
    'next-vlan': 8,
    vlan: [{ id: 7, port: 'a' }],
  });
});

test('the action answers', async (t) => {
  const reset = findSchemaNode(schema, `${PORT}/reset`);
  const at = [{ schema: reset.parent.parent }, { schema: reset.parent, keys: ['a'] }];
  const input = branchFromJson(reset.input, {}, schema);
  const handler = hostOf(t, plugins, { schema }).host.handlerFor(reset);
  const output = await handler({ input, at, user: 'ann', running });
  assert.deepEqual(branchToJson(output), { message: 'a resets in 5 s' });
});
