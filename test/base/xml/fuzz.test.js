import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseMessage, parseXml } from '../../../dist/base/xml/parse-xml.js';
import { serializeElement } from '../../../dist/base/xml/serialize.js';
import { runNow } from '../../../dist/base/work/work.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/seeded.js';
import { plain } from './plain.js';

const SAMPLE = `<r xmlns="urn:r" xmlns:p='urn:p' p:a="1&amp;2" b='x'>t&#233;<p:c/>\r\n<d e="">é<![CDATA[<&]]></d ><!-- c --><?i j?></r>`;
const TOKENS = [
  ...'<>/&;#"\'=:!?-[] \t\r\nxé😀\0\ufffe',
  ...[
    '<!--',
    '-->',
    '<![CDATA[',
    ']]>',
    '<?',
    '?>',
    '<a>',
    '</a>',
    '<a/>',
    '&lt;',
    '&#13;',
    '&#x1;',
  ],
  ...[
    ' xmlns=""',
    ' xmlns:p="urn:q"',
    ' p:a="3"',
    ' b="4"',
    'p:',
    '<__proto__/>',
    '<constructor a="/"/>',
  ],
];

const mutation = fc.tuple(
  fc.nat(1000),
  fc.constantFrom(0, 0, 1, 3),
  fc.constantFrom('', ...TOKENS),
);
const mutant = fc.array(mutation, { minLength: 1, maxLength: 3 }).map((mutations) => {
  const characters = [...SAMPLE];
  for (const [at, cut, token] of mutations) characters.splice(at % characters.length, cut, token);
  return characters.join('');
});

/** The tree, or null if the reader refuses the bytes with its own error. */
function read(bytes) {
  try {
    return plain(runNow(parseMessage(bytes)));
  } catch (error) {
    if (error.name !== 'XmlError') throw error;
    return null;
  }
}

const EXPAT = `
import json, sys, xml.parsers.expat as expat
def read(text):
    stack = [{'children': []}]
    name = lambda n: n.replace('\\x01', ' ') if '\\x01' in n else ' ' + n
    def start(tag, attributes):
        node = {'name': name(tag), 'attributes': [[name(k), v] for k, v in attributes.items()], 'text': '', 'children': []}
        stack[-1]['children'].append(node)
        stack.append(node)
    def data(text): stack[-1]['text'] += text
    parser = expat.ParserCreate('utf-8', '\\x01')
    parser.StartElementHandler, parser.CharacterDataHandler = start, data
    parser.EndElementHandler = lambda tag: stack.pop()
    try: parser.Parse(text.encode(), True)
    except expat.ExpatError: return None
    return stack[0]['children'][0]
json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)
`;

test('verdict and tree equal those of expat on mutated documents', needs('python3'), () => {
  // Expat has the name characters of XML's fourth edition, which lack the emoji.
  const documents = fc.sample(mutant, seeded(3000)).filter((xml) => !xml.includes('😀'));
  const input = JSON.stringify(documents);
  const { stdout } = spawnSync('python3', ['-X', 'utf8', '-c', EXPAT], {
    input,
    maxBuffer: Infinity,
  });
  const expected = JSON.parse(stdout);
  documents.forEach((xml, n) =>
    assert.deepEqual(read(Buffer.from(xml)), expected[n], JSON.stringify(xml)),
  );
  assert.ok(expected.filter(Boolean).length > documents.length / 20);
});

test('whatever is accepted is written and read again as the same tree', () => {
  const property = fc.property(mutant, (xml) => {
    const tree = read(Buffer.from(xml));
    if (tree !== null) assert.deepEqual(plain(parseXml(serializeElement(parseXml(xml)))), tree);
  });
  fc.assert(property, seeded(2000));
});

test('damaged bytes give a tree or an XmlError', () => {
  const damage = fc.array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(255)), { maxLength: 4 });
  const property = fc.property(damage, fc.nat(SAMPLE.length * 2), (changes, length) => {
    const bytes = Buffer.from(SAMPLE);
    for (const [at, byte] of changes) bytes[at] = byte;
    assert.doesNotThrow(() => read(bytes.subarray(0, length)));
  });
  fc.assert(property, seeded(2000));
});
