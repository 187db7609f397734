// What a session sees when running moves under it.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadModels } from '../../../dist/index.js';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { hello } from '../../support/openssh.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const PRIVATE = '<capability>urn:ietf:params:netconf:capability:private-candidate:1.0</capability>';
const HISTORY = 'xmlns="urn:lockstep:history"';

test('a confirmed commit that is undone returns its changes to the private candidate', async (t) => {
  const device = await openDevice();
  t.after(() => device.close());
  const greeting = hello('1.1').replace('</capabilities>', `${PRIVATE}$&`);
  const [own, other] = [await openSession(device, { greeting }), await openSession(device)];
  await own.ask(requests.edit('candidate', '<motd>mine</motd>'));
  await own.ask('<commit><confirmed/></commit>');
  await own.ask('<cancel-commit/>');
  assert.doesNotMatch(await own.ask(requests.read('running')), /mine/);
  await other.ask(requests.edit('running', '<contact>theirs</contact>'));
  assert.equal(verdictOf(await own.ask('<commit/>')), 'ok');
  assert.match(await own.ask(requests.read('running')), /mine.*theirs/);
});

test("validate in a transaction shows plug-ins its edits, and not the undoing of others'", async (t) => {
  const changed = [];
  const validate = ({ diff }) => changed.push([...diff()].length);
  const device = await openDevice({ plugins: [{ name: 'witness', validate }] });
  t.after(() => device.close());
  const [own, other] = [await openSession(device), await openSession(device)];
  await own.ask(requests.edit('running', '<mtu>100</mtu>'));
  await own.ask(requests.start('running'));
  await own.ask(requests.edit('running', '<motd>mine</motd>'));
  await other.ask(requests.edit('running', '<contact>theirs</contact>'));
  assert.equal(verdictOf(await own.ask('<validate><source><running/></source></validate>')), 'ok');
  assert.deepEqual(changed, [1, 1, 1]);
});

async function sessionWith(t, store, leaves) {
  const text = `module lab { namespace urn:lab; prefix l; container lab { ${leaves} } }`;
  const yang = [join(temporaryFolder({ 'lab.yang': text }), 'lab.yang')];
  const device = await openDevice({ store, schema: await loadModels({ mpls: false, yang }) });
  t.after(() => device.close());
  return { device, ...(await openSession(device)) };
}

test('history that is older than the models is listed, and cannot be rolled back to', async (t) => {
  const store = new MemoryStore();
  const earlier = await sessionWith(t, store, 'leaf a { type string; }');
  for (const value of ['text', '1', '2'])
    await earlier.ask(requests.edit('running', `<a>${value}</a>`));
  await earlier.device.close();
  const { ask } = await sessionWith(t, store, 'leaf a { type uint8; }');
  assert.deepEqual((await ask(`<get-history ${HISTORY}/>`)).match(/<number>\d|<change>/g), [
    ...['<number>3', '<change>', '<number>2', '<number>1'],
  ]);
  const rollBack = (number) => ask(`<rollback ${HISTORY}><commit>${number}</commit></rollback>`);
  assert.match(await rollBack(1), /does not fit the present models/);
  assert.equal(verdictOf(await rollBack(2)), 'ok');
});
