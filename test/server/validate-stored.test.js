import assert from 'node:assert/strict';
import { test } from 'node:test';
import { note, NOTES_MODELS } from '../support/notes.js';
import { startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const NO_DRAFTS = {
  name: 'no-drafts',
  rules: [
    {
      on: '/notes:notes/note',
      check({ after }, { veto }) {
        if (after?.keys[0] === 'draft') veto('a draft is not a note', { at: after });
      },
    },
  ],
};

test('<validate> finds what was stored before a rule existed', async (t) => {
  const settings = { ...NOTES_MODELS, data: temporaryFolder() };
  const earlier = await startDevice(t, settings);
  const writer = await earlier.connect();
  await writer.editConfig(note('draft'));
  await writer.rpc(
    '<copy-config><target><startup/></target><source><running/></source></copy-config>',
  );
  await earlier.close();

  const client = await (await startDevice(t, { ...settings, plugins: [NO_DRAFTS] })).connect();
  const validate = (name) => client.rpc(`<validate><source><${name}/></source></validate>`);
  await client.editConfig(note('unrelated'));
  for (const name of ['running', 'startup']) await assert.rejects(validate(name), /a draft is not/);
  await client.editConfig(note('draft').replace('<note>', '<note operation="delete">'));
  await validate('running');
});
