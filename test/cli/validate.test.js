import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { needs, sharedPath } from '../support/needs.js';
import { inNotes, note, NOTES_FLAGS, NOTES_YANG } from '../support/notes.js';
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

test('state is checked in a saved reply, and is a mistake in a configuration', async () => {
  const withState = (readers, stars = 5) =>
    inNotes(`<note><name>a</name><stars>${stars}</stars></note><readers>${readers}</readers>`);
  const files = {
    'data.xml': `<data>${withState(1)}</data>`,
    'reply.xml': `<rpc-reply><data>${withState(1)}</data></rpc-reply>`,
    'type.xml': `<data>${withState('many')}</data>`,
    'must.xml': `<data>${withState(1, 6)}</data>`,
    'config.xml': `<config>${withState(1)}</config>`,
    'bare.xml': withState(1),
  };
  const args = ['validate', ...NOTES_FLAGS, ...Object.keys(files)];
  const { stdout, stderr } = await lockstep(args, { cwd: temporaryFolder(files) });
  assert.equal(stdout, 'data.xml: valid\nreply.xml: valid\n');
  assert.match(
    stderr,
    /^type.xml:1: .*many.*\nmust.xml: .*stars.*\nconfig.xml:1: .*is state data.*\nbare.xml:1: .*is state data.*\n$/,
  );
});

test('a model given as data is told its flag', async () => {
  const { status, stderr } = await lockstep(['validate', NOTES_YANG]);
  assert.equal(status, 2);
  assert.match(stderr, /notes.yang: is a model, not data; give it with --yang/);
});
