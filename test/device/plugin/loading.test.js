import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadPlugin } from '../../../dist/device/plugin/load-plugin.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

for (const [name, text, message] of [
  ['throws.mjs', '\n\nnull.x;', /throws\.mjs:3: /],
  ['throws.cjs', '\n\nnull.x;', /throws\.cjs:3: /],
  ['syntax.cjs', '\nlet = = 1;', /syntax\.cjs:2: /],
  ['syntax.mjs', '\nlet = = 1;', /syntax\.mjs:2: |run the file with node/],
]) {
  test(`${name} is refused with the place of its mistake`, async () => {
    await assert.rejects(loadPlugin(join(temporaryFolder({ [name]: text }), name)), { message });
  });
}

test('a plug-in that never finishes loading is refused', async () => {
  const folder = temporaryFolder({ 'stuck.mjs': 'await new Promise(() => {});' });
  await assert.rejects(loadPlugin(join(folder, 'stuck.mjs'), 20), /stuck.mjs: .*still loading/);
});
