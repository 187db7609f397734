import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseMessage, parseXml, parseXmlElements } from '../../../dist/base/xml/parse-xml.js';
import { attributeOf, childNamed, childrenNamed } from '../../../dist/base/xml/query.js';
import { runNow } from '../../../dist/base/work/work.js';
import { plain } from './plain.js';

const textOf = (content) => parseXml(`<a>${content}</a>`).text;

test('text is decoded once and otherwise left as it is', () => {
  for (const text of ['007', '1e3', '0x1F', 'true', '  hi ', 'ñ€😀'])
    assert.equal(textOf(text), text);
  assert.equal(textOf('&#233;&#x0A;&amp;gt;<![CDATA[&amp;]]>'), 'é\n&gt;&amp;');
  assert.equal(textOf('&amp;'.repeat(5000)), '&'.repeat(5000));
  assert.equal(textOf("a<!-- <b> -->b<?pi it's <c>?>c<![CDATA[<!--d-->]]>"), 'abc<!--d-->');
  assert.equal(textOf('a\r\nb\rc&#13;&#x1F600;'), 'a\nb\nc\r😀');
});

test('attribute values are normalised as XML says', () => {
  const element = parseXml(`<a b="1\t2\r\n3&#10;&amp;lt;>" c = '"/' d=""/>`);
  assert.deepEqual(
    element.attributes.map(({ value }) => value),
    ['1 2 3\n&lt;>', '"/', ''],
  );
});

test('names that JavaScript objects inherit work like any other', () => {
  for (const name of ['__proto__', 'constructor', 'prototype', 'toString', 'text', 'element']) {
    const root = parseXml(
      `<${name} xmlns:${name}="urn:p" ${name}="1"><${name}:${name}>x</${name}:${name}><${name}/></${name}>`,
    );
    assert.equal(root.name, name);
    assert.equal(attributeOf(root, name), '1');
    assert.equal(childNamed(root, name, 'urn:p').text, 'x');
    assert.equal(childrenNamed(root, name).length, 2);
  }
});

test('names are resolved by the declarations in scope', () => {
  const root = parseXml(
    '<a xmlns="urn:a" xmlns:p="urn:p"><p:b p:x="1" y="2"/><c xmlns="" xml:lang="en"/></a>',
  );
  const [b, c] = root.children;
  assert.deepEqual(plain(b).attributes, [
    ['urn:p x', '1'],
    [' y', '2'],
  ]);
  assert.deepEqual([root.namespace, b.namespace, c.namespace], ['urn:a', 'urn:p', '']);
  assert.deepEqual([...c.scope.bindings()], [['p', 'urn:p']]);
});

test('white space and a byte-order mark may come before the declaration', () => {
  assert.equal(
    parseXml("\ufeff\n <?xml version='1.0' encoding='utf-8'?>\n<a/><!-- end -->\n").name,
    'a',
  );
});

for (const [xml, message] of [
  ['', /no XML element/],
  ['<a><b></a>', /"b" is not closed; found "<\/a>"/],
  ['<a>', /ends before element "a"/],
  ['<a/><b/>', /outside the root/],
  ['<a/>text', /outside the root/],
  ['<a/></a>', /outside the root/],
  ['<a b="1" b="2"/>', /given twice/],
  ['<a xmlns:p="u" xmlns:q="u" p:b="1" q:b="2"/>', /given twice/],
  ['<a b/>', /"=" after attribute/],
  ['<a b=1/>', /in quotes/],
  ['<a b="<"/>', /closing quote/],
  ['<a b="1"c="2"/>', /a space and an attribute/],
  ['<p:a/>', /prefix "p" is not declared/],
  ['<a p:b="1"/>', /prefix "p" is not declared/],
  ['<a xmlns:p=""/>', /cannot be bound/],
  ['<a xmlns:xml="urn:x"/>', /cannot be bound/],
  ['<a:b:c/>', /not a valid XML name/],
  ['<1a/>', /not a valid XML name/],
  ['<a>1 < 2</a>', /&lt;/],
  ['<a>AT&T</a>', /&amp;/],
  ['<a>&nbsp;</a>', /not an entity/],
  ['<a>&constructor;</a>', /not an entity/],
  ['<a>&#0;</a>', /not a character/],
  ['<a>&#xD800;</a>', /not a character/],
  ['<a>&#x110000;</a>', /not a character/],
  ['<a>\x1b</a>', /U\+001B/],
  ['<a>\uffff</a>', /U\+FFFF/],
  ['<a>\ud800</a>', /surrogate/],
  ['<a>]]></a>', /not allowed in text/],
  ['<a><!-- a -- b --></a>', /inside a comment/],
  ['<a><![CDATA[x</a>', /not closed/],
  ['<a><?xml version="1.0"?></a>', /must come first/],
  ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', /document type declaration/],
]) {
  test(`refuses ${JSON.stringify(xml)}`, () => {
    assert.throws(() => parseXml(xml), { name: 'XmlError', reason: 'malformed', message });
  });
}

