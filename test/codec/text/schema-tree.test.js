import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPath } from '../../../dist/codec/text/read-path.js';
import { moduleTree, pathTree } from '../../../dist/codec/text/schema-tree.js';
import { needs } from '../../support/needs.js';
import { schemaOf } from '../../support/schema.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const SHOP = `module shop { yang-version 1.1; namespace urn:shop; prefix s;
  feature web; feature post;
  typedef price { type uint32; }
  container shop {
    list item {
      key "kind name"; if-feature web;
      leaf kind { type string; } leaf name { type string; }
      leaf cost { type price; mandatory true; }
      leaf-list tag { type string; status deprecated; }
      choice size { if-feature web; leaf weight { if-feature post; type uint8; } case box { if-feature post; leaf width { type uint8; } leaf height { type uint8; } } }
      container stock { config false; leaf count { type uint64; } }
      action order { if-feature "web or post"; input { leaf count { type uint8; } } output { leaf eta { type string; } } }
    }
    container sale { presence "on"; anydata terms; }
    leaf best { type leafref { path "../item/name"; } }
  }
  rpc close { if-feature web; if-feature post; }
  notification sold { if-feature web; leaf name { type string; } }
}`;
const EXTRA = `module extra { yang-version 1.1; namespace urn:extra; prefix x; import shop { prefix s; }
  augment /s:shop/s:item { leaf discount { type s:price; } } }`;

const treeOf = (schema, name) => moduleTree(schema, schema.moduleNamed.get(name));

test('a module is drawn as yanglint draws it', needs('yanglint'), () => {
  const file = join(temporaryFolder(), 'shop.yang');
  writeFileSync(file, SHOP);
  const theirs = execFileSync('yanglint', ['-f', 'tree', file], { encoding: 'utf8' }).split('\n');
  // RFC 8340 leaves the alignment open. yanglint departs from it in anydata and in notifications.
  const plain = (lines) =>
    lines.filter(Boolean).map((line) =>
      line
        .replace(/(?<=[\w?*]) +/g, ' ')
        .replace(/ anydata$/, ' <anydata>')
        .replace('+---- ', '+--ro '),
    );
  assert.deepEqual(plain(treeOf(schemaOf(SHOP), 'shop')), plain(theirs));
});

test("what a module adds to another's tree is drawn under augment, and there with its prefix", () => {
  const schema = schemaOf(SHOP, EXTRA);
  assert.deepEqual(treeOf(schema, 'extra'), [
    'module: extra',
    '',
    '  augment /s:shop/s:item:',
    '    +--rw discount?   s:price',
  ]);
  assert.match(treeOf(schema, 'shop').join('\n'), /\+--rw x:discount\? +s:price/);
});

test('a node has the features of the uses and the augment that place it', () => {
  const gifts = `module gifts { yang-version 1.1; namespace urn:gifts; prefix g; import shop { prefix s; }
    feature paper; feature bows;
    grouping wrapping { leaf bow { if-feature bows; type empty; } }
    augment /s:shop { if-feature s:post; uses wrapping { if-feature paper; } } }`;
  const line = treeOf(schemaOf(SHOP, gifts), 'gifts').at(-1);
  const [, features] = /^ +\+--rw bow\? +empty \{(.*)\}\?$/.exec(line);
  assert.deepEqual(features.split(',').sort(), ['bows', 'paper', 's:post']);
});

test('a path is drawn under the nodes that lead to it', () => {
  const schema = schemaOf(SHOP);
  assert.deepEqual(pathTree(schema, readPath('stock', schema)), [
    'module: shop',
    '  +--rw shop',
    '     +--rw item* [kind name] {web}?',
    '        +--ro stock',
    '           +--ro count?   uint64',
  ]);
});

test('a typed path takes keys by name or in order, and names its mistakes', () => {
  const schema = schemaOf(SHOP, EXTRA);
  for (const text of [
    '/s:shop/item[name="a/b]"][kind=x]/discount',
    "item[x]['a/b]']/extra:discount/",
  ]) {
    const steps = readPath(text, schema).map(({ schema: { name }, keys }) => [name, keys]);
    assert.deepEqual(steps, [
      ['shop', undefined],
      ['item', ['x', 'a/b]']],
      ['discount', undefined],
    ]);
  }
  for (const [text, message] of [
    ['/shop/itme', /\/shop:shop has no "itme"; did you mean item\?/],
    ['/shop/item[name=a]', /write item\[kind=…\]\[name=…\]/],
    ['/shop/sale[a=b]', /sale has no keys/],
    ['/shop/item[a', /cannot read the path from "\[a" on/],
  ]) {
    assert.throws(() => readPath(text, schema), { name: 'InputError', message });
  }
});
