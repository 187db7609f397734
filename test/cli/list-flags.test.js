import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import ssh2 from 'ssh2';
import { connectTo, lockstep, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const yang = (name) => `module ${name} { namespace "urn:${name}"; prefix ${name};
  container ${name} { leaf set { type string; } leaf seen { config false; type uint8; } } }`;
const data = (name, content) => `<${name} xmlns="urn:${name}">${content}</${name}>`;
const mib = (name, arc) => `${name.toUpperCase()}-MIB DEFINITIONS ::= BEGIN
IMPORTS OBJECT-TYPE, Integer32, enterprises FROM SNMPv2-SMI;
${name} OBJECT IDENTIFIER ::= { enterprises ${arc} }
${name}Count OBJECT-TYPE SYNTAX Integer32 MAX-ACCESS read-only STATUS current DESCRIPTION ""
  ::= { ${name} 1 }
END`;
const publicKey = () => ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).public;

const cwd = temporaryFolder({
  'a.yang': yang('a'),
  'b.yang': yang('b'),
  'a.xml': data('a', '<set>1</set>'),
  'b.xml': data('b', '<set>2</set>'),
  'saved-config': data('b', '<set>2</set>'),
  'a-state.xml': data('a', '<seen>1</seen>'),
  'b-state.xml': data('b', '<seen>2</seen>'),
  'mixed.xml': data('b', '<set>2</set><seen>2</seen>'),
  'ONE-MIB.txt': mib('one', 99991),
  'TWO-MIB': mib('two', 99992),
  'walk.txt': '.1.3.6.1.4.1.99991.1.0 = INTEGER: 1\n.1.3.6.1.4.1.99992.1.0 = INTEGER: 2\n',
  'plan.yaml': 'devicse: []',
  'ann.pub': publicKey(),
  'old.pub': publicKey(),
  ann: 'ssh-keygen -f ann leaves the private key here',
});
for (const name of ['c', 'd']) {
  mkdirSync(join(cwd, `${name}-models`));
  writeFileSync(join(cwd, `${name}-models`, `${name}.yang`), yang(name));
}
const run = (line) => lockstep(line.split(' '), { cwd });

for (const [line, valid] of [
  ['--yang a.yang b.yang a.xml b.xml', 'a.xml b.xml'],
  ['a.xml --yang c-models d-models a.yang b.yang saved-config', 'a.xml saved-config'],
  ['--yang a.yang a.xml --yang=b.yang -- b.xml', 'a.xml b.xml'],
  ['--yang a.yang --mib ONE-MIB.txt TWO-MIB --path c-models d-models a.xml', 'a.xml'],
  ['--yang a.yang b.yang c-models --exclude b c* a.xml', 'a.xml'],
  ['--yang a.yang b.yang --state a-state.xml b.xml b-state.xml', 'b.xml b-state.xml a-state.xml'],
]) {
  test(`validate ${line}`, async () => {
    const { status, stdout, stderr } = await run(`validate --no-mpls ${line}`);
    const expected = valid.split(' ').map((file) => `${file}: valid\n`);
    assert.deepEqual([status, stdout], [0, expected.join('')], stderr);
  });
}

for (const [line, fault] of [
  ['--state a-state.xml mixed.xml', /^mixed.xml:1: .*is state data/],
  ['--lenient b-state.xml --state a-state.xml', /^b-state.xml:1: .*is state data/],
  ['--exclude a b b.xml', /^b.xml:1: /],
  ['--exclude a none.xml', /^none.xml: no such file/],
]) {
  test(`validate refuses ${line}`, async () => {
    const { status, stderr } = await run(`validate --no-mpls --yang a.yang b.yang ${line}`);
    assert.equal(status, 1);
    assert.match(stderr, fault);
  });
}

test('tree tells a module from the files before it', async () => {
  const modules = async (line) => (await run(`tree ${line}`)).stdout.match(/(?<=^module: )\w$/gm);
  assert.deepEqual(await modules('--no-mpls --yang a.yang c-models c'), ['c']);
  assert.deepEqual(await modules('--no-mpls --yang a.yang c-models /'), ['a', 'c']);
});

test('import finds its source between two lists', async () => {
  const { stdout } = await run(
    'import --no-mpls --mib ONE-MIB.txt TWO-MIB walk.txt --path c-models d-models --out twin',
  );
  assert.match(stdout, /Kept 2 of 2 values/);
});

test('lab up finds its plan, or says that it has none', async () => {
  assert.match((await run('lab up --yang a.yang b.yang plan.yaml')).stderr, /^plan.yaml:1: /);
  assert.match((await run('lab up --yang a.yang b.yang')).stderr, /missing required .*plan/);
});

test('mib translates the files after --path', async () => {
  const { stdout } = await run('mib --path c-models ONE-MIB.txt TWO-MIB --out out');
  assert.match(stdout, /ONE-MIB[^]*TWO-MIB/);
});

test("user add takes several keys before a name that is also a file's", async () => {
  assert.equal((await run('user add --key ann.pub old.pub ann')).status, 0);
  assert.equal((await run('user list')).stdout.match(/SHA256:/g).length, 2);
});

test('serve takes several values for each flag', async (t) => {
  const flags = '--memory --no-mpls --yang a.yang b.yang --init a.xml b.xml'.split(' ');
  const client = await connectTo(await serve(t, flags, { cwd }));
  t.after(() => client.destroy());
  assert.match((await client.getConfig()).text, /<set>1<[^]*<set>2</);
});
