import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNow } from '../../../dist/base/work/work.js';
import { emptyRoot } from '../../../dist/data/nodes.js';
import { Validator } from '../../../dist/data/validate/validator.js';
import { schemaPath } from '../../../dist/models/yang/lookup.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { load, moduleText, refusalOf } from './modules.js';
import { INVALID, INVALID_BY_RFC, textsOf, VALID } from './verdict-cases.js';

const S = '{ type string; }';

function lenient(texts, options) {
  const faults = [];
  const schema = load(texts, { onFault: (fault) => faults.push(fault), ...options });
  return {
    schema,
    losses: faults.map(({ loss }) => loss),
    at: (path) => findSchemaNode(schema, path),
  };
}

const m = (body) => moduleText('m', body);
const deviating = (body) => moduleText('d', `import m { prefix m; } ${body}`);

// The modules, what is lost, and what must remain.
const CASES = {
  'a leafref to a node that a deviation removed keeps its type': [
    [
      m('container c { leaf t { type uint8; } } leaf x { type leafref { path ../c/t; } }'),
      deviating('deviation /m:c { deviate not-supported; }'),
    ],
    ['constraint'],
    (at) => at('/m:x').type.name === 'uint8',
  ],
  'a leafref to state needs no instance': [
    [m('leaf t { type int8; config false; } leaf x { type leafref { path /t; } }')],
    ['constraint'],
    (at) => at('/m:x').type.requireInstance === false,
  ],
  'a when that does not parse is dropped, and the must beside it is not': [
    [m('leaf x { type string; when "..[a]"; must ". != 1"; }')],
    ['constraint'],
    (at) => at('/m:x').when.length === 0 && at('/m:x').must.length === 1,
  ],
  'a when and a must that read state are dropped': [
    [m(`leaf s { type int8; config false; } leaf x { type string; when "../s"; must "/s = 1"; }`)],
    ['constraint', 'constraint'],
    (at) => at('/m:x').when.length + at('/m:x').must.length === 0,
  ],
  'a when that reads its own node is dropped': [
    [m(`container c { when "x = 1"; leaf x ${S} }`)],
    ['constraint'],
    (at) => at('/m:c').when.length === 0,
  ],
  'a deviation of nothing is ignored, and the next one applies': [
    [
      m(`leaf x ${S} leaf y ${S}`),
      deviating(
        'deviation /m:z { deviate not-supported; } deviation /m:y { deviate not-supported; }',
      ),
    ],
    ['deviation'],
    (at) => at('/m:x') && !at('/m:y'),
  ],
  'deviate add of what is there replaces it': [
    [
      m('leaf x { type int8; default 1; }'),
      deviating('deviation /m:x { deviate add { default 2; } }'),
    ],
    ['nothing'],
    (at) => at('/m:x').default === '2',
  ],
  'a key that a deviation removed stays': [
    [
      m(`list l { key k; leaf k ${S} }`),
      deviating('deviation /m:l/m:k { deviate not-supported; }'),
    ],
    ['deviation'],
    (at) => at('/m:l').keys.length === 1,
  ],
  'two modules with one namespace are both served': [
    [m(`leaf x ${S}`), moduleText('n', `leaf y ${S}`).replace('urn:n', 'urn:m')],
    ['nothing'],
    (at) => at('/m:x') && at('/n:y'),
  ],
  'a broken file and an empty one are left out': [
    [m(`leaf x ${S}`), 'module broken { leaf', ''],
    ['module', 'module'],
    (at) => at('/m:x'),
  ],
  'a missing import costs only what needs it': [
    [m(`import gone { prefix g; } leaf x { type g:t; } container c { uses g:g; leaf y ${S} }`)],
    ['module', 'constraint', 'node'],
    (at) => at('/m:x').type.kind === 'string' && at('/m:c/y'),
  ],
  'modules that import each other work': [
    [
      m('import n { prefix n; } typedef t { type int8; } leaf x { type n:t; }'),
      moduleText('n', 'import m { prefix m; } typedef t { type int16; } leaf y { type m:t; }'),
    ],
    ['nothing'],
    (at) => at('/m:x').type.name === 'int16' && at('/n:y').type.name === 'int8',
  ],
  'a list of configuration without a key is left out': [
    [m(`container c { list l { leaf k ${S} } leaf x ${S} }`)],
    ['node'],
    (at) => at('/m:c').children.length === 1,
  ],
  'an unknown feature rules nothing out': [
    [m('leaf x { type string; if-feature gone; }')],
    ['constraint'],
    (at) => at('/m:x'),
  ],
};

for (const [title, [texts, losses, holds]] of Object.entries(CASES)) {
  test(title, () => {
    const loaded = lenient(texts);
    assert.deepEqual(loaded.losses.toSorted(), losses.toSorted());
    assert.ok(holds(loaded.at));
  });
}

/** Compiles all of a schema, and describes it. */
function outline(branch) {
  const messages = [
    ...branch.notifications,
    ...branch.operations.flatMap((o) => [o.input, o.output]),
  ];
  return [...branch.children, ...messages].flatMap((node) => {
    const { kind, config, type, when = [], must, keys = [] } = node;
    const target = type?.target && schemaPath(type.target);
    const facts = [
      kind,
      config,
      type?.kind,
      target,
      node.default,
      when.length,
      must.length,
      keys.length,
    ];
    return [`${schemaPath(node)} ${facts.join()}`, ...('children' in node ? outline(node) : [])];
  });
}

test('every module that a strict load refuses gives a schema that works', () => {
  for (const [texts] of [...INVALID, ...INVALID_BY_RFC]) {
    const { schema } = lenient(textsOf(texts));
    for (const line of outline(schema.root)) assert.doesNotMatch(line, / list,true,.*,0$/);
    runNow(new Validator(schema).validateAll(emptyRoot(schema)));
  }
});

test('a schema that is compiled on demand is the same, and so are its faults', () => {
  const onDemand = { nodesAtStart: -1 };
  for (const texts of VALID.map(textsOf)) {
    assert.deepEqual(outline(load(texts, onDemand).root), outline(load(texts).root));
  }
  for (const [texts, expected] of [...INVALID, ...INVALID_BY_RFC]) {
    assert.match(refusalOf(() => load(textsOf(texts), onDemand)).message, expected);
  }
});

test('a grouping is checked again where its leafref leads elsewhere', () => {
  const body = `grouping g { container c { container d { leaf x { type leafref { path ../../../t; } } } } }
    container good { leaf t ${S} uses g; } container bad { uses g; }`;
  assert.match(
    refusalOf(() => load([m(body)], { nodesAtStart: -1 })).message,
    /\/m:bad has no m:t/,
  );
});
