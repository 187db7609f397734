import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { diff, diffEntries } from '../../dist/data/diff.js';
import { formatPath, pathToXPath } from '../../dist/data/format-path.js';
import { entryKey, keysOf, nodeAt, withNodeAt } from '../../dist/data/nodes.js';
import { findSchemaNode } from '../support/find-schema-node.js';
import { seeded } from '../support/seeded.js';
import { edited, EMPTY, hop, hops, row, schema, shown, treeOf } from './fixture.js';

const step = (path, ...keys) => ({
  schema: findSchemaNode(schema, `/t:top${path}`),
  ...(keys.length > 0 && { keys }),
});
const changes = (a, b, options) =>
  Array.from(diff(a, b, options), ({ kind, path }) => `${kind} ${formatPath(path)}`);

test('entry keys sort as their numbers do', () => {
  const decimal = fc.integer({ min: -20_000, max: 20_000 }).map((n) => n / 100);
  const keyOf = (n) =>
    entryKey(step('/pair').schema, ['p', Number.isInteger(n) ? `${n}.0` : String(n)]);
  fc.assert(
    fc.property(decimal, decimal, (a, b) => keyOf(a) < keyOf(b) === a < b),
    seeded(3000),
  );
});

test('withNodeAt makes the ancestors, and takes away those left empty', () => {
  const path = [step(''), step('/row', '5'), step('/row/v')];
  const root = withNodeAt(EMPTY, path, 'x');
  assert.equal(shown(root), row(5, '<v>x</v>'));
  assert.equal(nodeAt(root, path), 'x');
  assert.equal(withNodeAt(root, path, 'x'), root);
  assert.deepEqual(withNodeAt(root, path.slice(0, 2), undefined), EMPTY);
});

test('a diff names each kind of change', () => {
  const before = treeOf(`<a>1</a><n>1</n>${row(1, '<v>1</v>')}${hops('abc')}`);
  const edit = `<a>2</a><n inactive="inactive">1</n><box><x/></box>${row(1, '', 'operation="delete"')}${hop('c', 'insert="first"')}`;
  const after = edited(before, edit, { withInactive: true });
  const rest = ["delete /t:top/row[id='1']", "move /t:top/hop[.='c']"];
  assert.deepEqual(changes(before, after), [
    'modify /t:top/a',
    'delete /t:top/n',
    'create /t:top/box',
    ...rest,
  ]);
  assert.deepEqual(changes(before, after, { inactive: true, throughContainers: true }), [
    'modify /t:top/a',
    'deactivate /t:top/n',
    'create /t:top/box/x',
    ...rest,
  ]);
});

test('passing only inactive entries is no move to those who do not see them', () => {
  const before = treeOf(hop('a', 'inactive="inactive"') + hop('b'));
  const after = edited(before, hop('b', 'insert="first"'));
  assert.deepEqual(changes(before, after), []);
  assert.deepEqual(changes(before, after, { inactive: true }), ["move /t:top/hop[.='b']"]);
});

test('diffEntries gives the changed entries of stored lists and of views', () => {
  const before = treeOf(Array.from({ length: 2000 }, (_, n) => row(n)).join(''));
  const after = edited(before, row(3, '<v/>') + row(700, '', 'inactive="inactive"') + row(5000), {
    withInactive: true,
  });
  const [was, is] = [before, after].map((root) => nodeAt(root, [step(''), step('/row')]));
  const view = { size: is.size, get: (key) => is.get(key), values: () => is.values() };
  for (const list of [is, view]) {
    const pairs = Array.from(diffEntries(was, list), (pair) =>
      pair.map((entry) => entry && keysOf(entry)[0]),
    );
    assert.deepEqual(pairs, [
      ['3', '3'],
      ['700', undefined],
      [undefined, '5000'],
    ]);
  }
});

test('an error path prefixes every name, whatever its keys hold', () => {
  const { text } = pathToXPath([step(''), step('/pair', `it's "x"`, '1.0')], schema);
  assert.equal(text, `/t:top/t:pair[t:p=concat('it',"'",'s "x"')][t:q='1.0']`);
  const shared = pathToXPath([step(''), step('/u:a')], schema);
  assert.deepEqual(
    [shared.text, ...shared.prefixes],
    ['/t:top/t2:a', ['t', 'urn:t'], ['t2', 'urn:u']],
  );
});
