import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { needs } from '../../support/needs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { load, refusalOf, sourcesOf } from './modules.js';
import { INVALID, INVALID_BY_RFC, textsOf, VALID } from './verdict-cases.js';

const titleOf = (texts) => [texts].flat()[0].replace(/\s+/g, ' ').slice(-110) || 'an empty module';

function yanglintAccepts(texts) {
  const sources = sourcesOf(textsOf(texts));
  const cwd = temporaryFolder(Object.fromEntries(sources.map(({ file, text }) => [file, text])));
  const modules = sources.filter(({ text }) => text.startsWith('module')).map(({ file }) => file);
  return spawnSync('yanglint', ['-Q', ...modules], { cwd }).status === 0;
}

for (const texts of VALID) {
  test(`accepts ${titleOf(texts)}`, () => {
    assert.equal(load(textsOf(texts)).moduleNamed.get('m').implemented, true);
  });
}

for (const [texts, expected] of [...INVALID, ...INVALID_BY_RFC]) {
  test(`refuses ${titleOf(texts)}`, () => {
    const { message } = refusalOf(() => load(textsOf(texts)));
    assert.match(message, expected);
    assert.match(message, /^[mos]\.yang:\d+: /);
  });
}

test('yanglint gives the same verdicts', needs('yanglint'), () => {
  assert.deepEqual(
    VALID.filter((texts) => !yanglintAccepts(texts)),
    [],
  );
  assert.deepEqual(INVALID.map(([texts]) => texts).filter(yanglintAccepts), []);
});
