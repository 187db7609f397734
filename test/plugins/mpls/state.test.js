import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as rows from '../../support/mpls-rows.js';
import { put, remove, Router } from '../../support/router.js';
import { shippedSchema } from '../../support/schema.js';

const { accepts, inSegment, outSegment, crossConnect, stacked, tunnel, hop, resource } = rows;
const { entity, ofEntity, lsp, index, row, OFF, ON } = rows;
const schema = shippedSchema();
const ENABLE = [put('mplsXCNotificationsEnable', true), put('mplsTunnelNotificationEnable', true)];

const TUNNEL = [
  lsp(1),
  stacked(1, 1, 16),
  crossConnect(1, 1, 1, { LabelStackIndex: index(1) }),
  hop(1, 1, 1),
  resource(1),
  tunnel(1, {
    XCPointer: rows.crossConnectPointer(1, 1, 1),
    ResourcePointer: rows.resourcePointer(1),
    HopTableIndex: 1,
    AdminStatus: 'up',
  }),
];

async function has(router, expected) {
  for (const [name, values] of Object.entries(expected)) {
    assert.deepEqual(await router.valuesOf(name), values, name);
  }
}

const told = (router) => router.notifications.splice(0).map(([name]) => name);

test('segments show their cross-connect and owner, and are in the label map', async () => {
  const router = new Router(schema);
  await accepts(
    router,
    lsp(1),
    inSegment(2, { Interface: 3, Label: 77 }),
    inSegment(3, { Label: 78, ...OFF }),
  );
  await has(router, {
    mplsInSegmentXCIndex: [index(1), index(0), index(0)],
    mplsOutSegmentXCIndex: [index(1)],
    mplsOutSegmentOwner: ['other'],
    mplsInSegmentMapInterface: [0, 3],
    mplsInSegmentMapLabel: [1001, 77],
    mplsInSegmentMapLabelPtrIndex: ['0.0', '0.0'],
    mplsInSegmentMapIndex: [index(1), index(2)],
  });
});

test('every IndexNext object offers an unused index', async () => {
  const router = new Router(schema);
  await has(router, {
    mplsXCIndexNext: [index(1)],
    mplsTunnelIndexNext: [1],
    pwIndexNext: [1],
    mplsFTNIndexNext: [1],
    mplsFecIndexNext: [1],
  });
  await accepts(router, TUNNEL, lsp(2), lsp(3), entity(1), entity(2));
  await has(router, {
    mplsInSegmentIndexNext: [index(4)],
    mplsOutSegmentIndexNext: [index(4)],
    mplsXCIndexNext: [index(4)],
    mplsLabelStackIndexNext: [index(2)],
    mplsTunnelIndexNext: [2],
    mplsTunnelHopListIndexNext: [2],
    mplsTunnelResourceIndexNext: [2],
    mplsLdpEntityIndexNext: [3],
  });
});

for (const [what, needed, crossConnectStatus] of [
  ['in-segment', (more) => inSegment(1, more), 'down'],
  ['out-segment', (more) => outSegment(1, more), 'down'],
  ['label stack', (more) => stacked(1, 1, 16, more), 'down'],
  ['cross-connect', (more) => crossConnect(1, 1, 1, more), 'down'],
  ['hop', (more) => hop(1, 1, 1, more), 'up'],
  ['resource row', (more) => resource(1, more), 'up'],
]) {
  test(`a tunnel goes down and up with its ${what}, and says so`, async () => {
    const router = new Router(schema);
    const both = (way) => [
      ...(crossConnectStatus === 'down' ? [`mplsXC${way}`] : []),
      `mplsTunnel${way}`,
    ];
    await accepts(router, TUNNEL, ENABLE);
    assert.deepEqual(told(router), ['mplsXCUp', 'mplsTunnelUp']);
    await accepts(router, needed(OFF));
    await has(router, {
      mplsXCOperStatus: [crossConnectStatus],
      mplsTunnelOperStatus: ['down'],
      mplsTunnelActive: [0],
      mplsTunnelConfigured: [1],
    });
    assert.deepEqual(told(router), both('Down'));
    await accepts(router, needed(ON));
    await has(router, {
      mplsXCOperStatus: ['up'],
      mplsTunnelOperStatus: ['up'],
      mplsTunnelActive: [1],
    });
    assert.deepEqual(told(router), both('Up'));
  });
}

