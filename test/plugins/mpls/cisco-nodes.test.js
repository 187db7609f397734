import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadModels } from '../../../dist/server/load-models.js';
import { accepts, octets, OFF, refuses, row } from '../../support/mpls-rows.js';
import { needs, sharedPath } from '../../support/needs.js';
import { Router } from '../../support/router.js';

const node = (LocalId, more) => row('cmplsNodeConfig', { LocalId, ...more });
const ip = (NodeId) => ({ GlobalId: octets(0, 0, 0, 1), NodeId });
const icc = (text) => ({ IccId: btoa(text) });

test(
  'a Cisco node has one kind of id, unique, and is in that map table',
  needs('shared'),
  async () => {
    const mib = [sharedPath('mibs', 'cisco', 'CISCO-IETF-MPLS-TE-EXT-STD-03-MIB')];
    const router = new Router(await loadModels({ mib }));
    const zeros = { GlobalId: octets(0, 0, 0, 0), NodeId: 0 };
    await accepts(
      router,
      node(1, ip(1)),
      node(2, ip(2)),
      node(3, icc('ABC')),
      node(4, { ...icc('X1'), ...zeros }),
      node(5, { ...ip(1), ...OFF }),
    );
    await refuses(router, node(6, { ...ip(6), ...icc('Z') }), /not both/, /LocalId='6'/);
    await refuses(router, node(6, { NodeId: 6 }), /no complete id/, /LocalId='6'/);
    await refuses(router, node(6, icc('a-b')), /letters and digits/, /IccId$/);
    await refuses(router, node(6, ip(2)), /already used by node 2/, /LocalId='6'/);
    await refuses(router, node(6, icc('ABC')), /already used by node 3/, /LocalId='6'/);
    await refuses(router, node(6, icc('ABC\0\0\0')), /already used by node 3/, /LocalId='6'/);
    assert.deepEqual(await router.valuesOf('cmplsNodeIpMapLocalId'), [1, 2]);
    assert.deepEqual(await router.valuesOf('cmplsNodeIccMapLocalId'), [3, 4]);
  },
);
