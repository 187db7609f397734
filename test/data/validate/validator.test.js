import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatPath } from '../../../dist/data/format-path.js';
import { branchFromJson } from '../../../dist/codec/json/json.js';
import { validateParameters } from '../../../dist/data/validate/validate-parameters.js';
import { Validator } from '../../../dist/data/validate/validator.js';
import { schemaOf } from '../../support/schema.js';
import { bareXmlOf, inTop, moduleOf, outcomeOf, rootOf, summaryOf } from './support.js';

const YANG = 'urn:ietf:params:xml:ns:yang:1';

function errorsOf(model, xml, limits) {
  const schema = schemaOf(moduleOf(model));
  return outcomeOf(new Validator(schema, limits).validateAll(rootOf(schema, inTop(xml)))).errors;
}

function change(model, from, to) {
  const schema = schemaOf(moduleOf(model));
  const [valid, changed] = [from, to].map((xml) => rootOf(schema, inTop(xml)));
  const { root, errors } = outcomeOf(new Validator(schema).validate(valid, changed));
  return root ? bareXmlOf(root, schema) : errors.map(summaryOf);
}

test('a clash names the other entry and each leaf (RFC 7950 15.1)', () => {
  const [{ tag, message, details }] = errorsOf(
    'list l { key k; unique v; leaf k { type string; } leaf v { type string; } }',
    '<l><k>a</k><v>1</v></l><l><k>b</k><v>1</v></l>',
  );
  assert.equal(tag, 'operation-failed');
  assert.match(message, /^v "1" is already used by \/t:top\/l\[k='b'\] .*choose another/);
  assert.deepEqual(
    details.info.map(({ name, namespace, value }) => [name, namespace, formatPath(value)]),
    [['non-unique', YANG, "/t:top/l[k='a']/v"]],
  );
  assert.deepEqual(details.mentions.map(formatPath), ["/t:top/l[k='b']", "/t:top/l[k='b']/v"]);
});

test('each kind of fault has the tag and info of RFC 7950 15 and 8.3, and a remedy', () => {
  const errors = errorsOf(
    `choice c { mandatory true; leaf x { type empty; } leaf y { type empty; } }
     leaf-list few { type string; min-elements 2; }
     leaf r { type leafref { path "../few"; } }
     leaf w { when "../x"; type empty; }
     leaf m { type int8; must ". > 1" { error-message "raise m"; } }`,
    '<r>a</r><w/><m>1</m>',
  );
  assert.deepEqual(
    errors.map(({ tag, message, details }) => [tag, details.appTag, details.info, message]),
    [
      [
        'operation-failed',
        'too-few-elements',
        undefined,
        'few has 0 entries but needs at least 2; add 2',
      ],
      [
        'data-missing',
        'missing-choice',
        [{ name: 'missing-choice', namespace: YANG, value: 'c' }],
        'the choice c is mandatory; add one of: x, y',
      ],
      [
        'data-missing',
        'instance-required',
        undefined,
        'r refers to "a", but no /t:top/few has that value; create or keep what it refers to, or change or delete r',
      ],
      [
        'unknown-element',
        undefined,
        [{ name: 'bad-element', value: 'w' }],
        'w is allowed only when "../x"; leave it out, or make that true',
      ],
      ['operation-failed', 'must-violation', undefined, 'raise m'],
    ],
  );
});

test('errors are capped', () => {
  const values = Array.from({ length: 50 }, (_, n) => `<v>${n}</v>`).join('');
  assert.equal(
    errorsOf('leaf-list v { type int8; must "false()"; }', values, { errors: 7 }).length,
    7,
  );
});

const CHAIN = `leaf on { type empty; } container a { when "../on"; leaf v { type string; } }
  leaf b { when "../a/v"; type empty; }`;

test('unchanged nodes whose when turns false are removed, one after another', () => {
  assert.equal(change(CHAIN, '<on/><a><v>1</v></a><b/>', '<a><v>1</v></a><b/>'), '');
});

test('a new or changed node whose when is false is refused', () => {
  assert.deepEqual(change(CHAIN, '<on/><a><v>1</v></a>', '<a><v>2</v></a>'), [
    'unknown-element /a',
  ]);
  assert.deepEqual(change(CHAIN, '', '<b/>'), ['unknown-element /b']);
});

test('a node stays if the removal of another makes its when true again', () => {
  const model = `leaf on { type empty; } leaf b { when "../on or not(../a)"; type empty; }
    leaf a { when "../on"; type empty; }`;
  assert.equal(change(model, '<on/><b/><a/>', '<b/><a/>'), '<b/>');
});

test('defaults whose whens name each other are out of use, and nothing loops', () => {
  const model = `leaf a { when "../b"; type string; default x; } leaf b { when "../a"; type string; default x; }
    leaf c { type empty; must "not(../a)"; }`;
  assert.equal(change(model, '', '<c/>'), '<c/>');
});

test('the constraints of an RPC, action or notification see the data and their own content', () => {
  const schema = schemaOf(
    moduleOf(
      `list l { key k; leaf k { type string; } leaf limit { type int8; default 5; }
         action go { input { leaf n { type int8; must ". <= ../../limit"; } } }
         notification gone { leaf name { type leafref { path "../../k"; } mandatory true; } } }`,
      `rpc ping { input { must "count < 9"; leaf count { type int8; default 1; }
         leaf to { type leafref { path "/top/l/k"; } mandatory true; }
         leaf echo { type leafref { path "/ping/to"; } } } }`,
    ),
  );
  const root = rootOf(schema, inTop('<l><k>a</k></l>'));
  const [top] = schema.root.children;
  const [list] = top.children;
  const check = (content, json, key) => {
    const at = key && [{ schema: top }, { schema: list, keys: [key] }];
    try {
      validateParameters(branchFromJson(content, json, schema), { schema, root, at });
      return [];
    } catch (error) {
      return error.errors.map(summaryOf);
    }
  };
  const ping = schema.root.operations[0].input;
  assert.deepEqual(check(ping, { to: 'a', echo: 'a' }), []);
  assert.deepEqual(check(ping, {}), ['missing-element /t:to']);
  assert.deepEqual(check(ping, { to: 'b', count: 9 }), [
    'must-violation /',
    'instance-required /t:to',
  ]);
  assert.deepEqual(check(list.operations[0].input, { n: 5 }, 'a'), []);
  assert.deepEqual(check(list.operations[0].input, { n: 6 }, 'a'), ['must-violation /t:n']);
  assert.deepEqual(check(list.notifications[0], { name: 'z' }, 'z'), []);
});

test('a chain of defaults through the data is refused before it overflows the stack', () => {
  const model = `leaf c { type empty; must "../l[k = 0]/d"; } list l { key k; leaf k { type uint32; }
    leaf d { when "/top/l[k = current()/../k + 1]/d"; type string; default x; } }`;
  const entries = Array.from({ length: 5000 }, (_, n) => `<l><k>${n}</k></l>`).join('');
  assert.deepEqual(
    errorsOf(model, `<c/>${entries}`).map(({ tag }) => tag),
    ['resource-denied'],
  );
});
