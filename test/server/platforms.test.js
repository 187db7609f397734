import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { startServer } from '../../dist/index.js';
import { loadModels } from '../../dist/server/load-models.js';
import { moduleText, submoduleText } from '../models/yang/modules.js';
import { findSchemaNode } from '../support/find-schema-node.js';
import { lockstep } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const S = '{ type string; }';
const system = (revision, body = '') =>
  moduleText(
    'sys',
    `revision ${revision}; feature fast; feature slow; container system { leaf name ${S} leaf gone ${S}
       leaf fast { if-feature fast; type string; } leaf slow { if-feature slow; type string; } ${body} }`,
    '1',
  );

const RELEASE = {
  'sys@2020-01-01.yang': system('2020-01-01'),
  'sys@2024-01-01.yang': system('2024-01-01', `leaf newer ${S}`),
  'more/sys-dev.yang': moduleText(
    'sys-dev',
    'import sys { prefix s; } deviation /s:system/s:gone { deviate not-supported; }',
    '1',
  ),
  'other.yang': moduleText('other', `include part; leaf other ${S}`, '1'),
  'part.yang': submoduleText('part', 'other', '', '1'),
  'broken.yang': 'module broken {',
};

const URI = 'urn:sys?module=sys&revision=2020-01-01&features=fast&deviations=sys-dev';
const hello = (...uris) =>
  `<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>${uris
    .map((uri) => `<capability>\n ${uri.replaceAll('&', '&amp;')}\n</capability>`)
    .join('')}</capabilities></hello>`;
const ENTRY = '<name>sys</name><revision>2020-01-01</revision><feature>fast</feature>';
const oldLibrary = (more = '') =>
  `<rpc-reply><data><modules-state><module-set-id>17</module-set-id><module>${ENTRY}
   <deviation><name>sys-dev</name><revision/></deviation></module>${more}
   <module><name>other</name><conformance-type>import</conformance-type></module>
   </modules-state></data></rpc-reply>`;

const PLATFORMS = {
  'a hello': hello(URI),
  'a hello from a transcript': `\ufeff<?xml version="1.0"?>\r\n${hello(URI)}]]>]]>\r\n`,
  'a hello in UTF-16': Buffer.from(`\ufeff${hello(URI)}`, 'utf16le'),
  'printed capabilities': `${URI}\n`,
  'a library of RFC 7895': oldLibrary(),
  'a library of RFC 8525': `<yang-library><module-set><module>${ENTRY}<deviation>sys-dev</deviation>
    </module><import-only-module><name>other</name></import-only-module></module-set></yang-library>`,
  'a library in JSON': JSON.stringify({
    'ietf-yang-library:modules-state': {
      module: [
        {
          name: 'sys',
          revision: '2020-01-01',
          feature: ['fast'],
          deviation: [{ name: 'sys-dev' }],
        },
      ],
    },
  }),
};

async function loaded(files, settings) {
  const folder = temporaryFolder(files);
  const warnings = [];
  const like = files['platform.xml'] && join(folder, 'platform.xml');
  const schema = await loadModels({ yang: [folder], like, ...settings }, (w) =>
    warnings.push(w.message),
  );
  return { schema, warnings, has: (path) => findSchemaNode(schema, path) !== undefined };
}

for (const [kind, text] of Object.entries(PLATFORMS)) {
  test(`${kind} chooses modules, revisions, features and deviations`, async () => {
    const { schema, warnings, has } = await loaded({ ...RELEASE, 'platform.xml': text });
    const leaves = findSchemaNode(schema, '/sys:system').children.map(({ name }) => name);
    assert.deepEqual(leaves, ['name', 'fast']);
    assert.deepEqual([has('/other:other'), schema.moduleNamed.has('IF-MIB')], [false, false]);
    assert.deepEqual(warnings, []);
  });
}

