import assert from 'node:assert/strict';
import { test } from 'node:test';
import { branchToJson } from '../../../dist/codec/json/json.js';
import { withoutVolatileRows } from '../../../dist/device/datastore/without-volatile-rows.js';
import { runNow } from '../../../dist/base/work/work.js';
import { acmeMib, object, schemaOfTranslation, table, translate } from '../../support/mibs.js';
import { accepts, octets, refuses, row } from '../../support/mpls-rows.js';
import { put, remove, Router } from '../../support/router.js';

const key = { access: 'not-accessible' };
const MIB = acmeMib(
  [
    'Version ::= TEXTUAL-CONVENTION DISPLAY-HINT "1d.1d" STATUS current DESCRIPTION "" SYNTAX OCTET STRING (SIZE (2))\n',
    object('acmeFavourite', 'RowPointer', 'acme 1', { access: 'read-write' }),
    object('peerIndexNext', 'Integer32', 'acme 2', { access: 'read-only' }),
    table('peer', 3, 'INDEX { peerIndex }', [
      ['peerIndex', 'Integer32 (1..5)', key],
      ['peerAddrType', 'InetAddressType'],
      ['peerAddr', 'InetAddress', { clauses: "DEFVAL { ''H }" }],
      ['peerGroup', 'RowPointer'],
      ['peerWish', 'RowPointer', { description: 'If the row does not exist, nothing happens.' }],
      ['peerVersion', 'Version'],
      ['peerName', 'DisplayString (SIZE (0..4))'],
      ['peerStorage', 'StorageType', { clauses: 'DEFVAL { volatile }' }],
    ]),
    table('group', 4, 'INDEX { IMPLIED groupName }', [
      ['groupName', 'DisplayString (SIZE (1..8))', key],
      ['groupStatus', 'RowStatus'],
    ]),
    table('seen', 5, 'INDEX { seenIndex }', [['seenIndex', 'Integer32', { access: 'read-only' }]]),
    table('pair', 6, 'INDEX { peerIndex, groupName }', [['pairStatus', 'RowStatus']]),
    table('slot', 7, 'INDEX { slotShelf, slotIndex }', [
      ['slotShelf', 'Integer32', key],
      ['slotIndex', 'Integer32', key],
      ['slotStatus', 'RowStatus'],
    ]),
    table('led', 8, 'INDEX { slotShelf, slotIndex, ledIndex }', [
      ['ledIndex', 'Integer32', key],
      ['ledStatus', 'RowStatus'],
    ]),
  ].join(''),
  'InetAddressType, InetAddress FROM INET-ADDRESS-MIB',
);
const schema = schemaOfTranslation(translate(MIB));
const peer = (Index, more) => row('peer', { Index, ...more });
const GROUP_AB = '1.3.6.1.4.1.9999.4.1.2.97.98';

test('an InetAddress fits its InetAddressType, whichever of them changes', async () => {
  const router = new Router(schema);
  await accepts(
    router,
    peer(1, { AddrType: 'ipv4', Addr: octets(10, 0, 0, 1) }),
    peer(2, { AddrType: 'ipv6' }),
    peer(3, { AddrType: 'dns', Addr: btoa('example.net') }),
  );
  await accepts(router, peer(2, { Addr: '' }));
  await refuses(
    router,
    peer(1, { AddrType: 'ipv6' }),
    /has 4 octets, but peerAddrType is ipv6, which takes 16/,
    /peerIndex='1'.*peerAddr$/,
  );
  await refuses(router, peer(1, { Addr: btoa('10.0.0.1') }), /has 8 octets/, /peerAddr$/);
  await refuses(
    router,
    peer(4, { Addr: octets(10, 0, 0, 1) }),
    /without peerAddrType/,
    /peerIndex='4'/,
  );
});

test('a RowPointer into a writable table names a row, which then stays', async () => {
  const router = new Router(schema);
  const group = row('group', { Name: 'ab', Status: 'notInService' });
  await refuses(
    router,
    peer(1, { Group: GROUP_AB }),
    /groupEntry\[groupName='ab'\], which does not exist/,
    /peerGroup$/,
  );
  await refuses(router, put('acmeFavourite', GROUP_AB), /does not exist/, /acmeFavourite$/);
  await refuses(router, peer(1, { Group: '1.3.6.1.4.1.9999.3.1.2.6' }), /at no row/, /peerGroup$/);
  await accepts(router, group, peer(1, { Group: GROUP_AB }));
  await refuses(
    router,
    remove(group),
    /groupName='ab'.* cannot be deleted: peerGroup of .*peerIndex='1'/,
    /peerGroup$/,
  );
  await accepts(router, peer(1, { Group: '0.0' }), put('acmeFavourite', GROUP_AB));
  await refuses(router, remove(group), /cannot be deleted: acmeFavourite/, /acmeFavourite$/);
});

test('a pointer elsewhere, into state, or allowed to dangle is accepted', async () => {
  const pointers = [
    { Group: '1.3.6.1.4.1.1.2' },
    { Group: '1.3.6.1.4.1.9999.5.1.1.7' },
    { Wish: GROUP_AB },
  ];
  await accepts(
    new Router(schema),
    pointers.map((columns, at) => peer(at + 1, columns)),
  );
});

test('a row indexed by several keys of another table needs the row with all of them', async () => {
  const router = new Router(schema);
  const slot = (Shelf, Index) => row('slot', { Shelf, Index });
  const led = row('led', { Index: 1 }, { slotShelf: 1, slotIndex: 2 });
  await accepts(
    router,
    slot(1, 1),
    slot(2, 2),
    peer(1),
    row('group', { Name: 'a' }),
    row('pair', {}, { peerIndex: 1, groupName: 'a' }),
  );
  await refuses(
    router,
    led,
    /slotEntry\[slotShelf='1'\]\[slotIndex='2'\], which does not exist/,
    /ledEntry/,
  );
  await accepts(router, led, slot(1, 2));
  await refuses(router, remove(slot(1, 2)), /cannot be deleted/, /ledEntry/);
});

test('text fits its display hint and its SIZE in octets', async () => {
  const router = new Router(schema);
  await accepts(router, peer(1, { Version: '1.255', Name: 'éé' }));
  await refuses(router, peer(1, { Version: '1.256' }), /form of its DISPLAY-HINT/, /peerVersion$/);
  await refuses(router, peer(1, { Version: '1' }), /size of 1 /, /peerVersion$/);
  await refuses(router, peer(1, { Name: 'ééé' }), /size of 6 .*0\.\.4/, /peerName$/);
});

test("any MIB's IndexNext is unused, or zero when the table is full", async () => {
  const router = new Router(schema);
  for (const [added, next] of [
    [[1], 2],
    [[2, 4, 5], 3],
    [[3], 0],
  ]) {
    await accepts(
      router,
      added.map((at) => peer(at)),
    );
    assert.deepEqual(await router.valuesOf('peerIndexNext'), [next]);
  }
});

test('only a row marked volatile is left out of startup, whatever the DEFVAL', async () => {
  const router = new Router(schema);
  const kept = [peer(1), peer(3, { Storage: 'permanent' })];
  const saved = runNow(
    withoutVolatileRows(router.edited([kept, peer(2, { Storage: 'volatile' })])),
  );
  assert.deepEqual(branchToJson(saved), branchToJson(router.edited(kept)));
});
