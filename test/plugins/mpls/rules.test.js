import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as rows from '../../support/mpls-rows.js';
import { remove, Router } from '../../support/router.js';
import { shippedSchema } from '../../support/schema.js';

const { accepts, refuses, inSegment, outSegment, crossConnect, stacked, tunnel, hop, resource } =
  rows;
const { entity, ofEntity, labelRange, lsp, index, octets, row, OFF, ON } = rows;
const schema = shippedSchema();

async function routerWith(...steps) {
  const router = new Router(schema);
  await accepts(router, steps);
  return router;
}

test('a cross-connect names existing segments and label stack, or 0x00', async () => {
  const router = await routerWith(inSegment(1), outSegment(1, { TopLabel: 16 }));
  const error = await refuses(
    router,
    crossConnect(1, 2, 1),
    /names in-segment 2, which does not exist/,
    /mplsXCIndex='AQ=='.*mplsXCInSegmentIndex$/,
  );
  assert.deepEqual([error.tag, error.details.appTag], ['data-missing', 'instance-required']);
  await refuses(router, crossConnect(1, 1, 2), /names out-segment 2/, /mplsXCOutSegmentIndex$/);
  await refuses(
    router,
    crossConnect(1, 1, 1, { LabelStackIndex: index(7) }),
    /names label stack 7/,
    /LabelStackIndex$/,
  );
  await refuses(router, crossConnect(1, 0, 0), /connects nothing/, /mplsXCEntry/);
  await accepts(
    router,
    crossConnect(1, 0, 1),
    crossConnect(2, 1, 0, { LabelStackIndex: index(0) }),
  );
});

test('0x00 is no index for a row, but a longer string of zeros is', async () => {
  const router = await routerWith(outSegment(1));
  for (const step of [inSegment(0), outSegment(0), crossConnect(0, 0, 1), stacked(0, 1, 16)]) {
    await refuses(router, step, /AA== \(the single octet 0x00\) is reserved/, /Index$/);
  }
  await accepts(router, row('mplsInSegment', { Index: octets(0, 0) }));
});

test('a row in use can be deleted only with its user', async () => {
  const user = crossConnect(1, 1, 1, { LabelStackIndex: index(1) });
  const stack = [stacked(1, 1, 16), stacked(1, 2, 17)];
  const router = await routerWith(lsp(1), stack, user);
  await refuses(
    router,
    remove(inSegment(1)),
    /in-segment 1 cannot be deleted: it is in use by cross-connect 1\/1\/1/,
    /mplsXCEntry/,
  );
  await refuses(router, remove(outSegment(1)), /out-segment 1 cannot be deleted/, /mplsXCEntry/);
  await refuses(router, stack.map(remove), /label stack 1 cannot be deleted/, /mplsXCEntry/);
  await accepts(router, remove(stack[0]));
  await accepts(router, [...lsp(1), stack[1]].map(remove));
});

test('an incoming label is used once per label space, by rows in service', async () => {
  const router = await routerWith(inSegment(2, { Interface: 0, Label: 2001 }));
  const error = await refuses(
    router,
    inSegment(3, { Label: 2001 }),
    /^label 2001 is already used by in-segment 2 on interface 0; choose another label or delete that row$/,
    /mplsInSegmentIndex='Aw=='/,
  );
  assert.equal(error.details.mentions.length, 1);
  await accepts(
    router,
    inSegment(3, { Label: 2001, ...OFF }),
    inSegment(4, { Interface: 7, Label: 2001 }),
  );
  await refuses(router, inSegment(3, ON), /already used/, /'Aw=='/);
  await accepts(router, inSegment(3, ON), inSegment(2, { Label: 2002 }));
  const elsewhere = { Label: 2001, LabelPtr: '1.3.6.1.4.1.9999.1' };
  await accepts(router, inSegment(5, elsewhere));
  await refuses(router, inSegment(6, elsewhere), /already used by in-segment 5/, /'Bg=='/);
});

