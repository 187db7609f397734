// A device builds its indexes before it serves. The work is counted, not timed.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Budget } from '../../../dist/data/xpath/budget.js';
import { loadModels } from '../../../dist/index.js';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, verdictOf } from '../../support/direct-device.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const file = join(temporaryFolder(), 'f.yang');
writeFileSync(
  file,
  `module f { namespace "urn:f"; prefix f; container top {
    list port { key name; unique label; leaf name { type string; } leaf label { type uint32; } }
    list route { key id; leaf id { type uint32; } leaf via { type leafref { path "/top/port/name"; } } } } }`,
);
const schema = await loadModels({ yang: [file], mpls: false });

const edit = (xml) =>
  `<edit-config><target><running/></target><config><top xmlns="urn:f">${xml}</top></config></edit-config>`;
const port = (n, label = n) => `<port><name>p${n}</name><label>${label}</label></port>`;
const route = (n) => `<route><id>${n}</id><via>p${n}</via></route>`;
const deletePort = (n) => `<port operation="delete"><name>p${n}</name></port>`;

/** What the first edit after a restart with `size` ports and routes comes to, and its work. */
async function firstEdit(t, size, xml) {
  const store = new MemoryStore();
  const key = t.mock.fn((row) => [row.get('via')]);
  const byPort = { list: '/f:top/route', key };
  const rules = [{ on: byPort.list, check: (_, { after }) => after.index(byPort).size }];
  const options = { schema, store, plugins: [{ name: 'by-port', indexes: [byPort], rules }] };
  const earlier = await openDevice(options);
  const rows = Array.from({ length: size }, (_, n) => port(n) + route(n)).join('');
  assert.equal(verdictOf(await (await openSession(earlier)).ask(edit(rows))), 'ok');
  await earlier.close();

  const device = await openDevice(options);
  key.mock.resetCalls();
  const spend = t.mock.method(Budget.prototype, 'spend');
  const verdict = verdictOf(await (await openSession(device)).ask(edit(xml)));
  spend.mock.restore();
  await device.close();
  return { verdict, keys: key.mock.callCount(), steps: spend.mock.callCount() };
}

for (const [what, xml, verdict] of [
  ['adds', port(9000) + route(9000), 'ok'],
  ['deletes', `${deletePort(7)}<route operation="delete"><id>7</id></route>`, 'ok'],
  ['deletes what is in use', deletePort(7), 'instance-required'],
  ['repeats a unique value', port(7, 8), 'data-not-unique'],
]) {
  test(`a first commit that ${what} does no more work with more rows`, async (t) => {
    const few = await firstEdit(t, 500, xml);
    assert.equal(few.verdict, verdict);
    assert.ok(few.steps > 0);
    assert.deepEqual(await firstEdit(t, 2000, xml), few);
  });
}
