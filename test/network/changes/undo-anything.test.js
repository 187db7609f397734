import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { diff } from '../../../dist/network/coordinator/diff.js';
import { undo } from '../../../dist/network/coordinator/undo.js';
import { repoPath } from '../../support/needs.js';
import { seeded } from '../../support/seeded.js';
import { startFleet } from '../coordinator/fleet.js';

const SHAPES = repoPath('test', 'network', 'changes', 'shapes.yang');
const ROOTS = '<box xmlns="urn:shapes"/><shelf xmlns="urn:shapes"/>';

const few = fc.integer({ min: 1, max: 4 });
const word = fc.constantFrom('a', 'b', "it's", '<&>', ' c ');
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const listOf = (keys, others) =>
  fc.uniqueArray(fc.record({ ...keys, ...others }, { requiredKeys: Object.keys(keys) }), {
    selector: (entry) => JSON.stringify(Object.keys(keys).map((key) => entry[key])),
    maxLength: 4,
  });

const box = fc
  .tuple(
    some({
      title: word,
      colour: fc.constantFrom('shapes:red', 'shapes:green'),
      flag: fc.constant([null]),
      tag: fc.uniqueArray(word, { maxLength: 3 }),
      hop: fc.uniqueArray(few, { maxLength: 4 }),
      lid: some({ weight: few }),
      cell: listOf({ row: few, column: few }, { content: some({ note: word }) }),
      rule: listOf({ word }, { limit: few }),
    }),
    fc.oneof(some({ small: few }), some({ large: some({ depth: few }) })),
  )
  .map(([fields, size]) => ({ ...fields, ...size }));

const configuration = fc.record({
  'shapes:box': box,
  'shapes:shelf': listOf({ place: few }, { label: word }),
});

test('any replacement is foreseen alike, leaves no drift, and is undone exactly', async (t) => {
  const fleet = await startFleet(t, ['named', 'plain-write'], { yang: [SHAPES] });
  const clients = await Promise.all(fleet.devices.map((device) => device.connect()));
  const held = () =>
    Promise.all(
      clients.map(
        async (client) => /<data.*/s.exec((await client.getConfig({ filter: ROOTS })).text)[0],
      ),
    );
  const planOf = (content) => fleet.plan(Array(2).fill({ content, replace: true }));
  const changesOf = ({ diff }) => diff.filter((line) => line[0] !== ' ').sort();
  const property = fc.asyncProperty(configuration, configuration, async (first, second) => {
    assert.equal((await fleet.apply(planOf(first))).status, 'committed');
    const before = await held();
    const [asked, foreseen] = (await diff(planOf(second), fleet.place)).devices;
    assert.deepEqual(changesOf(foreseen), changesOf(asked));
    const { run, status } = await fleet.apply(planOf(second));
    assert.equal(status, 'committed');
    assert.equal((await diff(planOf(second), fleet.place)).status, 'same');
    if (run === undefined) return assert.deepEqual(asked.diff, []);
    const undone = await undo(run, { ...fleet.place, devices: fleet.logins });
    assert.equal(undone.status, 'committed', JSON.stringify(undone));
    assert.deepEqual(await held(), before);
  });
  await fc.assert(property, { ...seeded(8), endOnFailure: true });
});

test('undo does not bring back a presence container that was deleted later', async (t) => {
  const fleet = await startFleet(t, ['named'], { yang: [SHAPES] });
  const client = await fleet.devices[0].connect();
  const inBox = (xml) =>
    `<box xmlns="urn:shapes" xmlns:n="urn:ietf:params:xml:ns:netconf:base:1.0">${xml}</box>`;
  await client.editConfig(inBox('<lid><weight>1</weight></lid>'));
  const { run } = await fleet.apply(
    fleet.plan([inBox('<lid><weight n:operation="remove"/></lid>')]),
  );
  await client.editConfig(inBox('<lid n:operation="delete"/>'));
  const { status, devices } = await fleet.undo(run);
  assert.deepEqual([status, devices[0].conflicts], ['aborted', ['/box/lid']]);
  assert.doesNotMatch((await client.getConfig({ filter: ROOTS })).text, /<lid/);
});
