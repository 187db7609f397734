import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { pathThrough } from '../../../dist/network/services/paths/path-through.js';
import { metricOf } from '../../../dist/network/services/paths/shortest-path.js';
import { LabelPool } from '../../../dist/network/services/provision/label-pool.js';
import { NO_FORWARDING } from '../../../dist/network/services/routers/forwarding.js';
import { Topology } from '../../../dist/network/services/topology.js';
import { seeded } from '../../support/seeded.js';

const NAMES = [...'abcdefgh'];
const some = (minLength, maxLength) => fc.shuffledSubarray(NAMES, { minLength, maxLength });

function topologyOf(pairs) {
  const links = pairs.map(([ends, metric], at) => {
    return { ends: ends.map((name) => `${name}:${at + 1}`), metric };
  });
  return new Topology({ devices: NAMES.map((name) => ({ name })), links });
}

/** Tries every path that passes no device twice. */
function leastMetric(topology, passed, stops) {
  if (stops.length === 0) return 0;
  const costs = topology.edgesFrom(passed.at(-1)).map(({ to: { device }, metric }) => {
    if (passed.includes(device) || stops.indexOf(device) > 0) return Infinity;
    return (
      metric +
      leastMetric(
        topology,
        [...passed, device],
        stops.filter((it) => it !== device),
      )
    );
  });
  return Math.min(...costs);
}

test('the path through some stops is the shortest of all that pass no device twice', () => {
  const links = fc.array(fc.tuple(some(2, 2), fc.integer({ min: 1, max: 9 })), {
    minLength: 8,
    maxLength: 18,
  });
  const property = fc.property(links, some(2, 5), (pairs, stops) => {
    const topology = topologyOf(pairs);
    const path = pathThrough(topology, stops, () => true);
    const least = leastMetric(topology, stops.slice(0, 1), stops.slice(1));
    if (least === Infinity) return assert.equal(path, 'none');
    assert.equal(metricOf(path), least);
    const devices = [stops[0], ...path.map(({ to }) => to.device)];
    assert.deepEqual(
      path.map(({ from }) => from.device),
      devices.slice(0, -1),
    );
    assert.equal(new Set(devices).size, devices.length);
    assert.deepEqual(
      devices.filter((name) => stops.includes(name)),
      stops,
    );
  });
  fc.assert(property, seeded(500));
});

test("labels keep out of LDP's ranges and those in use", () => {
  const held = {
    ...NO_FORWARDING,
    entries: new Map([[17, []]]),
    pseudowires: [{ inLabel: 30 }],
    reservedLabels: [[18, 29]],
  };
  const pool = new LabelPool('p1', held, [16, 31]);
  assert.deepEqual([pool.take('a'), pool.take('a')].sort(), [16, 31]);
  assert.throws(() => pool.take('b'), /p1 has no free label from 16 to 31/);
});
