// Which changes of the models may come between a prepare and its decision.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { loadModels } from '../../dist/server/load-models.js';
import { repoPath } from '../support/needs.js';
import { note, NOTES_FLAGS, NOTES_YANG, noteNames, prepareNamed } from '../support/notes.js';
import { serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const NOTES = readFileSync(NOTES_YANG, 'utf8');
const MIB = `ACME-MIB DEFINITIONS ::= BEGIN
IMPORTS OBJECT-TYPE, Integer32, enterprises FROM SNMPv2-SMI
  InterfaceIndex FROM IF-MIB;
acmePort OBJECT-TYPE SYNTAX InterfaceIndex MAX-ACCESS read-write STATUS current
  DESCRIPTION "The port." ::= { enterprises 99999 1 }
END
`;

async function guardOf({ yang = NOTES, mib = MIB, ...more } = {}) {
  const folder = temporaryFolder({ 'notes.yang': yang, 'acme.txt': mib });
  const files = { yang: [join(folder, 'notes.yang')], mib: [join(folder, 'acme.txt')] };
  return (await loadModels({ mpls: false, ...files, ...more })).userFingerprint;
}

const before = (statements) => ({ yang: NOTES.replace('feature stars;', `${statements} $&`) });
const resaved = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const guard = await guardOf();

test('layout, prose and operations do not count as a change', async () => {
  for (const models of [
    { yang: resaved(NOTES), mib: resaved(MIB) },
    { mib: `-- Reviewed.\n${MIB.replace('The port.', 'The uplink.')}` },
    before('/* Reviewed. */ description "Notes."; contact "NOC"; revision 2030-01-01;'),
    before('rpc tidy; notification tidied;'),
    { features: { notes: ['stars'] } },
  ]) {
    assert.equal(await guardOf(models), guard, JSON.stringify(models));
  }
});

test('nodes, types, constraints, features and the choice of modules do', async () => {
  for (const models of [
    before('leaf owner { type string; }'),
    { yang: NOTES.replace('uint8', 'uint16') },
    { yang: NOTES.replace('<= 5', '<= 6') },
    { mib: MIB.replace('SYNTAX InterfaceIndex', 'SYNTAX Integer32') },
    { features: { notes: [] } },
    { mpls: true },
  ]) {
    assert.notEqual(await guardOf(models), guard, JSON.stringify(models));
  }
});

/** A copy of this release. It is upgraded with more statements for the container `nacm`. */
function copyOfRelease() {
  const folder = temporaryFolder();
  for (const name of ['dist', 'yang', 'schemas', 'package.json']) {
    const filter = (path) => !/\.(d\.ts|map)$/.test(path);
    cpSync(repoPath(name), join(folder, name), { recursive: true, filter });
  }
  symlinkSync(repoPath('node_modules'), join(folder, 'node_modules'));
  const file = join(folder, 'yang', 'protocol', 'ietf-netconf-acm.yang');
  const text = readFileSync(file, 'utf8');
  return (statements) => {
    writeFileSync(file, text.replace('container nacm {', `$& ${statements}`));
    return { main: join(folder, 'dist', 'cli', 'main.js') };
  };
}

test('an upgrade keeps a prepared transaction, unless that no longer fits', async (t) => {
  const flags = [...NOTES_FLAGS, '--data', temporaryFolder()];
  const nacm = '<nacm xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-acm">';
  const first = await serve(t, flags);
  const edit = `${note('a')}${nacm}<read-default>deny</read-default></nacm>`;
  await prepareNamed(await first.connect(), 'change-42', edit);
  await first.stop();

  const upgrade = copyOfRelease();
  await assert.rejects(
    serve(t, flags, upgrade(`must "read-default != 'deny'";`)),
    /prepared transaction "change-42" does not fit the models/,
  );
  const second = await serve(t, flags, upgrade('leaf audit { type boolean; }'));
  const client = await second.connect();
  await client.commitPrepared('change-42');
  assert.deepEqual(await noteNames(client), ['a']);
});
