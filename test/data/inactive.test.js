import assert from 'node:assert/strict';
import { test } from 'node:test';
import { collectionOf, pruned, revealInactive, withNodeAt } from '../../dist/data/nodes.js';
import { findSchemaNode } from '../support/find-schema-node.js';
import {
  assertRefused,
  edited,
  hop,
  revealed,
  row,
  schema,
  shown,
  treeOf,
  xmlOf,
} from './fixture.js';

const OFF = 'inactive="inactive"';
const ON = 'active="active"';
const AWARE = { withInactive: true };
const HIDDEN = `<a ${OFF}>1</a><box><x ${OFF}>1</x></box>${row(1, '', OFF)}${hop('h', OFF)}`;
const node = (path) => findSchemaNode(schema, `/t:top${path}`);

test('inactive nodes are hidden until they are revealed', () => {
  const root = treeOf(HIDDEN);
  assert.equal(xmlOf(root), '');
  assert.equal(revealed(root), HIDDEN);
  assert.equal(shown(edited(root, row(2))), row(2));
  assert.equal(edited(root, row(2)).slots[node('').slot].slots[node('/row').slot].size, 1);
});

test('the attributes work with their namespace too, and on anydata', () => {
  const root = treeOf(
    '<blob xmlns:i="http://tail-f.com/ns/netconf/inactive/1.0" i:inactive="inactive"><x/></blob>',
  );
  assert.equal(revealed(root), `<blob ${OFF} xmlns="urn:t"><x/></blob>`);
});

test('the attributes need with-inactive, and do not go on keys', () => {
  assertRefused(() => edited(treeOf(''), `<a ${OFF}>1</a>`), {
    tag: 'unknown-attribute',
    message: /with-inactive/,
  });
  assertRefused(() => treeOf(`<row><id ${OFF}>1</id></row>`), { tag: 'bad-attribute' });
  assertRefused(() => treeOf('<a inactive="yes">1</a>'), { tag: 'bad-attribute' });
});

test('with with-inactive they exist', () => {
  const root = treeOf(row(1, '<v>1</v>', OFF));
  const after = (xml, options) => revealed(edited(root, xml, { ...AWARE, ...options }));
  assertRefused(() => after(row(1, '', 'operation="create"')), { tag: 'data-exists' });
  assert.equal(after(row(1, '', 'operation="delete"')), '');
  assert.equal(after(row(1, '<v>2</v>')), row(1, '<v>2</v>', OFF));
  assert.equal(after(row(1, '', ON), { defaultOperation: 'none' }), row(1, '<v>1</v>'));
  assert.equal(after(row(1, '', 'operation="replace"')), row(1));
});

test('without it they are neither overwritten nor deleted', () => {
  const root = treeOf(`${HIDDEN}<n>2</n>`);
  assertRefused(() => edited(root, '<a>2</a>'), { tag: 'data-exists', message: /inactive/ });
  assertRefused(() => edited(root, row(1)), { tag: 'data-exists', message: /inactive/ });
  assertRefused(() => edited(root, row(1, '', 'operation="delete"')), { tag: 'data-missing' });
  assertRefused(() => edited(root, hop('i', 'insert="after" value="h"')), {
    appTag: 'missing-instance',
  });
  assert.equal(edited(root, `${row(1, '', 'operation="remove"')}<box operation="remove"/>`), root);
  assert.equal(revealed(edited(root, '', { defaultOperation: 'replace' })), HIDDEN);
});

test('an entry that holds hidden nodes is deleted only with with-inactive', () => {
  const root = treeOf(row(1, `<v ${OFF}>1</v>`));
  const deletion = row(1, '', 'operation="delete"');
  assertRefused(() => edited(root, deletion), {
    tag: 'operation-failed',
    appTag: 'holds-inactive',
  });
  assert.equal(revealed(edited(root, deletion, AWARE)), '');
});

test('an inactive node is in no case until it is activated', () => {
  const root = edited(treeOf(`<c1 ${OFF}>1</c1>`), '<d1>2</d1>');
  assert.equal(revealed(root), `<c1 ${OFF}>1</c1><d1>2</d1>`);
  assert.equal(revealed(edited(root, `<c1 ${ON}>1</c1>`, AWARE)), '<c1>1</c1>');
});

test('marks survive pruning, and hidden nodes survive withNodeAt', () => {
  const root = treeOf(`${HIDDEN}${row(2)}`);
  const whole = revealInactive(root);
  const slots = [];
  slots[node('/hop').slot] = collectionOf(node('/hop'), ['h']);
  const kept = pruned(
    whole,
    whole.slots.map((top) => top && pruned(top, slots)),
  );
  assert.equal(revealed(kept), hop('h', OFF));
  assert.equal(
    revealed(withNodeAt(root, [{ schema: node('') }, { schema: node('/row') }], undefined)),
    HIDDEN,
  );
});