test('a hello is completed with the YANG 1.1 modules that it cannot list', async () => {
  const library = 'urn:ietf:params:netconf:capability:yang-library:1.0?module-set-id=17';
  const files = {
    ...RELEASE,
    'platform.xml': hello(URI, library),
    'a.yang': moduleText('a', `leaf a ${S}`),
    'b.yang': moduleText('b', `leaf b ${S}`),
  };
  const alone = await loaded(files);
  assert.deepEqual(['/a:a', '/b:b', '/other:other'].map(alone.has), [true, true, false]);
  const beside = await loaded({
    ...files,
    'set.xml': oldLibrary('<module><name>a</name></module>'),
  });
  assert.deepEqual(['/a:a', '/b:b'].map(beside.has), [true, false]);
  assert.match(beside.warnings.join(), /set\.xml are served too/);
});

test('the protocol capabilities of a hello are the ones offered', async (t) => {
  const offered = ['base:1.0', 'capability:candidate:1.0', 'capability:confirmed-commit:1.0'];
  const uris = offered.map((name) => `urn:ietf:params:netconf:${name}`);
  const folder = temporaryFolder({ ...RELEASE, 'hello.xml': hello(URI, ...uris, 'urn:acme:x') });
  const server = await startServer({ like: join(folder, 'hello.xml') });
  t.after(() => server.close());
  const client = await server.connect();
  assert.deepEqual(
    client.capabilities.filter((uri) => !uri.includes('module=')),
    uris,
  );
  assert.ok(client.capabilities.includes(URI));
  await client.rpc('<commit><confirmed/></commit>');
  await assert.rejects(
    client.editConfig('<system xmlns="urn:sys"/>', { target: 'running' }),
    /writable-running/,
  );
});

test('a listed module that is absent is reported, and a wrong file or folder is refused', async () => {
  const { warnings } = await loaded({ ...RELEASE, 'platform.xml': hello(URI, 'urn:x?module=x') });
  assert.match(warnings[0], /^module left out: lists x, which is not in /);
  await assert.rejects(loaded({ 'platform.xml': hello(URI) }), /none of the modules that it lists/);
  await assert.rejects(loaded({ 'platform.xml': '<config/>' }), /lists no modules/);
  await assert.rejects(loaded({ 'platform.xml': '<hello>\n<a></hello>' }), /platform\.xml:2: /);
});

test('excluded modules are not read or served, though they can be imported', async () => {
  const user = `import other { prefix o; } import sys { prefix s; } augment /s:system { leaf x ${S} }`;
  const files = { ...RELEASE, 'user.yang': moduleText('user', `${user} leaf y ${S}`) };
  const { has, warnings } = await loaded(files, { exclude: ['bro?en', 'oth*', 'sys', 'nil'] });
  assert.deepEqual(['/user:y', '/other:other', '/sys:system'].map(has), [true, false, false]);
  assert.deepEqual(warnings, ['no module that can be left out is named "nil"']);
});

test('the error of a strict load names --lenient, which sums the faults up', async () => {
  const leaves = Array.from({ length: 20 }, (_, n) => `leaf x${n} { type t${n}; }\n`);
  const cwd = temporaryFolder({ 'm/m.yang': moduleText('m', leaves.join('')), 'm/zip.yang': '\0' });
  const strict = await lockstep(['validate', '--yang', 'm/m.yang'], { cwd });
  assert.equal(strict.status, 1);
  assert.match(strict.stderr, /add --lenient/);
  const { status, stderr } = await lockstep(['validate', '--yang', 'm', '--lenient'], { cwd });
  assert.equal(status, 0);
  assert.match(
    stderr,
    /past 21 faults in the models \(module left out: 1, constraint dropped: 20\)/,
  );
  assert.equal(stderr.trim().split('\n').length, 6);
  const all = await lockstep(['validate', '--yang', 'm', '--lenient', '--verbose'], { cwd });
  assert.equal(all.stderr.trim().split('\n').length, 22);
});

const MANDATORY = 'leaf key { type string; mandatory true; }';
const DEMANDING = {
  'sys.yang': system(
    '2020-01-01',
    `container unused { ${MANDATORY} leaf on ${S} }
    list user { key id; leaf id ${S} container login { ${MANDATORY} } }`,
  ),
  'li.yang': moduleText(
    'li',
    `container li { ${MANDATORY} must "key"; leaf on ${S} } ${MANDATORY}`,
  ),
};