test('generic labels fit 20 bits and avoid the reserved values', async () => {
  const router = await routerWith(
    inSegment(1, { Label: 1048575 }),
    inSegment(2, { Label: 0 }),
    outSegment(1, { TopLabel: 3 }),
  );
  for (const make of [
    (Label) => inSegment(9, { Label }),
    (TopLabel) => outSegment(9, { TopLabel }),
    (label) => stacked(9, 1, label),
  ]) {
    await refuses(router, make(1048576), /does not fit 20 bits/, /Label$/);
    await refuses(router, make(4), /label 4 is reserved/, /Label$/);
    await refuses(router, make(15), /label 15 is reserved/, /Label$/);
  }
  await refuses(router, inSegment(9, { Label: 3 }), /Implicit NULL/, /Label$/);
  await refuses(router, stacked(9, 1, 3), /Implicit NULL/, /Label$/);
  await accepts(router, outSegment(9, { PushTopLabel: false, TopLabel: 7 }));
});

test('ATM and Frame Relay interfaces have wider labels, for as long as their entity does', async () => {
  const atm = ofEntity(1, 'Atm', { IfIndexOrZero: 5 });
  const router = await routerWith(entity(1), atm, ofEntity(1, 'FrameRelay', { IfIndexOrZero: 6 }));
  await accepts(
    router,
    inSegment(1, { Interface: 5, Label: 2 ** 28 - 1 }),
    inSegment(2, { Interface: 6, Label: 2 ** 23 - 1 }),
  );
  await refuses(router, inSegment(3, { Interface: 6, Label: 2 ** 23 }), /does not fit/, /'Aw=='/);
  await refuses(router, remove(atm), /does not fit 20 bits/, /mplsInSegmentIndex='AQ=='/);
});

test('Explicit NULL is only at the bottom of a stack, and Router Alert never', async () => {
  const router = await routerWith(stacked(1, 1, 1), stacked(1, 2, 0), stacked(2, 1, 16));
  await refuses(router, stacked(1, 3, 16), /Explicit NULL/, /LabelIndex='2'/);
  await refuses(router, remove(stacked(1, 2, 0)), /Router Alert/, /LabelIndex='1'/);
  await accepts(
    router,
    stacked(1, 3, 16, OFF),
    lsp(1),
    crossConnect(1, 1, 1, { LabelStackIndex: index(2) }),
  );
  await refuses(
    router,
    outSegment(1, { TopLabel: 2 }),
    /Explicit NULL.*label stack 2/,
    /mplsOutSegmentEntry/,
  );
  await refuses(
    router,
    outSegment(1, { PushTopLabel: false }),
    /needs a top label/,
    /mplsOutSegmentEntry/,
  );
  await refuses(
    router,
    [outSegment(2, { TopLabel: 1 }), crossConnect(2, 0, 2)],
    /Router Alert/,
    /mplsXCEntry/,
  );
});

test("a tunnel's hop list, path, resource row and cross-connect exist and stay", async () => {
  const router = await routerWith(lsp(1), hop(1, 1, 1), hop(1, 2, 1), resource(1));
  const [XCPointer, ResourcePointer] = [rows.crossConnectPointer(1, 1, 1), rows.resourcePointer(1)];
  await refuses(router, tunnel(1, { HopTableIndex: 2 }), /names hop list 2,/, /mplsTunnelEntry/);
  await refuses(
    router,
    tunnel(1, { HopTableIndex: 1, PathInUse: 3 }),
    /names hop list 1\/3,/,
    /mplsTunnelEntry/,
  );
  await refuses(
    router,
    tunnel(1, { XCPointer: rows.crossConnectPointer(2, 1, 1) }),
    /mplsXCIndex='2'.* does not exist/,
    /XCPointer$/,
  );
  await refuses(
    router,
    tunnel(1, { ResourcePointer: rows.resourcePointer(2) }),
    /mplsTunnelResourceIndex='2'/,
    /ResourcePointer$/,
  );
  await refuses(
    router,
    tunnel(1, { XCPointer: ResourcePointer }),
    /must point at a row of mplsXCTable/,
    /XCPointer$/,
  );
  await accepts(router, tunnel(1, { XCPointer, ResourcePointer, HopTableIndex: 1, PathInUse: 2 }));
  for (const used of [crossConnect(1, 1, 1), resource(1), hop(1, 2, 1)]) {
    await refuses(router, remove(used), /cannot be deleted/, /mplsTunnelEntry/);
  }
  await accepts(router, remove(hop(1, 1, 1)));
});

