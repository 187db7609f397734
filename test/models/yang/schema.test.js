import assert from 'node:assert/strict';
import { test } from 'node:test';
import { evaluateFeatureExpression } from '../../../dist/models/yang/definitions/feature-expression.js';
import { extensionOf, schemaPath } from '../../../dist/models/yang/lookup.js';
import { parseStatements } from '../../../dist/models/yang/syntax/parse-statements.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { schemaOf } from '../../support/schema.js';
import { load, moduleText } from './modules.js';

const S = '{ type string; }';
const namesOf = (nodes) => nodes.map(({ name }) => name);
const finder = (schema) => (path) => findSchemaNode(schema, path);
const nodesOf = (body, ...others) => finder(schemaOf(moduleText('m', body), ...others));

test('strings are unquoted as RFC 7950 6.1.3 says', () => {
  const argumentOf = (text) => parseStatements(text, 'm.yang')[0].argument;
  assert.equal(argumentOf('k "a  \n   b\n     c\\n\\t\\"\\\\n ";'), 'a\nb\n  c\n\t"\\n ');
  assert.equal(argumentOf('k "a\n\tb";'), 'a\n     b');
  assert.equal(argumentOf("k 'a \n b\\n' + \"//\"/**/+'';"), 'a \n b\\n//');
  assert.equal(argumentOf('k/**/a/b+c// comment\n;'), 'a/b+c');
});

test('keys come first, in key order, and have no default', () => {
  const list = nodesOf(
    `list l { key "b a"; leaf v ${S} leaf a { type int8; default 1; } leaf b ${S} }`,
  )('/m:l');
  assert.deepEqual(
    list.children.map(({ name, slot, isKey, default: value }) => [name, slot, isKey, value]),
    [
      ['b', 0, true, undefined],
      ['a', 1, true, undefined],
      ['v', 2, false, undefined],
    ],
  );
});

test('choices are flattened, and their nodes keep cases and conditions', () => {
  const at = nodesOf(`container c { choice outer { when "1"; default a; leaf a ${S}
    case b { when "2"; choice inner { config false; leaf x { when "3"; type string; } } leaf y ${S} } } }`);
  const [outer, inner] = at('/m:c').choices;
  assert.deepEqual(namesOf(at('/m:c').children), ['a', 'x', 'y']);
  assert.deepEqual(
    outer.cases.map(({ nodes }) => namesOf(nodes)),
    [['a'], ['x', 'y']],
  );
  assert.equal(outer.defaultCase, outer.cases[0]);
  assert.deepEqual(namesOf(inner.within), ['b']);
  assert.deepEqual(namesOf(at('/m:c/x').within), ['b', 'x']);
  assert.deepEqual(
    at('/m:c/x').when.map(({ xpath, context }) => `${xpath.text} ${context}`),
    ['1 parent', '2 parent', '3 self'],
  );
  assert.deepEqual([at('/m:c/x').config, at('/m:c/y').config], [false, true]);
});

test("a grouping takes its user's namespace and keeps its own prefixes", () => {
  const library = moduleText(
    'o',
    `identity base; identity i { base base; }
    grouping g { leaf a { type identityref { base base; } default i; must "o:x"; } leaf b { type leafref { path ../a; } } }`,
  );
  const at = nodesOf(
    'import o { prefix lib; } container c { uses lib:g; } container d { uses lib:g; }',
    library,
  );
  const { xpath } = at('/m:c/a').must[0];
  assert.equal(at('/m:c/a').default, 'o:i');
  assert.deepEqual(namesOf([xpath.nodeModule, xpath.sourceModule, xpath.prefixes.get('o')]), [
    'm',
    'o',
    'o',
  ]);
  assert.deepEqual(
    ['/m:c/b', '/m:d/b'].map((path) => schemaPath(at(path).type.target)),
    ['/m:c/a', '/m:d/a'],
  );
});

test('refine changes one use only', () => {
  const at =
    nodesOf(`grouping g { container p; leaf x { type int8; default 1; must 1; } leaf-list y ${S} }
    container a { uses g { refine p { presence p; } refine x { default 2; must 2; config false; } refine y { max-elements 3; } } }
    container b { uses g; }`);
  const factsOf = (path) => {
    const [p, x, y] = at(path).children;
    return [p.presence, x.default, x.must.length, x.config, y.maxElements];
  };
  assert.deepEqual(factsOf('/m:a'), [true, '2', 2, false, 3]);
  assert.deepEqual(factsOf('/m:b'), [false, '1', 1, true, Infinity]);
});