test('admin status decides, and a tunnel with no LSP is down', async () => {
  const router = new Router(schema);
  await accepts(
    router,
    TUNNEL,
    tunnel(1, { AdminStatus: 'testing' }),
    tunnel(2, { AdminStatus: 'up' }),
    tunnel(3, OFF),
  );
  await accepts(
    router,
    crossConnect(1, 1, 1, { AdminStatus: 'down' }),
    entity(1),
    entity(2, { AdminStatus: 'disable' }),
    entity(3, OFF),
  );
  await has(router, {
    mplsTunnelOperStatus: ['testing', 'down', 'down'],
    mplsTunnelConfigured: [2],
    mplsXCOperStatus: ['down'],
    mplsLdpEntityOperStatus: ['enabled', 'disabled', 'disabled'],
  });
  assert.deepEqual(told(router), []);
});

test('what takes a link or a peer to be up has a status only when it cannot be', async () => {
  const router = new Router(schema);
  const vrf = (name) => row('mplsL3VpnVrf', { Name: btoa(name) });
  await accepts(
    router,
    [1, 2].map((Index) => [
      row('if', { Index, AdminStatus: Index === 1 ? 'up' : 'down' }),
      row('pw', { Index, AdminStatus: Index === 1 ? 'up' : 'down' }),
    ]),
  );
  await accepts(
    router,
    vrf('red'),
    vrf('blue'),
    row('mplsL3VpnIfConf', { Index: 1 }, { mplsL3VpnVrfName: btoa('red') }),
  );
  await accepts(
    router,
    entity(1),
    ofEntity(1, 'Atm', {}),
    ofEntity(1, 'AtmLR', { MinVpi: 0, MinVci: 32 }),
  );
  await has(router, {
    ifOperStatus: ['down'],
    pwOperStatus: ['down'],
    mplsL3VpnVrfOperStatus: ['down'],
    mplsL3VpnVrfAssociatedInterfaces: [0, 1],
    mplsL3VpnConfiguredVrfs: [2],
    mplsLdpEntityAtmLRComponents: [1],
  });
});

test('a LastChange stamp is zero until its own table changes', async () => {
  const router = new Router(schema);
  await accepts(router, lsp(1));
  await has(router, { mplsLdpEntityLastChange: [0] });
  await accepts(router, entity(1), row('pw', { Index: 1 }));
  const [stamp] = await router.valuesOf('mplsLdpEntityLastChange');
  assert.ok(stamp > 0);
  await accepts(router, lsp(1).map(remove), row('pw', { Index: 1, Name: 'renamed' }));
  await has(router, {
    mplsLdpEntityLastChange: [stamp],
    pwCreateTime: [stamp],
    mplsFecLastChange: [0],
  });
});

test('a notification carries the keys and status of its row', async () => {
  const router = new Router(schema);
  await accepts(router, TUNNEL, ENABLE);
  const keys = {
    mplsTunnelIndex: 1,
    mplsTunnelInstance: 0,
    mplsTunnelIngressLSRId: 1,
    mplsTunnelEgressLSRId: 2,
  };
  const end = {
    mplsXCIndex: 'AQ==',
    mplsXCInSegmentIndex: 'AQ==',
    mplsXCOutSegmentIndex: 'AQ==',
    mplsXCOperStatus: 'up',
  };
  assert.deepEqual(
    router.notifications.map(([, content]) => Object.values(content)),
    [
      [end, end],
      [
        { ...keys, mplsTunnelAdminStatus: 'up' },
        { ...keys, mplsTunnelOperStatus: 'up' },
      ],
    ],
  );
});

test('many cross-connects are told of in ranges, and tunnels at the set rate', async () => {
  const router = new Router(schema);
  const numbers = Array.from({ length: 100 }, (_, at) => at + 1).filter((at) => at !== 60);
  await accepts(router, ENABLE, put('mplsTunnelNotificationMaxRate', 1), numbers.map(lsp));
  const ranges = router.notifications
    .splice(0)
    .map(([, ends]) => Object.values(ends).map((end) => end.mplsXCIndex));
  assert.deepEqual(ranges, [
    [index(1), index(59)],
    [index(61), index(100)],
  ]);
  await accepts(
    router,
    [1, 2].map((at) => tunnel(at, { XCPointer: rows.crossConnectPointer(at, at, at) })),
  );
  assert.deepEqual(told(router), ['mplsTunnelUp']);
});
