// XML, JSON and YAML are spellings of one edit.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { escapeAttribute, escapeText } from '../../dist/base/xml/escape.js';
import { editAsXml } from '../../dist/codec/files/edit-as-xml.js';
import { xmlDocument } from '../../dist/codec/xml/xml-source.js';
import { formatPath } from '../../dist/data/format-path.js';
import { revealInactive } from '../../dist/data/nodes.js';
import { refusalsIn } from '../../dist/data/refusal.js';
import { config, EMPTY, revealed, schema } from '../data/fixture.js';
import { seeded } from '../support/seeded.js';
import { editedBy, fromJson, fromYaml, jsonOf, treeOf } from './support.js';

const METADATA_NAMES = {
  operation: 'ietf-netconf:operation',
  insert: 'yang:insert',
  key: 'yang:key',
  value: 'yang:value',
  inactive: 'tailf-netconf-inactive:inactive',
  active: 'tailf-netconf-inactive:active',
};

const rarely = (...choices) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant({}) }, fc.constantFrom(...choices));
const operation = rarely(
  ...['replace', 'remove', 'create', 'delete'].map((it) => ({ operation: it })),
);
const activity = rarely({ inactive: 'inactive' }, { active: 'active' });
const insert = (anchor) =>
  rarely(
    { insert: 'first' },
    { insert: 'before', ...anchor('a') },
    { insert: 'after', ...anchor('b') },
  );
const texts = fc.constantFrom('a', 'b', 'c', '007', '1.10', 'no', 'null', '<&\t"é\n', '');

/** A node is `{ name, attributes, content }`, where content is a JSON value or more nodes. */
const node = (name, content, more = fc.constant({})) =>
  fc.tuple(operation, activity, more, content).map(([a, b, c, inner]) => ({
    name,
    attributes: { ...a, ...b, ...c },
    content: inner,
  }));
const some = (...nodes) =>
  fc.tuple(...nodes.map((it) => fc.option(it, { freq: 2 }))).map((all) => all.filter(Boolean));
const many = (entry) => fc.array(entry, { maxLength: 3, minLength: 1 });
const keyed = (name, key, rest) =>
  fc.tuple(key, rest).map(([content, others]) => [...others, { name, attributes: {}, content }]);
const leaf = (name) => node(name, texts);
const statuses = fc.constantFrom('active', 'createAndGo', 'createAndWait', 'destroy', 'notReady');

const anyChild = fc.oneof(
  ...['a', 'c1', 'd1'].map((name) => leaf(name)),
  node('n', fc.constantFrom(1, 99, 100)),
  node('big', fc.constantFrom('18446744073709551615', '18446744073709551616')),
  node('count', fc.constant(1)),
  node('c2', some(leaf('x'))),
  node('box', some(leaf('x'), leaf('y'))),
  node('on', some(leaf('x'))),
  many(leaf('d2')),
  many(
    node(
      'row',
      keyed('id', fc.integer({ min: -1, max: 1 }), some(leaf('v'), node('status', statuses))),
    ),
  ),
  many(
    node(
      'hop',
      texts,
      insert((value) => ({ value })),
    ),
  ),
  many(
    node(
      'rule',
      keyed('name', texts, some(leaf('v'))),
      insert((name) => ({ key: `[name='${name}']` })),
    ),
  ),
);
const anyEdit = fc
  .uniqueArray(anyChild, { maxLength: 3, selector: (it) => [it].flat()[0].name })
  .map((content) => [{ name: 'top', attributes: {}, content }]);

function xmlOf(nodes) {
  const elements = nodes.flat().map(({ name, attributes, content }) => {
    const pairs = Object.entries({ ...attributes, ...(name === 'top' && { xmlns: 'urn:t' }) });
    const start = pairs.map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`).join('');
    return `<${name}${start}>${Array.isArray(content) ? xmlOf(content) : escapeText(String(content))}</${name}>`;
  });
  return elements.join('');
}

function metadataOf({ attributes }) {
  const pairs = Object.entries(attributes).map(([name, value]) => [
    METADATA_NAMES[name],
    name === value || value,
  ]);
  return pairs.length > 0 ? Object.fromEntries(pairs) : null;
}

function objectOf(nodes) {
  const object = {};
  for (const member of nodes) {
    const entries = [member].flat();
    const name = entries[0].name === 'top' ? 't:top' : entries[0].name;
    const values = entries.map((entry) => {
      if (!Array.isArray(entry.content)) return entry.content;
      return { ...objectOf(entry.content), '@': metadataOf(entry) ?? undefined };
    });
    const metadata = entries.map(metadataOf);
    object[name] = Array.isArray(member) ? values : values[0];
    if (Array.isArray(entries[0].content) || !metadata.some(Boolean)) continue;
    object[`@${name}`] = Array.isArray(member) ? metadata : metadata[0];
  }
  return object;
}

function outcomeOf(document, root) {
  try {
    const after = editedBy(document, root);
    return { after, summary: revealed(after) };
  } catch (thrown) {
    const [{ tag, details }] = refusalsIn(thrown) ?? assert.ifError(thrown);
    return { summary: `${tag} at ${formatPath(details.path ?? [])}` };
  }
}

test('an edit has one result, or one refusal, in XML, JSON and YAML', () => {
  const counts = { applied: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(anyEdit, { minLength: 1, maxLength: 6 }), (edits) => {
      let root = EMPTY;
      for (const edit of edits) {
        const json = JSON.stringify(objectOf(edit));
        const { after, summary } = outcomeOf(xmlDocument(config(xmlOf(edit)), schema), root);
        assert.equal(outcomeOf(fromJson(json), root).summary, summary);
        assert.equal(outcomeOf(fromYaml(stringify(objectOf(edit))), root).summary, summary);
        counts[after ? 'applied' : 'refused']++;
        if (!after) continue;
        const translated = config(editAsXml(json, 'edit.json', 'json', schema));
        assert.equal(outcomeOf(xmlDocument(translated, schema), root).summary, summary);
        assert.equal(revealed(treeOf(fromJson(jsonOf(revealInactive(after))))), summary);
        root = after;
      }
    }),
    seeded(300),
  );
  assert.ok(counts.applied > 200 && counts.refused > 200, JSON.stringify(counts));
});
