import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDefault } from '../../../dist/data/defaults/is-default.js';
import { withDefaults } from '../../../dist/data/defaults/with-defaults.js';
import { withoutDefaults } from '../../../dist/data/defaults/without-defaults.js';
import { revealInactive } from '../../../dist/data/nodes.js';
import { schemaOf } from '../../support/schema.js';
import { bareXmlOf, inTop, moduleOf, rootOf } from '../validate/support.js';

const schema = schemaOf(
  moduleOf(`
    list l { key k; leaf k { type string; } leaf mtu { type uint16; default 1500; }
      leaf big { when "../mtu > 1500"; type string; default b; }
      leaf-list ll { type string; default y; default x; }
      choice c { default one; leaf one { type string; default 1; }
        case two { leaf two { type string; } leaf with-two { type string; default 2; } } }
      container np { leaf n { type string; default n; } }
      container bare { leaf none { type string; } }
      container p { presence on; leaf q { type string; default q; } }
      leaf status { config false; type string; default up; } }`),
);
const entry = (body, options) => rootOf(schema, inTop(`<l><k>a</k>${body}</l>`), options);
const bodyOf = (root, options) =>
  bareXmlOf(root, schema, options).replace(/^<l><k>a<\/k>|<\/l>$/g, '');

test('report-all adds the defaults in use', () => {
  assert.equal(
    bodyOf(withDefaults(entry(''), schema)),
    '<mtu>1500</mtu><ll>x</ll><ll>y</ll><one>1</one><np><n>n</n></np>',
  );
});

test('report-all follows when, the chosen case and presence', () => {
  assert.equal(
    bodyOf(withDefaults(entry('<mtu>9000</mtu><ll>z</ll><two>t</two><p/>'), schema)),
    '<mtu>9000</mtu><big>b</big><ll>z</ll><two>t</two><with-two>2</with-two><np><n>n</n></np><p><q>q</q></p>',
  );
});

test('the defaults of state show only when asked for', () => {
  assert.match(bodyOf(withDefaults(entry(''), schema, 'all')), /<status>up<\/status>$/);
});

test('report-all-tagged does not tag what a client has set', () => {
  const stored = entry('<mtu>1500</mtu><ll>x</ll><status>up</status>', { state: true });
  const xml = bodyOf(withDefaults(stored, schema), {
    tagDefaults: ({ path }) => isDefault(stored, path),
  });
  assert.deepEqual(
    [...xml.matchAll(/<(\w+) \w+:default="true"/g)].map(([, name]) => name),
    ['one', 'n', 'status'],
  );
});

test('trim leaves out values that equal their default, and containers that are then empty', () => {
  const trimmed = (body) => bodyOf(withoutDefaults(entry(body)));
  assert.match(
    trimmed('<mtu>1500</mtu><ll>x</ll><ll>y</ll><np><n>n</n></np><p><q>q</q></p>'),
    /^<p(\/|><\/p)>$/,
  );
  assert.equal(trimmed('<mtu>1</mtu><ll>x</ll>'), '<mtu>1</mtu><ll>x</ll>');
});

test('both views keep the marks of inactive nodes', () => {
  const root = revealInactive(entry('<mtu inactive="inactive">9</mtu>', { withInactive: true }));
  for (const view of [withDefaults(root, schema), withoutDefaults(root)]) {
    assert.match(bodyOf(view), /^<mtu [\w:]*inactive="inactive">9</);
  }
});
