import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SILENT_LOG } from '../../../dist/base/util/log.js';
import { FACTS, SPACES } from '../../../dist/device/datastore/spaces.js';
import { builtInPlugins } from '../../../dist/server/built-in.js';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, verdictOf } from '../../support/direct-device.js';
import { shippedSchema } from '../../support/schema.js';

const edit = (config) =>
  `<edit-config><target><running/></target><config>${config}</config></edit-config>`;
const copy = (from, to) =>
  `<copy-config><target><${to}/></target><source><${from}/></source></copy-config>`;
const asOfAnEarlierRelease = (store) =>
  store.write([{ space: SPACES.facts, key: FACTS.models, value: 'earlier' }]);

async function started(t, options) {
  const warnings = [];
  const device = await openDevice({
    ...options,
    log: { ...SILENT_LOG, warn: (text) => warnings.push(text) },
  });
  t.after(() => device.close());
  const session = await openSession(device);
  return {
    warnings,
    session,
    close: () => device.close(),
    verdict: async (rpc) => verdictOf(await session.ask(rpc)),
  };
}

const pseudowire = (index, content, operation = 'merge') =>
  `<PW-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:PW-STD-MIB"><pwTable><pwEntry xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="${operation}"><pwIndex>${index}</pwIndex>${content}</pwEntry></pwTable></PW-STD-MIB>`;
const label = (number) => `<pwInboundLabel>${number}</pwInboundLabel>`;

test('rows that break a newer rule open with a warning, and block nothing but their like', async (t) => {
  const common = { schema: shippedSchema(), store: new MemoryStore() };
  const old = await started(t, common);
  for (const [index, number] of [
    [1, 7],
    [2, 5001],
    [3, 5001],
  ])
    assert.equal(await old.verdict(edit(pseudowire(index, label(number)))), 'ok');
  await old.close();
  await asOfAnEarlierRelease(common.store);

  const upgrade = (more) => started(t, { ...common, builtIn: builtInPlugins(), ...more });
  const { warnings, verdict, close } = await upgrade();
  assert.equal(warnings.length, 3);
  assert.match(warnings[0], /is kept: .*pwIndex='1'.*label 7 is reserved/);
  assert.equal(await verdict(edit(pseudowire(4, label(5004)))), 'ok');
  assert.equal(await verdict(edit(pseudowire(1, '<pwName>renamed</pwName>'))), 'ok');
  assert.equal(await verdict(copy('running', 'startup')), 'ok');
  assert.equal(await verdict(edit(pseudowire(5, label(8)))), 'invalid-value');
  assert.equal(
    await verdict('<validate><source><running/></source></validate>'),
    'data-not-unique',
  );
  await close();

  const booted = await upgrade({ boot: 'startup' });
  assert.equal(booted.warnings.length, 3);
  for (const index of [1, 3])
    assert.equal(await booted.verdict(edit(pseudowire(index, '', 'delete'))), 'ok');
  assert.equal(await booted.verdict(copy('running', 'startup')), 'ok');
  assert.equal(await booted.verdict(edit(pseudowire(3, label(5001)))), 'data-not-unique');
  await booted.close();
  assert.deepEqual((await upgrade()).warnings, []);
});

test('so do a value that fails a newer type check, and a node that a constraint now refuses', async (t) => {
  const moduleWith = (type, must) =>
    shippedSchema(`module m { yang-version 1.1; namespace "urn:m"; prefix m; import ietf-yang-types { prefix yang; }
      container c { leaf at { type ${type}; } leaf size { type uint8; ${must} } leaf note { type string; } } }`);
  const [lax, strict] = [
    moduleWith('string', ''),
    moduleWith('yang:date-and-time', 'must ". < 5";'),
  ];
  const [store, content] = [new MemoryStore(), (leaves) => edit(`<c xmlns="urn:m">${leaves}</c>`)];
  const old = await started(t, { schema: lax, store });
  assert.equal(
    await old.verdict(content('<at>2024-13-45T27:61:00+99:00</at><size>9</size>')),
    'ok',
  );
  await old.close();
  await assert.rejects(started(t, { schema: strict, store }), /does not fit the models/);
  await store.write([
    { space: SPACES.facts, key: FACTS.userModels, value: strict.userFingerprint },
  ]);

  const { warnings, verdict, session } = await started(t, { schema: strict, store });
  assert.deepEqual(
    warnings.map((text) => /\b(at|size):/.exec(text)[1]),
    ['at', 'size'],
  );
  assert.match(
    await session.ask('<get-config><source><running/></source></get-config>'),
    /2024-13-45/,
  );
  assert.equal(await verdict(content('<note>unrelated</note>')), 'ok');
  assert.equal(await verdict(copy('running', 'startup')), 'ok');
  assert.equal(await verdict(content('<size>8</size>')), 'must-violation');
});
