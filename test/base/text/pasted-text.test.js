import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { test } from 'node:test';
import { parseXml, quoted, tidyPem, unframed } from '../../../dist/base/index.js';

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const indented = (text) => text.replace(/^(?=.)/gm, '    ');

test('PEM is put right after YAML, JSON or a secret of one line has held it', () => {
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });
  for (const pasted of [pem, indented(pem), pem.replaceAll('\n', ' '), JSON.stringify(pem)]) {
    assert.equal(tidyPem(pasted + pasted), pem + pem);
  }
  const secret = { cipher: 'aes-128-cbc', passphrase: 'secret' };
  const encrypted = privateKey.export({ type: 'sec1', format: 'pem', ...secret });
  assert.equal(tidyPem(indented(encrypted)), encrypted);
});

test('a saved message loses its framing, but no value that looks like it', () => {
  assert.equal(unframed('<a/>]]>]]>\n'), '<a/>');
  assert.equal(unframed('\n#5\n<a>é\n#8\n\n#1\n</a>\n##\n'), '\n\n<a>é\n#1\n</a>');
  const edited = '\n#5\n<a>longer</a>\n##\n';
  assert.equal(unframed(edited), edited);
});

test('a message shows what cannot be seen, and names a Markdown fence', () => {
  assert.equal(quoted('create\u00a0update'), String.raw`"create\u00a0update"`);
  assert.throws(() => parseXml('```xml\n<a/>\n```'), /a Markdown fence stands outside/);
});
