// A large element's rows are read by their shape. Each row alone goes through fast-xml-parser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { collectGarbage, heapUsed } from '../../../dist/base/work/heap.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { PIECE_BYTES } from '../../../dist/base/xml/parsing/outline.js';
import { LikeElement } from '../../../dist/base/xml/parsing/row-shape.js';
import { seeded } from '../../support/seeded.js';

const table = (rows) => `<table xmlns="urn:t" xmlns:p="urn:p">${rows}</table>`;

const TEXTS = [
  ...['', '1', ' two words ', 'a>b', 'é😀', '&lt;&amp;amp;&#13;', 'line\r\nbreak', '$1.*'],
  ...['<![CDATA[<b/>]]>', 'a<!-- <b> -->b', 'a value that is long enough to be a slice', '<b/>'],
];
const ATTRIBUTES = [
  ...['', '', '', ' ', ' a="1"', " a = '1' ", ' a="2"', ' p:a="1"', ' a="1" b="2"', ' a="."'],
  ...[` a='1" b="2'`, ' a="x>y/"', ' a="\t&lt;"', ' xmlns="urn:o"', ' xmlns:p="urn:o"'],
];
const HOLE = '\0';

const { node: shape } = fc.letrec((tie) => ({
  node: fc
    .record({
      name: fc.constantFrom('a', 'ab', 'a.', 'p:a', 'é', '__proto__'),
      attributes: fc.constantFrom(...ATTRIBUTES),
      gap: fc.constantFrom('', '', '\n  ', '\r\n\t', '&#32;', 'mixed'),
      children: fc.oneof(
        { maxDepth: 3 },
        fc.constant([]),
        fc.array(tie('node'), { minLength: 1, maxLength: 3 }),
      ),
      isEmpty: fc.boolean(),
    })
    .map(({ name, attributes, gap, children, isEmpty }) => {
      if (children.length === 0 && isEmpty) return `<${name}${attributes}/>`;
      const content = children.length === 0 ? HOLE : ['', ...children, ''].join(gap);
      return `<${name}${attributes}>${content}</${name}>`;
    }),
}));

function described(element, firstLine) {
  const { name, prefix, namespace, attributes, text, scope, line } = element;
  const children = Array.from(element.children, (child) => [
    child.offset,
    described(child, firstLine),
  ]);
  const bindings = [...scope.bindings()];
  return { name, prefix, namespace, attributes, text, bindings, children, line: line - firstLine };
}

test('rows that repeat their markup read as each does alone', () => {
  let shaped = 0;
  const rowsOf = fc
    .tuple(fc.array(shape, { minLength: 1, maxLength: 4 }), fc.infiniteStream(fc.nat(1000)))
    .map(([shapes, numbers]) => {
      const pick = (items) => items[numbers.next().value % items.length];
      return Array.from({ length: 12 }, () => pick(shapes).replaceAll(HOLE, () => pick(TEXTS)));
    });
  const property = fc.property(rowsOf, fc.constantFrom('', '\n', 'a&amp;'), (rows, gap) => {
    const alone = rows.map((row) => {
      const [element] = parseXml(table(row), { lines: true }).children;
      return JSON.stringify(described(element, 1));
    });
    // The comment ends a piece, so that each round of rows can teach one more shape.
    const round = `${rows.join(gap)}${gap}<!--${' '.repeat(PIECE_BYTES)}-->`;
    const whole = parseXml(table(round.repeat(8)), { lines: true });
    const gapLength = gap === 'a&amp;' ? 2 : whole.text === '' ? undefined : gap.length;
    let [count, line] = [0, 1];
    for (const element of whole.children) {
      const at = count % rows.length;
      assert.equal(JSON.stringify(described(element, line)), alone[at], rows[at]);
      if (gapLength !== undefined) assert.equal(element.offset, count * gapLength);
      line += (rows[at] + gap).split('\n').length - 1;
      if (element instanceof LikeElement) shaped++;
      count++;
    }
    assert.equal(count, 8 * rows.length);
  });
  fc.assert(property, seeded(200));
  assert.ok(shaped > 2000, `only ${shaped} rows were read by their shape`);
});

test('an undeclared prefix is refused among rows of a known shape', () => {
  const rows = '<row><p:a>1</p:a></row>'.repeat(PIECE_BYTES / 4);
  const { children } = parseXml(table(`${rows}<row><q:a>1</q:a></row>${rows}`));
  assert.throws(() => [...children], /prefix "q" is not declared/);
});

test('a value that is kept does not keep the piece that it was read from', () => {
  const filler = '<row><a>1</a></row>'.repeat(PIECE_BYTES / 20);
  const source = table(`${filler}<row><a>a value worth keeping</a></row>`.repeat(300));
  const { children } = parseXml(source);
  collectGarbage();
  const before = heapUsed();
  const kept = [];
  for (const row of children) if (row.children[0].text !== '1') kept.push(row.children[0].text);
  collectGarbage();
  assert.ok(heapUsed() - before < source.length / 4);
  assert.equal(kept.length, 300);
});
