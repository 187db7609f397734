import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { branchOf, withNodeAt } from '../../../dist/data/nodes.js';
import { MappedList } from '../../../dist/data/overlay/mapped-list.js';
import { overlay } from '../../../dist/data/overlay/overlay.js';
import { parseOid } from '../../../dist/models/mib/oid/oid.js';
import { MibView } from '../../../dist/protocols/snmp/agent/mib-view.js';
import { runNow } from '../../../dist/base/work/work.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { seeded } from '../../support/seeded.js';
import { SAMPLE, schema, treeOf } from './sample.js';

const list = findSchemaNode(schema, '/SAMPLE-MIB:SAMPLE-MIB/noteTable/noteEntry');
const ENTRY = parseOid(`${SAMPLE}.2.1`);

function withNote(root, number, columns) {
  const keys = [String(number)];
  const path = [{ schema: list.parent.parent }, { schema: list.parent }, { schema: list, keys }];
  return withNodeAt(root, path, columns && branchOf(list, [...keys, ...columns]));
}

function walk(view) {
  const seen = [];
  for (
    let oid = ENTRY, value;
    ({ oid, value } = runNow(view.next(oid))).value !== 'endOfMibView';
  ) {
    seen.push([...oid.slice(ENTRY.length), value.octets.toString()]);
  }
  return seen;
}

test('after any edits to two overlaid trees, a walk gives what they hold', () => {
  const edit = fc.record({
    layer: fc.nat(1),
    number: fc.constantFrom(0, 1, 9, 10, 252, 253, 254, 256, 65536, 4294967295),
    columns: fc.constantFrom(undefined, [], ['text'], [undefined, 'cmF3'], ['text', 'cmF3']),
  });
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 25, size: 'max' }), (edits) => {
      const [roots, models, indexes] = [
        [treeOf({}), treeOf({})],
        [new Map(), new Map()],
        new Map(),
      ];
      for (const { layer, number, columns } of edits) {
        roots[layer] = withNote(roots[layer], number, columns);
        models[layer].set(number, columns);
        const numbers = [...new Set(models.flatMap((model) => [...model.keys()]))].sort(
          (a, b) => a - b,
        );
        const expected = ['text', 'raw'].flatMap((text, at) =>
          numbers
            .filter((row) => models.some((model) => model.get(row)?.[at]))
            .map((row) => [at + 2, row, text]),
        );
        assert.deepEqual(walk(new MibView(overlay(...roots), schema, indexes)), expected);
      }
    }),
    seeded(60),
  );
});

test('GETNEXT reads one row, also after a commit and in a column that few rows have', () => {
  const noteEntry = Array.from({ length: 5000 }, (_, noteNumber) => ({
    noteNumber,
    noteText: 'x',
  }));
  const indexes = new Map();
  let rowsRead = 0;
  const counted = (root) => {
    const inside = (branch, [step, ...rest]) => {
      const slot = branch.slots[step.slot];
      const child =
        rest.length > 0 ? inside(slot, rest) : new MappedList(slot, (row) => (rowsRead++, row));
      return branchOf(branch.schema, [...branch.slots].with(step.slot, child));
    };
    return new MibView(inside(root, [list.parent.parent, list.parent, list]), schema, indexes);
  };
  const before = treeOf({ noteTable: { noteEntry } });
  assert.deepEqual(runNow(counted(before).next([...ENTRY, 2, 4000])).oid, [...ENTRY, 2, 4001]);
  const work = counted(withNote(before, 4999, ['x', 'cmF3'])).next([...ENTRY, 3]);
  let [turns, step] = [0];
  while (!(step = work.next()).done) turns++;
  assert.deepEqual(step.value.oid, [...ENTRY, 3, 4999]);
  assert.deepEqual({ rowsRead, turns }, { rowsRead: 2, turns: 1 });
});
