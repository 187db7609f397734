// Each kind of file that a user gives, through the command that reads it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { freePort } from '../support/free-port.js';
import { lockstep, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { settingsFlags } from './support.js';

const FILES = {
  'cafe.yang': `module cafe { namespace "urn:cafe"; prefix c;
  container cafe {
    leaf name { type string; }
    leaf drink { type string; default "thé"; }
    leaf mood { config false; type string; }
    leaf cake { type string; }
  }
}\n`,
  'acme.mib': `ACME-MIB DEFINITIONS ::= BEGIN
IMPORTS OBJECT-TYPE, enterprises FROM SNMPv2-SMI DisplayString FROM SNMPv2-TC;
acme OBJECT IDENTIFIER ::= { enterprises 99999 }
acmeSite OBJECT-TYPE SYNTAX DisplayString MAX-ACCESS read-only STATUS current
  DESCRIPTION "Où" ::= { acme 1 } -- one object
acmeMode OBJECT-TYPE SYNTAX INTEGER { on(1), off(2) } MAX-ACCESS read-only STATUS current
  DESCRIPTION "Mode" ::= { acme 2 }
END\n`,
  'init.xml': '<cafe xmlns="urn:cafe">\n<name>Chez\nZoé</name>\n</cafe>\n',
  'state.xml':
    '<?xml version="1.0" encoding="ISO-8859-1"?>\n<cafe xmlns="urn:cafe"><mood>animé</mood></cafe>\n',
  'edit.xml': '<cafe xmlns="urn:cafe"><cake>éclair</cake></cafe>\n',
  'acme.walk':
    '.1.3.6.1.4.1.99999.1.0 = STRING: "Rack 1"\n.1.3.6.1.4.1.99999.2.0 = INTEGER: off(2)\n',
  'lab.yaml': `mpls: false
yang: [cafe.yang]
mib: [acme.mib]
init: [init.xml]
state: [state.xml, twin/state.xml]
users: [{ name: ann, password: sésame }]\n`,
};
const planFor = (port) => `devices:
  - { name: Orléans, host: 127.0.0.1, port: ${port}, passwordEnv: LOCKSTEP_PASSWORD, edits: [edit.xml] }
knownHosts: known_hosts
acceptNewHostKeys: true\n`;
const IMPORT = ['import', 'acme.walk', '--no-mpls', '--mib', 'acme.mib', '--out', 'twin'];

const dos = (text) => text.replaceAll('\n', '\r\n');
const WAYS_TO_SAVE = {
  'UTF-8 with a byte-order mark and no last newline': (text) => `\ufeff${text.trimEnd()}`,
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${dos(text)}`, 'utf16le'),
  'Latin-1 with CRLF': (text) => Buffer.from(dos(text), 'latin1'),
};

async function succeeds(args, cwd) {
  const { status, stdout, stderr } = await lockstep(args, { cwd });
  assert.equal(status, 0, stderr);
  return stdout;
}

for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
  test(`every kind of file may be saved as ${way}`, async (t) => {
    const saved = Object.entries(FILES).map(([name, text]) => [name, save(text)]);
    const cwd = temporaryFolder(Object.fromEntries(saved));
    await succeeds(IMPORT, cwd);
    const server = await serve(t, ['--memory', '--config', 'lab.yaml'], { cwd });
    const edit = readFileSync(join(cwd, 'edit.xml'));
    const plans = temporaryFolder({ 'plan.yaml': save(planFor(server.port)), 'edit.xml': edit });
    assert.match(await succeeds(['apply', 'plan.yaml'], plans), /Orléans/);

    const client = await server.connect({ user: 'ann', password: 'sésame' });
    const { text } = await client.get({ filter: '<cafe/><ACME-MIB/>', withDefaults: 'report-all' });
    assert.deepEqual(Array.from(text.matchAll(/>([^<]+)<\//g), ([, value]) => value).sort(), [
      'Chez\nZoé',
      'Rack 1',
      'animé',
      'off',
      'thé',
      'éclair',
    ]);
  });
}

const VALIDATE_YANG = ['validate', '--no-mpls', '--yang', 'deep.yang'];
const TRANSLATE = ['mib', 'acme.mib', '--out', 'out'];
const FILE_LIMITS = [
  [{ yang: { maxFileBytes: 100 } }, VALIDATE_YANG, /deep\.yang.* 100 bytes/],
  [{ yang: { maxNesting: 30 } }, VALIDATE_YANG, /deep\.yang:1: .* 30\b/],
  [{ mib: { maxFileBytes: 100 } }, TRANSLATE, /acme\.mib.* 100 bytes/],
  [{ mib: { maxNesting: 1 } }, TRANSLATE, /acme\.mib:\d+: .* 1\b/],
  [{ plan: { maxBytes: 100 } }, ['apply', 'plan.yaml'], /plan\.yaml.* 100 bytes/],
  [{ plan: { maxNesting: 3 } }, ['apply', 'plan.yaml'], /plan\.yaml:2: .* 3 levels/],
  [{ walk: { maxFileBytes: 50 } }, IMPORT, /acme\.walk.* 50 bytes/],
  [{ walk: { maxInstances: 1 } }, IMPORT, /acme\.walk.* 1\b/],
];

for (const [limits, args, message] of FILE_LIMITS) {
  test(`the limit ${JSON.stringify(limits)} refuses a file by name`, async () => {
    const cwd = temporaryFolder({
      ...FILES,
      'acme.mib': FILES['acme.mib'].replace('DisplayString MAX', 'OCTET STRING (SIZE (0..9)) MAX'),
      'deep.yang': `module deep { namespace "urn:deep"; prefix d; ${'container c {'.repeat(40)}${'}'.repeat(41)}`,
      'plan.yaml': planFor(await freePort()),
    });
    const { status, stderr } = await lockstep([...args, ...settingsFlags({ limits })], { cwd });
    assert.match(stderr, message);
    assert.equal(status, 1);
  });
}
