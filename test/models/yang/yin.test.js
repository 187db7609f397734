import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadSchema, readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { parseStatements } from '../../../dist/models/yang/syntax/parse-statements.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { needs, repoPath } from '../../support/needs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { moduleText, refusalOf } from './modules.js';

const yin = (name, body) => `<?xml version="1.0" encoding="UTF-8"?>
<module name="${name}" xmlns="urn:ietf:params:xml:ns:yang:yin:1" xmlns:x="urn:${name}">
  <namespace uri="urn:${name}"/><prefix value="${name}"/>
  ${body}
</module>`;

const loadFolder = (files) => loadSchema({ sources: readModuleSources(temporaryFolder(files)) });

test('YIN and YANG modules import each other, and text keeps every character', () => {
  const folder = temporaryFolder({
    'a.yang': moduleText('a', 'import b { prefix b; } uses b:g;'),
    'b@2020-01-01.yin': yin(
      'b',
      `<extension name="note"><argument name="text"><yin-element value="true"/></argument></extension>
       <grouping name="g"><leaf name="x"><type name="string"/>
         <default value="it's &quot;\\n&quot;&#10;  &lt;é"/><x:note><x:text>a }\n b</x:text></x:note>
       </leaf></grouping>`,
    ),
  });
  const schema = loadSchema({ sources: readModuleSources(join(folder, 'a.yang')) });
  const leaf = findSchemaNode(schema, '/a:x');
  assert.equal(leaf.default, 'it\'s "\\n"\n  <é');
  assert.deepEqual(leaf.extensions, [
    { module: 'b', name: 'note', argument: 'a }\n b', children: [] },
  ]);
  assert.match(schema.moduleNamed.get('b').text, /^\s*module b \{/);
});

test('a fault in a YIN file is named with its line there', () => {
  const messageOf = (text) => refusalOf(() => loadFolder({ 'm.yin': text })).message;
  const described = '<description><text>one\ntwo</text>\n</description>\n';
  assert.match(
    messageOf(yin('m', `${described}<leaf name="x"/>`)),
    /m\.yin:7: leaf x needs a type/,
  );
  assert.match(messageOf(yin('m', '<leaf name="x">')), /m\.yin:\d+: /);
  assert.match(messageOf('<config/>'), /m\.yin:1: expected a module in the namespace/);
});

test("yanglint's YIN of the shipped modules has their statements", needs('yanglint'), () => {
  const folder = repoPath('yang', 'protocol');
  const statementsOf = ({ keyword, argument, children }) =>
    `${keyword} ${argument.replace(/\s+/g, ' ')} {${children.map(statementsOf).sort()}}`;
  const names = readdirSync(folder).filter((name) => /acm|monitoring|nmda|inet|patch/.test(name));
  for (const name of names) {
    const print = (format) =>
      execFileSync('yanglint', ['-Q', '-f', format, '-p', folder, join(folder, name)], {
        encoding: 'utf8',
      });
    const [{ text }] = readModuleSources(temporaryFolder({ 'm.yin': print('yin') }));
    const [actual, expected] = [text, print('yang')].map((yang) => parseStatements(yang, name));
    assert.deepEqual(actual.map(statementsOf), expected.map(statementsOf), name);
  }
});
