import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { schemaOf } from '../../support/schema.js';
import { modelWith } from './random-models.js';
import { edited, inTop, outcomeOf, rootOf, summaryOf } from './support.js';

const item = (name, body = '') => `<item><name>${name}</name>${body}</item>`;
const rule = (name) => `<rule><name>${name}</name></rule>`;
const MOVE_B_FIRST =
  '<rule xmlns:y="urn:ietf:params:xml:ns:yang:1" y:insert="first"><name>b</name></rule>';

// An expression in a probe whose `r` is "a", data that makes it true, and an edit that ends that.
const CASES = {
  'moving an entry to the first place': [
    '/top/rule[1]/name = ../r',
    rule('a') + rule('b'),
    MOVE_B_FIRST,
  ],
  'moving an entry, when a set is read as a string': [
    'starts-with(/top/rule/name, ../r)',
    rule('a') + rule('b'),
    MOVE_B_FIRST,
  ],
  'moving an entry past its sibling': [
    '/top/rule[name = current()/../r]/following-sibling::rule',
    rule('a') + rule('b'),
    MOVE_B_FIRST,
  ],
  'a change to another entry than the one looked up': [
    "/top/item[name = current()/../r]/../item/v = 'x'",
    item('a') + item('b', '<v>x</v>'),
    item('b', '<v>y</v>'),
  ],
  'a change to the entry that holds the default looked up': [
    "/top/item/tags[. = current()/../r]/../v = 'x'",
    item('b', '<v>x</v>'),
    item('b', '<v>y</v>'),
  ],
  'a when that takes a default out of use': [
    '/top/item[name = current()/../r]/np/w',
    item('a'),
    '<mode>c</mode>',
  ],
  'a case that takes a default out of use': ['../../x = ../r', '', '<y>1</y>'],
  'a change two references away': [
    'deref(deref(../ref)/../next)/../v',
    item('a', '<next>b</next>') + item('b', '<v>x</v>'),
    item('b', '<v operation="delete"/>'),
  ],
};

for (const [cause, [expression, data, edit]] of Object.entries(CASES)) {
  test(`a must is checked again after ${cause}`, () => {
    const schema = schemaOf(modelWith([expression]));
    const validator = new Validator(schema);
    const valid = rootOf(
      schema,
      inTop(`${data}<probe><id>p</id><r>a</r><ref>a</ref><yes0/></probe>`),
    );
    assert.deepEqual(outcomeOf(validator.validateAll(valid)).errors, []);
    const { errors } = outcomeOf(validator.validate(valid, edited(schema, valid, edit)));
    assert.deepEqual(errors.map(summaryOf), ["must-violation /probe[id='p']/yes0"]);
  });
}
