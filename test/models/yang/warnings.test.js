// Modules that break a MUST of RFC 7950 and load all the same.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Validator } from '../../../dist/data/validate/validator.js';
import { loadModels } from '../../../dist/server/load-models.js';
import { inTop, moduleOf, outcomeOf, rootOf, summaryOf } from '../../data/validate/support.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { schemaOf } from '../../support/schema.js';
import { load, moduleText, submoduleText } from './modules.js';

const S = '{ type string; }';
const m = (body) => [moduleText('m', body)];
const old = (body) => [moduleText('m', body, '1')];
const OTHER = moduleText('o', 'revision 2020-01-01; container c { leaf x { type int8; } }');
const withOther = (body, version) => [
  moduleText('m', `import o { prefix o; } ${body}`, version),
  OTHER,
];
const ref = (path) => `leaf r { type leafref { path "${path}"; } }`;

const CASES = [
  [old('leaf-list x { type empty; }'), /leaf-list of type empty needs YANG 1.1/],
  [old('container xmlThing;'), /starts with xml/],
  [old(`leaf x { type string; must "re-match(., 'a')"; }`), /re-match\(\) needs YANG 1.1/],
  [
    old('typedef e { type empty; } leaf x { type union { type e; type int8; } }'),
    /empty in a union/,
  ],
  [
    [...old('import o { prefix o; revision-date 2020-01-01; }'), OTHER],
    /cannot import o.*by revision/,
  ],
  [
    withOther('augment /o:c { when "o:x"; leaf y { type int8; mandatory true; } }', '1'),
    /is mandatory/,
  ],
  [
    [
      ...old('include s; include t;'),
      submoduleText('s', 'm', 'leaf x { type n; }', '1'),
      submoduleText('t', 'm', 'typedef n { type int8; }', '1'),
    ],
    /submodule s cannot use the definitions of t/,
  ],
  [
    [...m('include s;'), submoduleText('s', 'm', 'include t;'), submoduleText('t', 'm', '')],
    /m itself must include t/,
  ],
  [m('container c; revision 2020-01-01;'), /revision comes too late/],
  [[m('')[0].replace('urn:m', 'm')], /not a URI/],
  [m('list l { config false; }'), /must define at least one node/],
  [m('container c; augment /c;'), /must define at least one node/],
  [
    m('container c { status obsolete; leaf x { type int8; status current; } }'),
    /cannot be current/,
  ],
  [m(`leaf t { type int8; status deprecated; } ${ref('/t')}`), /t is deprecated, so the leafref/],
  [m(`feature f; container c { if-feature f; leaf t ${S} } ${ref('/c/t')}`), /needs feature f/],
  [
    m(
      `list l { key k; leaf k ${S} } leaf a ${S} ${ref('/l[k = current()/../a][k = current()/../a]/k')}`,
    ),
    /tests a key of l twice/,
  ],
  [
    m('feature f; leaf x { type enumeration { enum a { if-feature f; } } default a; }'),
    /depend on a feature/,
  ],
  [m(`list l { key k; unique "a a"; leaf k ${S} leaf a ${S} }`), /names a leaf twice/],
  [withOther(`list l { key o:k; leaf k ${S} }`), /not in the module of prefix o/],
  [withOther(`choice c { default o:a; leaf a ${S} }`), /not in the module of prefix o/],
  [
    withOther('deviation /o:c/o:x { deviate not-supported; deviate add { must 1; } }'),
    /the only deviate/,
  ],
  [m('extension e; m:e a;'), /takes no argument/],
  [m('leaf x { type int8; when ". > 1"; }'), /reads the node that it guards/],
  [m(`grouping g { leaf a ${S} } uses g { when "a"; }`), /reads the node that it guards/],
  [
    m('leaf a { type int8; when "../b"; } leaf b { type int8; when "../a"; }'),
    /depend on each other/,
  ],
  [
    m('leaf s { type int8; config false; } leaf x { type int8; must "../s"; }'),
    /reads s, which is state/,
  ],
];

function warningsOf(texts) {
  const warnings = [];
  load(texts, { warn: ({ message }) => warnings.push(message) });
  return warnings.join('\n');
}

for (const [texts, expected] of CASES) {
  test(`warns that ${expected.source}`, () => assert.match(warningsOf(texts), expected));
}

test('a feature that needs the feature of the target is enough for a leafref', () => {
  const body = `feature f; feature g { if-feature f; } leaf t { if-feature f; type int8; }
    container c { if-feature g; ${ref('/t')} }`;
  assert.equal(warningsOf(m(body)), '');
});

test('the shipped modules give no warning', async () => {
  const warnings = [];
  await loadModels({}, (warning) => warnings.push(warning));
  assert.deepEqual(warnings, []);
});

test('deref() in a path is followed, with a warning', () => {
  const text = moduleOf(`list card { key id; leaf id ${S} list port { key id; leaf id ${S} } }
    leaf port { type leafref { path "deref(../on)/../port/id"; } }
    leaf on { type leafref { path "../card/id"; } }`);
  assert.match(warningsOf([text]), /does not allow deref\(\) in a path/);
  const schema = schemaOf(text);
  const errorsOn = (card) => {
    const cards = '<card><id>1</id><port><id>p</id></port></card><card><id>2</id></card>';
    const root = rootOf(schema, inTop(`${cards}<on>${card}</on><port>p</port>`));
    return outcomeOf(new Validator(schema).validateAll(root)).errors.map(summaryOf);
  };
  assert.deepEqual([errorsOn(1), errorsOn(2)], [[], ['instance-required /port']]);
});

test("a deviation's unique may name the leaves of either module", () => {
  const base = moduleText('b', `list l { key k; leaf k ${S} leaf own ${S} }`);
  const body = `import b { prefix b; } augment /b:l { leaf tag ${S} }
    deviation /b:l { deviate add { unique "m:tag own"; } }`;
  const [columns] = findSchemaNode(load([base, ...m(body)]), '/b:l').unique;
  assert.deepEqual(
    columns.map(({ name }) => name),
    ['tag', 'own'],
  );
});

test('an annotation has its type, and one with a fault does not stop the load', () => {
  const body = `import ietf-yang-metadata { prefix md; }
    md:annotation age { type uint8; } md:annotation odd { type gone; }`;
  const { annotations } = schemaOf(...m(body)).moduleNamed.get('m');
  assert.deepEqual(
    [...annotations].map(([name, type]) => [name, type.name]),
    [['age', 'uint8']],
  );
});
