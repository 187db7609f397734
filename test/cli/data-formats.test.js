import assert from 'node:assert/strict';
import { test } from 'node:test';
import { NOTES_FLAGS } from '../support/notes.js';
import { lockstep, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

test('--init and --state take several files of any format, and get --json gives them back', async (t) => {
  const cwd = temporaryFolder({
    'a.json': '{"notes:notes": {"note": [{"name": "a", "stars": 3}]}}',
    'b.yaml': 'notes:\n  note:\n    - name: 007\n',
    'c.xml': '<notes xmlns="urn:notes"><note><name>c\u009b</name></note></notes>',
    'state.yaml': 'notes: { readers: 2 }',
  });
  const files = ['--init', 'a.json', 'b.yaml', '--init', 'c.xml', '--state', 'state.yaml'];
  const { port } = await serve(t, [...NOTES_FLAGS, ...files], { cwd });
  const get = ['get', '--json', '--port', port, '--filter', '<notes xmlns="urn:notes"/>'];
  const { stdout, stderr } = await lockstep(get, { cwd });
  assert.equal(stderr, '');
  assert.doesNotMatch(stdout, /\u009b/);
  const note = [{ name: '007' }, { name: 'a', stars: 3 }, { name: 'c\u009b' }];
  assert.deepEqual(JSON.parse(stdout), { 'notes:notes': { note, readers: 2 } });
});

test("validate checks each device's files as serve would merge them", async () => {
  const cwd = temporaryFolder({
    'common.yaml': 'notes: { note: [{ name: a }] }',
    'bad.yaml': 'notes: { note: [{ name: a, stars: 6 }] }',
    'settings.yaml':
      'init: [common.yaml]\ndevices: [{ name: one }, { name: two, init: [bad.yaml] }]',
  });
  const args = ['validate', ...NOTES_FLAGS, '--config', 'settings.yaml'];
  const { status, stdout, stderr } = await lockstep(args, { cwd });
  assert.equal(status, 1);
  assert.match(stdout, /common.yaml: valid\n$/);
  assert.match(stderr, /bad.yaml: \/notes:notes\/note\[name='a'\]\/stars/);
});