test('deviations apply to augmented nodes too, in any order of modules', () => {
  const schema = load([
    moduleText(
      'd',
      `import m { prefix m; } import a { prefix a; }
      deviation /m:c { deviate replace { config true; } }
      deviation /m:c/m:gone { deviate not-supported; }
      deviation /m:c/a:x { deviate replace { type uint8; } deviate add { default 0x10; } deviate delete { must 1; } }`,
    ),
    moduleText(
      'a',
      'import m { prefix m; } augment /m:c { leaf x { type string; must 1; must 2; } }',
    ),
    moduleText('m', `container c { config false; leaf gone ${S} leaf x ${S} }`),
  ]);
  const leaf = findSchemaNode(schema, '/m:c/a:x');
  assert.deepEqual(leaf.parent.children.map(schemaPath), ['/m:c/x', '/m:c/a:x']);
  assert.deepEqual(
    [leaf.config, leaf.type.name, leaf.default, leaf.must.length],
    [true, 'uint8', '16', 1],
  );
  assert.deepEqual(leaf.module.deviatedBy, ['d']);
});

test('features remove nodes, enums, bits and identities, and renumber nothing', () => {
  const off = '{ if-feature off; }';
  const text = moduleText(
    'm',
    `feature on; feature off; identity i; identity j ${off}
    grouping g { container u; } grouping h { container r; } uses g ${off} uses h { refine r ${off} }
    container c ${off} augment /c { container d; } rpc op ${off}
    typedef t { type enumeration { enum a ${off} enum b; enum c; } }
    leaf e { if-feature on; type t { enum a; enum c; } } leaf b { type bits { bit a ${off} bit b; } }`,
  );
  const { root, moduleNamed } = load([text], { features: new Map([['m', ['on']]]) });
  assert.deepEqual(namesOf([...root.children, ...root.operations]), ['e', 'b']);
  assert.deepEqual([...root.children[0].type.values], [['c', 2]]);
  assert.deepEqual([...root.children[1].type.positions], [['b', 1]]);
  assert.deepEqual([...moduleNamed.get('m').identities.keys()], ['i']);
  assert.deepEqual(moduleNamed.get('m').features, ['on']);
});

test('if-feature binds not, then and, then or', () => {
  const valueOf = (text) => evaluateFeatureExpression(text, (name) => name === 'T');
  for (const text of [
    'T or T and F',
    'not F and T',
    'not not T',
    'not (T and F)',
    'F and F or (T)',
  ]) {
    assert.equal(valueOf(text), true, text);
  }
  for (const text of ['(T or T) and F', 'not T or F', 'not T and F'])
    assert.equal(valueOf(text), false, text);
  for (const text of ['', 'T T', '(T', 'T)', 'T not F', 'or T', '()'])
    assert.equal(valueOf(text), undefined, text);
});

test("a typedef's default applies unless the node rules it out", () => {
  const at = nodesOf(`typedef a { type int8; default 010; } typedef b { type a; }
    leaf x { type b; } leaf y { type b; mandatory true; } leaf-list z { type b; } leaf-list w { type b; min-elements 1; }`);
  assert.deepEqual(
    [at('/m:x').default, at('/m:y').default, at('/m:z').defaults, at('/m:w').defaults],
    ['8', undefined, ['8'], []],
  );
  assert.deepEqual(namesOf(at('/m:x').type.typedefs), ['b', 'a']);
});

test('access rules on a uses or a choice reach its nodes; other extensions stay put', () => {
  const at = nodesOf(`import ietf-netconf-acm { prefix n; } extension e { argument a; }
    grouping g { leaf x { type string; m:e own { m:e inner; } } }
    uses g { n:default-deny-all; m:e outer; } choice c { n:default-deny-write; leaf y ${S} }`);
  assert.deepEqual(namesOf(at('/m:x').extensions), ['e', 'default-deny-all']);
  assert.deepEqual(namesOf(at('/m:y').extensions), ['default-deny-write']);
  assert.equal(extensionOf(at('/m:x'), 'm', 'e').children[0].argument, 'inner');
});

test('paths lead into actions and notifications, and back', () => {
  const at = nodesOf(`container c { leaf k ${S} notification n { leaf x ${S} }
    action a { output { leaf x { type leafref { path ../../k; } } } } }`);
  for (const path of ['/', '/m:c/a', '/m:c/a/input', '/m:c/a/output/x', '/m:c/n/x']) {
    assert.equal(schemaPath(at(path)), path);
  }
  assert.equal(at('/m:c/a/output/x').type.target, at('/m:c/k'));
  assert.equal(at('/m:c/k/deeper'), undefined);
});
