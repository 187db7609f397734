import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import * as rows from '../../support/mpls-rows.js';
import { put, remove, Router } from '../../support/router.js';
import { shippedSchema } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';

const schema = shippedSchema();
const one = fc.constantFrom;
const [id, idOrNone] = [one(1, 2), one(0, 1, 1, 2)];
const label = one(0, 1, 3, 16, 16, 17, 17, 18, 2 ** 20);
const some = (columns) =>
  fc.record(
    { RowStatus: one('active', 'active', 'notInService'), ...columns },
    { requiredKeys: [] },
  );
const made = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));
const AdminStatus = one('up', 'up', 'down', 'testing');

const anyRow = fc.oneof(
  made(rows.inSegment, id, some({ Interface: one(0, 5), Label: label })),
  made(
    rows.outSegment,
    id,
    some({
      TopLabel: label,
      PushTopLabel: one(true, true, false),
      TrafficParamPtr: id.map(rows.resourcePointer),
    }),
  ),
  made(
    (at, from, more) => rows.crossConnect(at, from, at, more),
    id,
    idOrNone,
    some({ LabelStackIndex: idOrNone.map(rows.index), AdminStatus }),
  ),
  made(rows.stacked, id, one(1, 2, 3), label, some({})),
  made(rows.hop, id, id, id, some({})),
  made(rows.resource, id, some({})),
  made(
    rows.tunnel,
    id,
    some({
      XCPointer: one('0.0', rows.crossConnectPointer(1, 1, 1), rows.crossConnectPointer(2, 2, 2)),
      ResourcePointer: id.map(rows.resourcePointer),
      HopTableIndex: idOrNone,
      PathInUse: idOrNone,
      AdminStatus,
    }),
  ),
  made(
    (Index, more) => rows.row('pw', { Index, ...more }),
    id,
    some({ InboundLabel: one(17, 1001, 1002) }),
  ),
  made(
    (pwIndex, OutboundTunnelIndex) => rows.row('pwMpls', { OutboundTunnelIndex }, { pwIndex }),
    id,
    idOrNone,
  ),
  made(rows.entity, id, some({})),
  made(rows.labelRange, id, one(16, 20, 30), one(19, 25, 40), some({})),
  made((at, more) => rows.ofEntity(at, 'Atm', more), id, some({ IfIndexOrZero: one(0, 5) })),
);
const anyStep = fc.oneof(
  { arbitrary: anyRow, weight: 2 },
  { arbitrary: anyRow.map(remove), weight: 1 },
);

const START = [
  [1, 2].map((at) => [
    rows.lsp(at),
    rows.resource(at),
    rows.hop(at, 1, 1),
    rows.entity(at),
    rows.row('pw', { Index: at }),
    rows.stacked(at, 2, 16),
  ]),
  rows.tunnel(1, { XCPointer: rows.crossConnectPointer(1, 1, 1), HopTableIndex: 1 }),
  rows.labelRange(1, 16, 25),
  put('mplsTunnelNotificationEnable', true),
];

const withoutStamps = (state) =>
  JSON.stringify(state, (name, value) =>
    /LastChange|pwCreateTime/.test(name) ? undefined : value,
  );

async function tunnelsOf(router) {
  const statuses = await router.valuesOf('mplsTunnelOperStatus');
  return new Map(
    (await router.valuesOf('mplsTunnelIndex')).map((at, position) => [at, statuses[position]]),
  );
}

function expectedNotifications(before, after) {
  return [...after].flatMap(([at, to]) => {
    const from = before.get(at);
    if (from === to) return [];
    if (to === 'down') return from ? [`mplsTunnelDown ${at}`] : [];
    return from === 'down' || to === 'up' ? [`mplsTunnelUp ${at}`] : [];
  });
}

test('verdicts, state and notifications after random edits equal those from scratch', async () => {
  const verdicts = { accepted: 0, refused: 0 };
  const edits = fc.array(fc.array(anyStep, { minLength: 1, maxLength: 3 }), {
    minLength: 15,
    maxLength: 25,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const router = new Router(schema);
    await rows.accepts(router, START);
    for (const steps of changes) {
      const [after, fresh, before] = [
        router.edited(steps),
        new Router(schema),
        await tunnelsOf(router),
      ];
      router.notifications.length = 0;
      const [errors, expected] = [await router.commit(after), await fresh.commit(after)];
      assert.equal(errors.length > 0, expected.length > 0, [...errors, ...expected].join('\n'));
      verdicts[errors.length > 0 ? 'refused' : 'accepted']++;
      if (errors.length > 0) continue;
      assert.equal(withoutStamps(await router.state()), withoutStamps(await fresh.state()));
      const tunnels = await tunnelsOf(fresh);
      const up = [...tunnels.values()].filter((status) => status === 'up');
      assert.deepEqual(await router.valuesOf('mplsTunnelActive'), [up.length]);
      const told = router.notifications.map(
        ([name, content]) => `${name} ${Object.values(content)[0].mplsTunnelIndex}`,
      );
      assert.deepEqual(told.sort(), expectedNotifications(before, tunnels).sort());
    }
  });
  await fc.assert(property, seeded(30));
  assert.ok(verdicts.accepted > 100 && verdicts.refused > 100, JSON.stringify(verdicts));
});
