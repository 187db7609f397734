import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildXml } from '../../../dist/base/xml/build-xml.js';
import { escapeAttribute, escapeText, slicesOf } from '../../../dist/base/xml/escape.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { serializeElement } from '../../../dist/base/xml/serialize.js';
import { plain } from './plain.js';

const AWKWARD = ' a&b &amp; &foo; &#10; <x> ]]> "\' \t\r\n 😀';

test('escaped text and attributes are read back unchanged', () => {
  const element = parseXml(`<a b="${escapeAttribute(AWKWARD)}">${escapeText(AWKWARD)}</a>`);
  assert.deepEqual([element.text, element.attributes[0].value], [AWKWARD, AWKWARD]);
});

test('characters that XML cannot carry are replaced', () => {
  assert.equal(escapeText('\0\x1b\ud800\uffff'), '\ufffd'.repeat(4));
  assert.equal(parseXml(buildXml({ name: 'a', text: '\x1b\ud800' })).text, '\ufffd\ufffd');
});

test('no slice ends inside a character', () => {
  const text = `x${'😀'.repeat(70_000)}`;
  assert.equal(Array.from(slicesOf(text), (slice) => Buffer.from(slice).toString()).join(''), text);
});

test('a built document keeps its text, attributes and namespaces', () => {
  const { attributes } = parseXml(
    `<rpc xmlns:u="urn:u?a&amp;lt;" u:tag="${escapeAttribute(AWKWARD)}" xml:lang="en" __proto__="007"/>`,
  );
  const children = [
    { name: 'path', text: AWKWARD, prefixes: new Map([['p', 'urn:p']]) },
    { name: 'other', namespace: 'urn:o' },
  ];
  const built = parseXml(buildXml({ name: 'reply', namespace: 'urn:base', attributes, children }));
  const [path, other] = built.children;
  assert.deepEqual(built.attributes, attributes);
  assert.deepEqual(
    [path.namespace, path.text, path.scope.resolve('p')],
    ['urn:base', AWKWARD, 'urn:p'],
  );
  assert.equal(other.namespace, 'urn:o');
});

test('a serialized element declares what it uses, and keeps mixed content in order', () => {
  const outer = '<r xmlns="urn:r" xmlns:v="urn:v" xmlns:q="urn:q" xmlns:unused="urn:x">';
  const [element] = parseXml(
    `${outer}<p q:a="1">one <b>v:id</b> two<c xmlns=""/></p></r>`,
  ).children;
  assert.equal(
    serializeElement(element),
    '<p xmlns="urn:r" xmlns:q="urn:q" q:a="1">one <b xmlns:v="urn:v">v:id</b> two<c xmlns=""/></p>',
  );
});

test('large mixed content keeps its order too', () => {
  const xml = `<p xmlns="urn:p">${'text <b>bold</b>'.repeat(5000)}<i>${'y'.repeat(70_000)}</i>end</p>`;
  assert.equal(serializeElement(parseXml(xml)), xml);
  assert.equal(plain(parseXml(xml)).children.length, 5001);
});
