import assert from 'node:assert/strict';
import { test } from 'node:test';
import { changeLines } from '../../../dist/network/changes/change-lines.js';
import { compare } from '../../../dist/network/changes/compare.js';
import { readNodes } from '../../../dist/network/changes/read-nodes.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';

const diff = (...sides) =>
  changeLines(compare(...sides.map((it) => readNodes(parseXml(`<data>${it}</data>`).children))));
const inBox = (before, after) =>
  diff(...[before, after].map((it) => `<box xmlns="urn:m">${it}</box>`)).slice(1, -1);
const entry = (a, b, value) => `<e><a>${a}</a><b>${b}</b><v>${value}</v></e>`;

test('layout, prefixes and the order of different names are no change', () => {
  const after = '<p:box xmlns:p="urn:m">\n <p:y>2</p:y>\n <p:x>1</p:x>\n</p:box>';
  assert.deepEqual(diff('<box xmlns="urn:m"><x>1</x><y>2</y></box>', after), []);
});

test('a changed entry is shown under all of its keys, and its neighbours are not', () => {
  assert.deepEqual(
    inBox(entry(1, 1, 'x') + entry(1, 2, 'x'), entry(1, 1, 'x') + entry(1, 2, 'y')),
    ['    <e>', '      <a>1</a>', '      <b>2</b>', '-     <v>x</v>', '+     <v>y</v>', '    </e>'],
  );
});

test('leaf-list values, repeated ones too, come and go one by one', () => {
  const values = (...all) => all.map((it) => `<l>${it}</l>`).join('');
  const changes = (before, after) => inBox(before, after).filter((line) => line[0] !== ' ');
  assert.deepEqual(changes(values(1, 2), values(2, 3)), ['-   <l>1</l>', '+   <l>3</l>']);
  assert.deepEqual(changes(values(1, 1), values(1)), ['-   <l>1</l>']);
  assert.deepEqual(changes(values(1, 2), values(2, 1)), ['~   <!-- the order of l changes -->']);
});

test('a value cannot forge a line or drive the terminal, and keeps its prefix', () => {
  assert.deepEqual(diff('', '<x xmlns="urn:m" xmlns:t="urn:t">t:a&#10;- &lt;b>&#155;é</x>'), [
    '+ <x xmlns="urn:m" xmlns:t="urn:t">t:a&#10;- &lt;b&gt;&#155;é</x>',
  ]);
});

test('a long list is no trouble', () => {
  const entries = Array.from({ length: 45_000 }, (_, n) => `<e><a>${n}</a></e>`).join('');
  assert.equal(inBox('<x/>', `<x/>${entries}`).length, 135_001);
});
