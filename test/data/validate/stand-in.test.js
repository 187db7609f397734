import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { schemaOf } from '../../support/schema.js';
import { bareXmlOf, edited, inTop, moduleOf, outcomeOf, rootOf, summaryOf } from './support.js';

const leaf = (name, body = '') => `leaf ${name} { type string; ${body} }`;

// RFC 7950 7.21.5. Each is a model, a document, and the nodes that must be refused.
const CASES = {
  'a leaf has no value': [leaf('a', `when ". = 'x'";`), '<a>x</a>', '/a'],
  'a leaf is there, and empty': [leaf('a', `when "../a = ''";`), '<a>x</a>'],
  'a leaf has no value by an absolute path': [leaf('a', `when "/top/a = 'x'";`), '<a>x</a>', '/a'],
  'a container has no children': [
    `container c { when "a"; ${leaf('a')} }`,
    '<c><a>x</a></c>',
    '/c',
  ],
  'a container has no defaults': [
    `container c { when "not(d)"; ${leaf('d', 'default 1;')} ${leaf('a')} }`,
    '<c><a>x</a></c>',
  ],
  'a leaf-list is one node': [
    'leaf-list l { type string; when "count(../l) = 1"; }',
    '<l>1</l><l>2</l>',
  ],
  'a list is one node': [
    `list l { key k; when "count(../l) = 1 and not(../l/k)"; ${leaf('k')} }`,
    '<l><k>1</k></l><l><k>2</k></l>',
  ],
  'the nodes of a uses are gone': [
    `grouping g { ${leaf('a')} ${leaf('b')} } uses g { when "a"; }`,
    '<a>1</a><b>2</b>',
    '/a',
    '/b',
  ],
  'the nodes of a case are gone': [
    `choice c { case one { when "not(a)"; ${leaf('a')} } }`,
    '<a>1</a>',
  ],
  'a sibling keeps its value': [
    `${leaf('on')} ${leaf('a', `when "../on = 'y' and not(../a = 'x')";`)}`,
    '<on>y</on><a>x</a>',
  ],
};

for (const [title, [model, xml, ...refused]] of Object.entries(CASES)) {
  test(`to its when, ${title}`, () => {
    const schema = schemaOf(moduleOf(model));
    const { errors } = outcomeOf(new Validator(schema).validateAll(rootOf(schema, inTop(xml))));
    assert.deepEqual(
      errors.map(summaryOf),
      refused.map((path) => `unknown-element ${path}`),
    );
  });
}

test('a node lapses when only its own value kept its when true', () => {
  const schema = schemaOf(moduleOf(`${leaf('on')} ${leaf('a', `when "/top/*[. = 'y']";`)}`));
  const validator = new Validator(schema);
  const { root } = outcomeOf(validator.validateAll(rootOf(schema, inTop('<on>y</on><a>y</a>'))));
  const after = outcomeOf(validator.validate(root, edited(schema, root, '<on>n</on>')));
  assert.equal(bareXmlOf(after.root, schema), '<on>n</on>');
});
