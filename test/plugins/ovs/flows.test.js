// The flows that rows make. No switch is needed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { portMatches } from '../../../dist/plugins/ovs/flows/addresses.js';
import { changeOf, flowsOf } from '../../../dist/plugins/ovs/flows/flow-change.js';
import { Pipeline } from '../../../dist/plugins/ovs/flows/pipeline.js';
import * as mib from '../../../dist/plugins/ovs/mib-tables.js';
import * as rows from '../../support/mpls-rows.js';
import { remove, Router } from '../../support/router.js';
import { shippedSchema } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';

const { accepts, octets, row } = rows;
const [schema, pipeline] = [shippedSchema(), new Pipeline({ bridge: 'br0' })];

/** A router whose `change` is the last commit's, and whose `whole` is all its flows afresh. */
function routerWithFlows() {
  const router = new Router(schema, [
    {
      name: 'flows',
      indexes: [mib.BY_IN_SEGMENT, mib.BY_OUT_SEGMENT, mib.BY_LABEL_STACK],
      async commit(transaction) {
        router.change = await changeOf(transaction, pipeline);
        router.whole = (await flowsOf(transaction.after, pipeline)).added;
      },
    },
  ]);
  return router;
}

const toPrefix = (Index, third, last = third) =>
  row('mplsFTN', {
    Index,
    Mask: 'destAddr',
    AddrType: 'ipv4',
    DestAddrMin: octets(10, 0, third, 0),
    DestAddrMax: octets(10, 0, last, 255),
  });
const mapping = (PrevIndex, CurrIndex) => row('mplsFTNMap', { Index: 0, PrevIndex, CurrIndex });

test('a change to one row of many changes one flow', async () => {
  const router = routerWithFlows();
  const numbers = Array.from({ length: 50 }, (_, at) => at + 1);
  await accepts(
    router,
    numbers.map((at) => [rows.lsp(at), toPrefix(at, at), mapping(at - 1, at)]),
  );
  const size = ({ change }) => [change.added.size, change.removed.size];
  await accepts(router, rows.outSegment(7, { TopLabel: 77 }));
  assert.deepEqual(size(router), [1, 0]);
  await accepts(router, toPrefix(99, 99), remove(mapping(0, 1)), mapping(0, 99), mapping(99, 1));
  assert.deepEqual(size(router), [1, 0]);
});

test('an earlier FTN rule outranks a later one that it overlaps, whatever their lengths', async () => {
  const router = routerWithFlows();
  await accepts(
    router,
    toPrefix(1, 1),
    toPrefix(2, 0, 3),
    toPrefix(3, 2),
    [1, 2, 3].map((at) => mapping(at - 1, at)),
  );
  assert.deepEqual(
    [...router.whole.keys()].map((key) =>
      /priority=(\d+).*nw_dst=(.*)/.exec(key).slice(1).join(' '),
    ),
    ['65535 10.0.1.0/24', '65534 10.0.0.0/22', '65533 10.0.2.0/24'],
  );
});

test("a range's matches take in its ports and no others", () => {
  const port = fc.nat(65535);
  const property = fc.property(port, port, port, (a, b, other) => {
    const [min, max] = [Math.min(a, b), Math.max(a, b)];
    const masks = portMatches('p', [BigInt(min), BigInt(max)]).map((text) =>
      (text.match(/0x\w+/g) ?? [0, 0]).map(Number),
    );
    for (const each of [min - 1, min, max, max + 1, other].filter((at) => at >= 0 && at < 65536)) {
      assert.equal(
        masks.filter(([value, mask]) => (each & mask) === value).length,
        Number(each >= min && each <= max),
      );
    }
  });
  fc.assert(property, seeded(200));
});

test('the changes of random edits add up to the flows made afresh', async () => {
  const one = fc.constantFrom;
  const [id, idOrNone] = [one(1, 2), one(0, 1, 2)];
  const some = (columns) =>
    fc.record(
      { RowStatus: one('active', 'active', 'notInService'), ...columns },
      { requiredKeys: [] },
    );
  const made = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));
  const anyRow = fc.oneof(
    made(
      rows.inSegment,
      id,
      some({ Label: one(1001, 1002, 17), NPop: one(1, 2), Interface: one(0, 5) }),
    ),
    made(rows.outSegment, id, some({ TopLabel: one(3, 20), Interface: one(1, 2) })),
    made(
      rows.crossConnect,
      id,
      idOrNone,
      idOrNone,
      some({ LabelStackIndex: idOrNone.map(rows.index), AdminStatus: one('up', 'down') }),
    ),
    made(rows.stacked, id, id, one(30, 31), some({})),
    made(rows.hop, id, id, id, some({})),
    made(
      rows.tunnel,
      id,
      some({ XCPointer: one('0.0', rows.crossConnectPointer(1, 0, 1)), HopTableIndex: idOrNone }),
    ),
    made(toPrefix, id, one(0, 1), one(1, 2)),
    made(mapping, idOrNone, id),
  );
  const step = fc.oneof(anyRow, anyRow, anyRow.map(remove));
  let changed = 0;
  const property = fc.asyncProperty(
    fc.array(fc.array(step, { minLength: 1, maxLength: 2 }), { minLength: 30, maxLength: 40 }),
    async (edits) => {
      const router = routerWithFlows();
      const start = [1, 2].map((at) => [
        rows.lsp(at),
        rows.stacked(at, 1, 30),
        rows.hop(at, 1, 1),
        toPrefix(at, 1),
      ]);
      await accepts(
        router,
        start,
        rows.crossConnect(1, 0, 1),
        rows.tunnel(1, { XCPointer: rows.crossConnectPointer(1, 0, 1) }),
      );
      const flows = new Map(router.whole);
      for (const steps of edits) {
        router.change = undefined;
        if ((await router.edit(steps)).length > 0 || !router.change) continue;
        for (const key of router.change.removed) flows.delete(key);
        for (const [key, actions] of router.change.added) flows.set(key, actions);
        changed += Number(!router.change.isEmpty);
        assert.deepEqual(flows, router.whole);
      }
    },
  );
  await fc.assert(property, seeded(20));
  assert.ok(changed > 100, `only ${changed} edits changed a flow`);
});