test("a hop's address and prefix length fit its type", async () => {
  const router = await routerWith(
    hop(1, 1, 1, { AddrType: 'asnumber', AsNumber: octets(0, 0, 0, 1) }),
  );
  await refuses(
    router,
    hop(1, 1, 2, { AddrType: 'ipv6', IpAddr: octets(10, 0, 0, 1) }),
    /4 octets.*ipv6, which takes 16/,
    /IpAddr$/,
  );
  await refuses(router, hop(1, 1, 2, { IpPrefixLen: 33 }), /has 32 bits/, /IpPrefixLen$/);
});

test("an LDP entity's label ranges are ordered, apart and need the entity", async () => {
  const router = await routerWith(
    entity(1),
    entity(2),
    labelRange(1, 100, 199),
    labelRange(2, 100, 199),
  );
  await refuses(router, labelRange(1, 300, 299), /\(300\) is above .* \(299\)/, /LRMin='300'/);
  await refuses(router, labelRange(1, 15, 20), /reserved/, /LRMin$/);
  for (const [min, max] of [
    [199, 300],
    [50, 100],
    [120, 130],
    [16, 1000],
  ]) {
    await refuses(
      router,
      labelRange(1, min, max),
      /overlaps 100\.\.199 of LDP entity 10\.0\.0\.1:0\/1/,
      new RegExp(`LRMin='${min}'`),
    );
  }
  await accepts(
    router,
    labelRange(1, 200, 200),
    labelRange(1, 16, 99),
    labelRange(1, 150, 250, OFF),
  );
  await refuses(
    router,
    labelRange(3, 100, 199),
    /mplsLdpEntityIndex/,
    /mplsLdpEntityGenericLREntry/,
  );
  await refuses(router, ofEntity(3, 'Atm', {}), /mplsLdpEntityIndex/, /mplsLdpEntityAtmEntry/);
  await refuses(router, remove(entity(2)), /mplsLdpEntityIndex/, /mplsLdpEntityGenericLREntry/);
});

test('an extension row needs the entity with both of its keys', async () => {
  const other = row('mplsLdpEntity', { LdpId: '10.0.0.2:0', Index: 2 });
  const router = await routerWith(entity(1), other);
  await refuses(
    router,
    labelRange(2, 100, 199),
    /10\.0\.0\.1:0.*2.*does not exist/,
    /mplsLdpEntityGenericLREntry/,
  );
  await accepts(router, entity(2), labelRange(2, 100, 199));
  await refuses(router, remove(entity(2)), /cannot be deleted/, /mplsLdpEntityGenericLREntry/);
});

test('ATM ranges are VPIs by VCIs, and DLCIs fit their length', async () => {
  const atm = (MinVpi, MaxVpi, MinVci, MaxVci) =>
    ofEntity(1, 'AtmLR', { MinVpi, MaxVpi, MinVci, MaxVci });
  const dlci = (MinDlci, MaxDlci, more) =>
    ofEntity(1, 'FrameRelayLR', { MinDlci, MaxDlci, ...more });
  const router = await routerWith(
    entity(1),
    atm(0, 1, 32, 100),
    atm(0, 1, 101, 200),
    dlci(16, 100),
  );
  await refuses(router, atm(1, 2, 200, 300), /overlaps 0\.\.1 by 101\.\.200/, /MinVci='200'/);
  await refuses(router, atm(5, 5, 90, 40), /is above/, /MinVpi='5'/);
  await refuses(router, dlci(100, 200), /overlaps 16\.\.100/, /MinDlci='100'/);
  await refuses(router, dlci(1000, 1024, { Len: 'tenDlciBits' }), /at most 1023/, /MaxDlci$/);
});

