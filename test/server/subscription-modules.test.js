import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadModels } from '../../dist/server/load-models.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const NAMES = ['ietf-subscribed-notifications', 'ietf-yang-push'];
const revisionsIn = ({ moduleNamed }) => NAMES.map((name) => moduleNamed.get(name)?.revision);

test('the shipped modules of subscriptions have only the features that work', async () => {
  const { moduleNamed } = await loadModels({ mpls: false });
  assert.deepEqual(
    NAMES.map((name) => moduleNamed.get(name).features.toSorted()),
    [['encode-xml', 'replay', 'subtree', 'xpath'], ['on-change']],
  );
});

test('they can be excluded', async () => {
  const schema = await loadModels({ mpls: false, exclude: ['ietf-subscribed-*'] });
  assert.deepEqual(revisionsIn(schema), [undefined, undefined]);
});

test("they make way for a draft of the same name that the user's modules hold or import", async () => {
  const folder = temporaryFolder({
    'ietf-yang-push.yang':
      'module ietf-yang-push { namespace urn:draft; prefix p; revision 2016-10-28; container old; }',
    'ext.yang': `module ext { namespace urn:ext; prefix e; import ietf-yang-push { prefix p; }
      augment /p:old { leaf more { type string; } } }`,
  });
  for (const yang of [folder, join(folder, 'ext.yang')]) {
    const schema = await loadModels({ mpls: false, yang: [yang] });
    assert.deepEqual(revisionsIn(schema), ['2019-09-09', '2016-10-28']);
  }
});
