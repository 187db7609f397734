import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadSchema, readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { load, moduleText, refusalOf, sourcesOf, submoduleText } from './modules.js';

const revised = (date, type) =>
  moduleText('r', `revision ${date}; typedef t { type ${type}; } leaf x { type t; }`);
const [OLD, NEW] = [revised('2010-01-01', 'int8'), revised('2020-01-01', 'int16')];
const user = (name, date) =>
  moduleText(
    name,
    `import r { prefix r; ${date ? `revision-date ${date};` : ''} } leaf y { type r:t; }`,
  );
const typeAt = (schema, path) => findSchemaNode(schema, path).type.name;
const implemented = ({ modules }) =>
  modules
    .filter((each) => each.implemented)
    .map(({ name }) => name)
    .sort();

test('a later source replaces an earlier one, which can still be imported by revision', () => {
  const schema = load([NEW, OLD, user('a'), user('b', '2020-01-01')]);
  assert.deepEqual(
    ['/r:x', '/a:y', '/b:y'].map((path) => typeAt(schema, path)),
    ['int8', 'int8', 'int16'],
  );
  assert.equal(schema.moduleNamed.get('r').revision, '2010-01-01');
  assert.equal(schema.modules.filter(({ name }) => name === 'r').length, 2);
});

test('within a folder the newest revision wins, whatever the files are called', () => {
  const folder = temporaryFolder({
    'r.yang': NEW,
    'r@2010-01-01.yang': OLD,
    'notes.txt': 'not YANG',
  });
  assert.equal(typeAt(loadSchema({ sources: readModuleSources(folder) }), '/r:x'), 'int16');
});

test('imports are found below a search path and beside the importer, and are not served', () => {
  const folder = temporaryFolder({
    'lib/r@2010-01-01.yang': OLD,
    'lib/r@2020-01-01.yang': NEW,
    'lib/a.yang': user('a'),
  });
  for (const schema of [
    load([user('a')], { searchPaths: [folder] }),
    load([user('a')], { importOnly: sourcesOf([NEW, OLD]) }),
    loadSchema({ sources: readModuleSources(join(folder, 'lib', 'a.yang')) }),
  ]) {
    assert.equal(typeAt(schema, '/a:y'), 'int16');
    assert.deepEqual(implemented(schema), ['a']);
    assert.equal(findSchemaNode(schema, '/r:x'), undefined);
  }
});

test('a successor stands in for a revision in its history, with a warning', () => {
  const warnings = [];
  const successor = NEW.replace('revision', 'revision 2010-01-01; revision');
  const schema = load([successor, user('a', '2010-01-01')], {
    warn: ({ message }) => warnings.push(message),
  });
  assert.equal(typeAt(schema, '/a:y'), 'int16');
  assert.match(warnings.join(), /revision 2010-01-01 of r is not at hand/);
});

for (const [how, body] of Object.entries({
  'an augment': 'augment /o:c { container d; }',
  'a deviation': 'deviation /o:c/o:x { deviate not-supported; }',
  'a leafref': 'leaf y { type leafref { path /o:c/o:x; } }',
  "a leafref's predicate":
    'list l { key k; leaf k { type int8; } } leaf y { type leafref { path "/l[k = current()/../o:c/o:x]/k"; } }',
})) {
  test(`${how} makes the module that it names implemented`, () => {
    const importOnly = sourcesOf([moduleText('o', 'container c { leaf x { type int8; } }')]);
    assert.deepEqual(
      implemented(load([moduleText('m', `import o { prefix o; } ${body}`)], { importOnly })),
      ['m', 'o'],
    );
  });
}

test('a submodule stands for its module, and two revisions can share it', () => {
  const whole = (date) => moduleText('r', `include s; revision ${date};`);
  const folder = temporaryFolder({
    'r@2010-01-01.yang': whole('2010-01-01'),
    'r@2020-01-01.yang': whole('2020-01-01'),
    's.yang': submoduleText('s', 'r', 'typedef t { type int8; } leaf x { type t; }'),
    'a.yang': user('a', '2010-01-01'),
  });
  const schema = loadSchema({
    sources: ['a.yang', 's.yang'].flatMap((name) => readModuleSources(join(folder, name))),
  });
  assert.equal(findSchemaNode(schema, '/r:x').module.revision, '2020-01-01');
  assert.deepEqual(
    schema.moduleNamed.get('r').submodules.map(({ name }) => name),
    ['s'],
  );
});

