import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { needs, sharedPath } from '../support/needs.js';
import { inNotes, note, NOTES_FLAGS } from '../support/notes.js';
import { lockstep } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

test('every file is checked, and each fault told with its place', async () => {
  const files = {
    'good.xml': note('a'),
    'type.xml': note('a', '\n<stars>many</stars>'),
    'must.xml': note('a', '<stars>6</stars>'),
    'state.xml': inNotes('<readers>1</readers>'),
  };
  const cwd = temporaryFolder(files);
  const args = [
    ...NOTES_FLAGS,
    'type.xml',
    'good.xml',
    'must.xml',
    'none.xml',
    '--state',
    'state.xml',
  ];
  const { status, stdout, stderr } = await lockstep(['validate', ...args], { cwd });
  assert.deepEqual([status, stdout], [1, 'good.xml: valid\nstate.xml: valid\n']);
  assert.match(
    stderr,
    /^type.xml:2: .*many.*\nmust.xml: \/notes:notes\/note\[name='a'\]\/stars: .*\nnone.xml: no such/,
  );
  assert.deepEqual(readdirSync(cwd), Object.keys(files).sort());
});

test('models are checked without any data', async () => {
  const cwd = temporaryFolder({
    'bad.yang': 'module bad { namespace "urn:b"; prefix b;\nleaf a { type nope; } }',
  });
  assert.match((await lockstep(['validate'])).stdout, /^\d+ modules: valid\n$/);
  const { status, stderr } = await lockstep(['validate', '--yang', 'bad.yang'], { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /^bad.yang:2: .*nope/);
});

test('the rules of the MIBs are checked too', needs('shared'), async () => {
  const lsp = readFileSync(sharedPath('cases', 'lsp.xml'), 'utf8');
  const dangling = lsp.replace(/<mplsInSegmentTable>.*<\/mplsInSegmentTable>/s, '');
  const cwd = temporaryFolder({ 'lsp.xml': lsp, 'dangling.xml': dangling });
  const { status, stdout, stderr } = await lockstep(['validate', 'lsp.xml', 'dangling.xml'], {
    cwd,
  });
  assert.deepEqual([status, stdout], [1, 'lsp.xml: valid\n']);
  assert.match(stderr, /^dangling.xml: .*mplsXCEntry/);
});