test('an FTN rule agrees with itself, may point at a missing LSP, and stays while mapped', async () => {
  const ftn = (more) => row('mplsFTN', { Index: 1, ...more });
  const ActionPointer = rows.crossConnectPointer(9, 9, 9);
  const map = (CurrIndex) => row('mplsFTNMap', { Index: 0, PrevIndex: 0, CurrIndex });
  const router = await routerWith(ftn({ ActionType: 'redirectLsp', ActionPointer }), map(1));
  await refuses(router, ftn({ ActionType: 'redirectTunnel' }), /mplsTunnelTable/, /ActionPointer$/);
  await refuses(
    router,
    ftn({ Mask: 'destAddr', AddrType: 'unknown' }),
    /cannot be unknown/,
    /AddrType$/,
  );
  await refuses(router, ftn({ DestPortMin: 81, DestPortMax: 80 }), /is above/, /mplsFTNEntry/);
  await refuses(
    router,
    ftn({ AddrType: 'ipv4', DestAddrMin: octets(10, 0, 0, 2), DestAddrMax: octets(10, 0, 0, 1) }),
    /is above/,
    /mplsFTNEntry/,
  );
  await refuses(router, map(2), /names FTN rule 2/, /CurrIndex$/);
  const again = (Index) => row('mplsFTNMap', { Index, PrevIndex: 1, CurrIndex: 1 });
  await refuses(router, again(0), /mapping 0\/0\/1 already applies/, /PrevIndex='1'/);
  await refuses(router, remove(ftn()), /cannot be deleted/, /mplsFTNMapEntry/);
  await accepts(router, again(7));
});

test("a VRF route's destination fits its prefix, and its cross-connect exists", async () => {
  const vrf = { mplsL3VpnVrfName: btoa('red') };
  const route = (InetCidrPfxLen, more) =>
    row(
      'mplsL3VpnVrfRte',
      {
        InetCidrDestType: 'ipv4',
        InetCidrDest: octets(10, 128, 0, 0),
        InetCidrPfxLen,
        InetCidrPolicy: '0.0',
        InetCidrNHopType: 'unknown',
        InetCidrNextHop: '',
        ...more,
      },
      vrf,
    );
  const router = await routerWith(
    row('mplsL3VpnVrf', {}, vrf),
    lsp(1),
    route(9, { XCPointer: index(1) }),
  );
  await refuses(router, route(8), /bits set beyond/, /CidrDest$/);
  await refuses(router, route(33), /has 32 bits/, /PfxLen$/);
  await refuses(router, route(9, { XCPointer: index(2) }), /names cross-connect 2/, /XCPointer$/);
});

test("a tunnel's resource pointer leads into no other MPLS table", async () => {
  const ResourcePointer = rows.crossConnectPointer(1, 1, 1);
  const router = await routerWith(lsp(1));
  await refuses(
    router,
    tunnel(1, { ResourcePointer }),
    /mplsTunnelResourceTable/,
    /ResourcePointer$/,
  );
});

test('a pseudowire has an outer tunnel or is pwOnly, not both', async () => {
  const over = (MplsType) => row('pwMpls', { MplsType }, { pwIndex: 1 });
  const router = await routerWith(row('pw', { Index: 1 }), over('mplsTe mplsNonTe'));
  await refuses(router, over('mplsTe pwOnly'), /no outer tunnel/, /pwMplsMplsType$/);
  await accepts(router, over('pwOnly'));
});

test('two spellings of one LDP id are one key', async () => {
  const spelled = { mplsLdpEntityLdpId: '010.0.0.1:00', mplsLdpEntityIndex: 1 };
  const range = row('mplsLdpEntityGenericLR', { Min: 16, Max: 20 }, spelled);
  const router = await routerWith(entity(1), row('mplsLdpEntity', {}, spelled), range);
  assert.deepEqual(await router.valuesOf('mplsLdpEntityOperStatus'), ['enabled']);
});