test('a strict device warns of a mandatory node that blocks every commit', async () => {
  const { warnings } = await loaded(DEMANDING);
  assert.match(
    warnings.join('\n'),
    /no commit can pass until this is met: \/li:li\/key.*--lenient/,
  );
});

test('a lenient device asks for a mandatory node only where its tree is in use', async (t) => {
  const server = await startServer({
    yang: [temporaryFolder(DEMANDING)],
    lenient: true,
    mpls: false,
  });
  t.after(() => server.close());
  const client = await server.connect();
  const inSystem = (xml) => client.editConfig(`<system xmlns="urn:sys">${xml}</system>`);
  await inSystem('<name>r1</name>');
  await assert.rejects(inSystem('<unused><on>1</on></unused>'), /key is mandatory/);
  await assert.rejects(inSystem('<user><id>1</id></user>'), /key is mandatory/);
  await assert.rejects(client.editConfig('<li xmlns="urn:li"><on>1</on></li>'), /key is mandatory/);
});

test('a lenient device reads constraints as their makers mean them', async (t) => {
  const entry = `list port { key id; leaf id ${S} leaf kind { type string; config false; }
    container ethernet { when "../kind = 'eth'"; ${MANDATORY} }
    leaf odd { when "..[id]"; type string; mandatory true; }
    leaf vrf { type leafref { path /vrf; } default public; }
    leaf swap { type boolean; default false; must ". = false()"; } }`;
  const folder = temporaryFolder({
    'm.yang': moduleText('m', `revision soon; leaf-list vrf ${S} ${entry}`),
    'n.yang': moduleText(
      'n',
      `import m { prefix m; } augment /m:port { container c { ${MANDATORY} } }`,
    ),
  });
  const server = await startServer({ yang: [folder], lenient: true, mpls: false });
  t.after(() => server.close());
  const client = await server.connect();
  const port = (xml) => client.editConfig(`<port xmlns="urn:m"><id>1</id>${xml}</port>`);
  await port('<swap>false</swap>');
  await assert.rejects(port('<swap>true</swap>'), /breaks the rule/);
  await assert.rejects(port('<vrf>public</vrf>'), /refers to "public"/);
  assert.match((await client.get()).text, /<name>m<\/name><namespace>/);
});

test('each device of a fleet may have its own models', async (t) => {
  const folder = temporaryFolder({ ...RELEASE, 'platform.xml': hello(URI) });
  const server = await startServer({
    devices: [
      { name: 'mibs' },
      { name: 'like', yang: [folder], like: join(folder, 'platform.xml') },
      { name: 'other', yang: [join(folder, 'other.yang')], mpls: false },
    ],
  });
  t.after(() => server.close());
  const edits = [
    '<system xmlns="urn:sys"><name>a</name></system>',
    '<other xmlns="urn:other">a</other>',
  ];
  const taken = [];
  for (const device of server.devices) {
    const client = await device.connect();
    const outcomes = await Promise.allSettled(edits.map((xml) => client.editConfig(xml)));
    taken.push(outcomes.map(({ status }) => status === 'fulfilled'));
  }
  assert.deepEqual(taken, [
    [false, false],
    [true, false],
    [false, true],
  ]);
});

test('a lenient device takes an address on a line of its own, and a strict one does not', async (t) => {
  const leaves = `leaf address { type string { pattern '[0-9.]+'; } } leaf banner ${S}`;
  const folder = temporaryFolder({ 'dns.yang': moduleText('dns', `container dns { ${leaves} }`) });
  const edit = '<dns xmlns="urn:dns"><address>\n  8.8.8.8\n</address><banner> hi </banner></dns>';
  const clientOf = async (lenient) => {
    const server = await startServer({ mpls: false, yang: [folder], lenient });
    t.after(() => server.close());
    return server.connect();
  };
  await assert.rejects((await clientOf(false)).editConfig(edit), { tag: 'invalid-value' });
  const client = await clientOf(true);
  await client.editConfig(edit);
  assert.match((await client.getConfig()).text, /<address>8.8.8.8<\/address><banner> hi </);
});