test('bytes that are not UTF-8 are refused, with their line', () => {
  const bytes = Buffer.from('<a>\n\nZ\xfcrich</a>', 'latin1');
  assert.throws(() => runNow(parseMessage(bytes)), { message: /UTF-8/, line: 3 });
});

test('each limit is the last value that is accepted', () => {
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
  for (const [limit, make] of Object.entries({
    maxDepth: (n) => '<a>'.repeat(n) + '</a>'.repeat(n),
    maxAttributes: (n) => `<a xmlns="u"${many(n, (i) => ` b${i}=""`)}/>`,
    maxNamespaces: (n) => `<a b=""${many(n, (i) => ` xmlns:p${i}="u"`)}/>`,
    maxTagBytes: (n) => `<a b="${'x'.repeat(n - 7)}"/>`,
  })) {
    const limits = { [limit]: 20 };
    assert.equal(parseXml(make(20), { limits }).name, 'a');
    assert.throws(() => parseXml(make(21), { limits }), { reason: 'too-big' }, limit);
  }
  assert.throws(() => parseXml('<a>'.repeat(100_000)), { reason: 'too-big' });
});

test('a large document gives every child, with its scope and line, each time', () => {
  const rows = Array.from({ length: 9000 }, (_, n) => `<p:row><!-- \n --><n>${n}</n></p:row>\n`);
  const root = parseXml(`<a xmlns:p="urn:p">\n<first/><t>\n${rows.join('')}</t><last/></a>`, {
    lines: true,
  });
  const [first, table, last] = root.children;
  assert.deepEqual([first.line, table.line, last.line], [2, 2, 18_003]);
  const read = () =>
    Array.from(table.children, (row) => [row.namespace, row.line, childNamed(row, 'n').text]);
  const expected = rows.map((_, n) => ['urn:p', 3 + 2 * n, String(n)]);
  assert.deepEqual(read(), expected);
  assert.deepEqual(read(), expected);
});

test('a huge value is whole wherever the pieces are cut', () => {
  for (let shift = 0; shift < 14; shift++) {
    const pad = 'x'.repeat(shift);
    assert.equal(textOf(pad + '😀\r\n&amp;é'.repeat(9000)), pad + '😀\n&é'.repeat(9000));
    assert.equal(
      textOf(`a<![CDATA[${pad}${'😀\r\n&<é'.repeat(9000)}]]>b`),
      `a${pad}${'😀\n&<é'.repeat(9000)}b`,
    );
  }
  assert.equal(textOf(' '.repeat(100_000)).length, 100_000);
  assert.equal(textOf(`a<!--${'-x'.repeat(50_000)}-->b`), 'ab');
});

test('a large message is checked in many turns', () => {
  const turns = [...parseMessage(Buffer.from(`<a>${'<b>1</b>'.repeat(500_000)}</a>`))].length;
  assert.ok(turns > 20, `${turns} turns`);
});

test('a file may hold several elements', () => {
  assert.deepEqual(
    Array.from(parseXmlElements('<a/>\n<!-- and -->\n<b/>'), ({ name }) => name),
    ['a', 'b'],
  );
});