test('one message names all missing imports and where they were sought', () => {
  const texts = [
    moduleText('a', '\nimport x { prefix x; }\nimport y { prefix y; }'),
    moduleText('b', 'import x { prefix x; }'),
  ];
  assert.equal(
    refusalOf(() => load(texts, { searchPaths: ['here', 'there'] })).message,
    'a.yang:2: needs x, y (for a.yang:3), which are not among the given modules or in here or in there; add their folders with --path',
  );
});

test('a run reports each error once, on its line', () => {
  const body = `
    grouping g { list l { leaf k { type int8; } } }
    container a { uses g; } container b { uses g; }
    description "two
                 lines"; /* and
    more */ leaf x { type nothing; default 1; }
    leaf y { type int8; default 300; }`;
  const { diagnostics } = refusalOf(() => load([moduleText('m', body)]));
  assert.deepEqual(diagnostics.map(({ line }) => line).sort(), [2, 6, 7]);
});

test('a missing file, an empty folder and a file that is not YANG are named', () => {
  const folder = temporaryFolder({ 'yin/m.yang': '<?xml version="1.0"?>', 'blank/m.yang': '' });
  const messageOf = (path) =>
    refusalOf(() => loadSchema({ sources: readModuleSources(join(folder, path)) })).message;
  assert.match(messageOf('absent.yang'), /absent\.yang/);
  assert.match(messageOf('.'), /holds no \.yang file/);
  assert.match(messageOf('yin'), /m\.yang:1: .*YIN/);
  assert.match(messageOf('blank'), /m\.yang:1: expected a YANG module/);
});

test('a file as people save it gives the schema of a clean one', () => {
  const text = moduleText('m', '\nleaf x { type string;\ndefault "é\n         b"; } // end\n');
  const fingerprintOf = (content) => {
    const schema = loadSchema({
      sources: readModuleSources(temporaryFolder({ 'm.yang': content })),
    });
    assert.equal(findSchemaNode(schema, '/m:x').default, 'é\nb');
    return schema.fingerprint;
  };
  const dos = text.replaceAll('\n', '\r\n');
  for (const saved of [
    `\ufeff${dos}`,
    Buffer.from(`\ufeff${dos}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    assert.equal(fingerprintOf(saved), fingerprintOf(text));
  }
});

test('the fingerprint follows statements and features, not layout or order', () => {
  const a = moduleText('a', 'feature f; container c;');
  const { fingerprint } = load([a, OLD]);
  assert.equal(
    load([OLD, a.replace('container c;', '/* */ container "c" { }')]).fingerprint,
    fingerprint,
  );
  assert.notEqual(load([a.replace('container c', 'container d'), OLD]).fingerprint, fingerprint);
  assert.notEqual(load([a, OLD], { features: new Map([['a', []]]) }).fingerprint, fingerprint);
});

test('a wrong choice of features is refused', () => {
  const choose = (module, ...names) =>
    refusalOf(() =>
      load([moduleText('mod', 'feature base; feature top { if-feature base; }')], {
        features: new Map([[module, names]]),
      }),
    ).message;
  assert.match(choose('mod', 'bsae'), /no feature bsae; did you mean base\?/);
  assert.match(choose('mood'), /not loaded; did you mean mod\?/);
  assert.match(choose('mod', 'top'), /its if-feature is false/);
});

test('slips whose meaning is plain are warnings', () => {
  const warnings = [];
  const body = String.raw`typedef t { status deprecated; type string { pattern 'a\/b'; } } leaf x { type t; }`;
  const schema = load([moduleText('m', body)], { warn: ({ message }) => warnings.push(message) });
  assert.equal(findSchemaNode(schema, '/m:x').type.patterns[0].matches('a/b'), true);
  assert.equal(warnings.length, 2);
  assert.match(warnings.join(), /t is deprecated.*not valid XSD/);
});

test("^ and $ are anchors only in OpenConfig's modules", () => {
  const matches = (marker) => {
    const body = `extension openconfig-version; ${marker} leaf x { type string { pattern '^[^b$]+$'; } }`;
    return ['a', '^a$'].map(
      findSchemaNode(load([moduleText('m', body)]), '/m:x').type.patterns[0].matches,
    );
  };
  assert.deepEqual(matches('m:openconfig-version;'), [true, false]);
  assert.deepEqual(matches(''), [false, true]);
});

test('a name that an imported module lacks is reported with its revision', () => {
  const { message } = refusalOf(() => load([OLD, user('a').replace('r:t', 'r:newer')]));
  assert.match(message, /r has no typedef newer \(this is revision 2010-01-01; give another/);
});
