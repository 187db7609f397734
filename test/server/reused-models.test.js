import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadModels } from '../../dist/server/load-models.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const types = (type, revision = '2020-01-01') =>
  `module types { namespace urn:types; prefix t; revision ${revision}; typedef size { type ${type}; } }`;
const shop = (leaf, more = '') =>
  `module shop { namespace urn:shop; prefix s; import types { prefix t; } feature sale;
     leaf ${leaf} { type t:size; } ${more} }`;

function models() {
  const folder = temporaryFolder();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, 'imports'));
  write('shop.yang', shop('aa'));
  write('imports/types.yang', types('int16'));
  const settings = {
    mpls: false,
    yang: [join(folder, 'shop.yang')],
    path: [join(folder, 'imports')],
  };
  return { folder, write, settings };
}

test('the same models are compiled once, and other settings get their own', async () => {
  const { settings } = models();
  const first = await loadModels(settings);
  assert.ok((await loadModels({ ...settings })) === first);
  assert.ok((await loadModels({ ...settings, features: { shop: [] } })) !== first);
  assert.ok((await loadModels(settings)) === first);
});

test('a changed module, a changed import and a newer import each count at once', async () => {
  const { folder, write, settings } = models();
  const seen = new Set([(await loadModels(settings)).fingerprint]);
  for (const [file, text] of [
    ['shop.yang', shop('bb')],
    ['imports/types.yang', types('int32')],
    ['imports/types@2021-01-01.yang', types('int64', '2021-01-01')],
  ]) {
    write(file, text);
    const { fingerprint } = await loadModels(settings);
    assert.ok(!seen.has(fingerprint), file);
    seen.add(fingerprint);
  }
  rmSync(join(folder, 'imports'), { recursive: true });
  await assert.rejects(loadModels(settings), /needs types/);
});

test('a second load reports the same faults, and a strict one still fails', async () => {
  const { write, settings } = models();
  write('shop.yang', shop('aa', 'leaf broken { type unknown; }'));
  const warnings = async () => {
    const told = [];
    await loadModels({ ...settings, lenient: true }, (warning) => told.push(warning));
    return told;
  };
  const first = await warnings();
  assert.match(JSON.stringify(first), /unknown/);
  assert.deepEqual(await warnings(), first);
  await assert.rejects(loadModels(settings), /unknown/);
});
