import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadModels } from '../../dist/index.js';
import { rehearse } from '../../dist/server/rehearsal.js';

// A refused request would warm up the code for errors, and nothing else would show it.
test('the rehearsal commits LSPs and reads them back', async () => {
  const replies = await rehearse(await loadModels());
  assert.equal(replies.length, 8);
  for (const [at, reply] of replies.entries()) {
    assert.match(reply, at % 2 === 0 ? /<ok\/>/ : /<mplsInSegmentLabel>10\d</);
  }
});

test('without the MPLS modules there is no rehearsal', async () => {
  assert.deepEqual(await rehearse(await loadModels({ mpls: false })), []);
});