const pseudowire = (Index, more) => row('pw', { Index, ...more });

test("a pseudowire's labels are in range, and share the platform's label space", async () => {
  const router = await routerWith(pseudowire(1, { InboundLabel: 5001 }), lsp(1));
  await refuses(router, pseudowire(2, { InboundLabel: 7 }), /7 is reserved/, /pwInboundLabel$/);
  await refuses(router, pseudowire(2, { OutboundLabel: 2 ** 20 }), /20 bits/, /pwOutboundLabel$/);
  await refuses(router, pseudowire(2, { InboundLabel: 5001 }), /used by pseudowire 1;/, /'2'/);
  await refuses(router, pseudowire(2, { InboundLabel: 1001 }), /used by in-segment 1 on/, /'2'/);
  await refuses(router, inSegment(2, { Label: 5001 }), /used by pseudowire 1;/, /'Ag=='/);
  await accepts(
    router,
    inSegment(2, { Label: 5001, Interface: 4 }),
    pseudowire(2, { InboundLabel: 5001, ...OFF }),
    [3, 4].map((at) => pseudowire(at, { InboundLabel: 0xffffffff })),
    [5, 6].map((at) => pseudowire(at, { PsnType: 'l2tp', InboundLabel: 2 ** 24 })),
  );
});

test("a pseudowire's interface and signalled id are its own", async () => {
  const signalled = { Owner: 'pwIdFecSignaling', ID: 100, PeerAddr: octets(10, 0, 0, 5) };
  const router = await routerWith(pseudowire(1, { IfIndex: 8, ...signalled }));
  await refuses(router, pseudowire(2, { IfIndex: 8 }), /belongs to pseudowire 1/, /'2'/);
  await refuses(router, pseudowire(2, signalled), /already signals id 100/, /'2'/);
  await accepts(router, pseudowire(2, { ...signalled, PeerAddr: octets(10, 0, 0, 6) }));
});

test('what a pseudowire names exists, and cannot be deleted', async () => {
  const over = (columns) => row('pwMpls', columns, { pwIndex: 1 });
  const router = await routerWith(pseudowire(1), tunnel(1), tunnel(1, { Instance: 1 }), lsp(1));
  await refuses(
    router,
    over({ OutboundTunnelIndex: 99 }),
    /names tunnel 99, which/,
    /TunnelIndex$/,
  );
  await refuses(router, over({ OutboundLsrXcIndex: index(9) }), /cross-connect 9/, /XcIndex$/);
  await refuses(router, pseudowire(1, { AttachedPwIndex: 2 }), /names pseudowire 2/, /PwIndex$/);
  await accepts(router, over({ OutboundTunnelIndex: 1, OutboundLsrXcIndex: index(1) }));
  const instances = [tunnel(1), tunnel(1, { Instance: 1 })].map(remove);
  await refuses(router, instances, /cannot be deleted.*pseudowire 1/, /pwMplsEntry/);
  await refuses(router, remove(crossConnect(1, 1, 1)), /cannot be deleted/, /pwMplsEntry/);
  await accepts(router, instances[0]);
});

test('a route distinguisher and an interface belong to one VRF', async () => {
  const vrf = (name, RD) => row('mplsL3VpnVrf', { Name: btoa(name), RD });
  const port = (name, more) =>
    row('mplsL3VpnIfConf', { Index: 7, ...more }, { mplsL3VpnVrfName: btoa(name) });
  const router = await routerWith(
    vrf('blue', btoa('65000:1')),
    vrf('red'),
    vrf('tan'),
    port('blue'),
  );
  await refuses(router, vrf('red', btoa('65000:1')), /65000:1 is already used by VRF blue/, /cmVk/);
  await refuses(router, port('red'), /interface 7 is already in VRF blue/, /cmVk/);
  await accepts(router, port('blue', OFF), port('red'));
});
