// An entry without attributes is read by a short cut. Naming its operation takes the long way.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { runNow } from '../../dist/base/work/work.js';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { Draft } from '../../dist/data/edit/draft.js';
import { WholeNode } from '../../dist/data/edit/whole-node.js';
import { formatPath } from '../../dist/data/format-path.js';
import { emptyRoot } from '../../dist/data/nodes.js';
import { refusalsIn } from '../../dist/data/refusal.js';
import { changedRows } from '../../dist/data/stored/rows.js';
import { touchedNodes } from '../../dist/device/access/touched-nodes.js';
import { schemaOf } from '../support/schema.js';
import { seeded } from '../support/seeded.js';
import { config, MODULES } from './fixture.js';

const schema = schemaOf(
  MODULES[0],
  `module n { yang-version 1.1; namespace "urn:n"; prefix n; import SNMPv2-TC { prefix tc; }
    list port { key name; leaf name { type string; } leaf speed { type uint8; }
      leaf status { type tc:RowStatus; } leaf seen { type string; config false; }
      leaf-list tag { type string; } leaf-list hop { type string; ordered-by user; }
      container on { presence "on"; }
      container ip { list peer { key id; leaf id { type int8; } leaf x { type string; } } }
      choice how { leaf one { type string; } container two { leaf x { type string; } } } } }`,
);
const EMPTY = emptyRoot(schema);
const PLACE = ' PLACE';

const tag = (name, content, attributes = '') =>
  content.map((inner) => `<${name}${attributes}>${inner}</${name}>`);
const leaf = (name, ...values) => tag(name, fc.constantFrom(...values));
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.flat().join(''));
const few = (part, maxLength) => fc.array(part, { maxLength });

const peer = tag('peer', joined(leaf('id', 1, 2, '02', -3), few(leaf('x', 'a', 'b'), 1)), PLACE);
const usual = fc.oneof(
  leaf('speed', 1, 2),
  leaf('status', 'createAndGo', 'active', 'destroy'),
  leaf('tag', 'a', 'b', 'c'),
  leaf('hop', 'a', 'b', 'c'),
  leaf('on', ''),
  tag('ip', joined(few(peer, 3))),
  leaf('one', 'a'),
  tag('two', joined(few(leaf('x', 'a', 'b'), 1))),
);
const wrong = fc.oneof(leaf('speed', 300), leaf('seen', 'a'), leaf('name', 'c'), leaf('what', ''));
const content = few(fc.oneof({ weight: 20, arbitrary: usual }, wrong), 5);
const port = tag('port', joined(leaf('name', 'a', 'b'), content), ` xmlns="urn:n"${PLACE}`);
const ports = joined(few(port, 2));

function read(xml, operation, isNamed) {
  const written = xml.replaceAll(PLACE, isNamed ? ` nc:operation="${operation}"` : '');
  return runNow(readEdit(config(written), schema, { defaultOperation: operation }));
}

function outcomeOf(action) {
  try {
    return action();
  } catch (thrown) {
    const [{ tag, message }] = refusalsIn(thrown) ?? assert.ifError(thrown);
    return `${tag}: ${message}`;
  }
}

const rowsOf = (root) => runNow(changedRows(EMPTY, root));
const applied = (root, edit) => runNow(Draft.of(root).apply(edit)).draft;
const rootAfter = (root, xml) =>
  outcomeOf(() => applied(root, read(xml, 'merge', true))).root ?? root;

test('both ways give the same tree, refusal, conflict and need of rights', () => {
  let shortCuts = 0;
  const operations = fc.constantFrom('merge', 'replace');
  const agree = (stored, xml, meanwhile, operation) => {
    const base = rootAfter(EMPTY, stored);
    const [short, long] = [false, true].map((isNamed) =>
      outcomeOf(() => {
        const edit = read(xml, operation, isNamed);
        shortCuts += edit.top.children.filter((node) => node instanceof WholeNode).length;
        const draft = applied(base, edit);
        const rebased = outcomeOf(() => rowsOf(runNow(draft.rebase(rootAfter(base, meanwhile)))));
        const touched = Array.from(touchedNodes(edit.top), ({ path }) => formatPath(path));
        return [rowsOf(draft.root), rebased, touched.sort()];
      }),
    );
    assert.deepEqual(short, long);
  };
  fc.assert(fc.property(ports, ports, ports, operations, agree), seeded(1500));
  assert.ok(shortCuts > 300, `only ${shortCuts} entries took the short cut`);
});
