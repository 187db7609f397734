import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { branchToJson } from '../../../dist/codec/json/json.js';
import { readDataFile } from '../../../dist/codec/files/read-data-file.js';
import { loadModels } from '../../../dist/index.js';
import { SERVED_MIBS } from '../../../scripts/shipped-mibs.js';
import { generatedConfig, generatedXml, writableTables } from '../../support/generate-rows.js';
import { acmeMib, object } from '../../support/mibs.js';
import { needs, sharedPath } from '../../support/needs.js';
import { lockstep, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const VENDOR_MIBS = {
  'cisco/MPLS-TE-MIB': 'MPLS-TE-MIB',
  'cisco/CISCO-IETF-FRR-MIB': 'CISCO-IETF-FRR-MIB',
  'cisco/CISCO-IETF-MPLS-TE-EXT-STD-03-MIB': 'CISCO-IETF-MPLS-TE-EXT-STD-03-MIB',
  'cisco/CISCO-CONTEXT-MAPPING-MIB': 'CISCO-CONTEXT-MAPPING-MIB',
  'aricent/Aricent-MPLS-MIB': 'Aricent-MPLS-MIB',
  'aricent/ARICENT-MPLS-FRR-MIB': 'ARICENT-MPLS-FRR-MIB',
  'supermicro/SUPERMICRO-MPLS-MIB': 'SUPERMICRO-MPLS-MIB',
  'supermicro/SUPERMICRO-L2VPN-MIB': 'SUPERMICRO-L2VPN-MIB',
  'supermicro/SUPERMICRO-MPLS-RSVP-TE-MIB': 'SUPERMICRO-MPLS-RSVP-TE-MIB',
  'drafts/MPLS-LDP-MIB-2000.my': 'MPLS-LDP-MIB',
  'drafts/MPLS-LDP-MIB-2002.txt': 'MPLS-LDP-MIB',
};

async function takesEveryRow(t, models, modules) {
  const schema = await loadModels(models);
  const client = await (await startDevice(t, { schema })).connect();
  t.after(() => client.close());
  for (const name of modules) {
    assert.ok(
      [...client.capabilities].some((capability) => capability.includes(`?module=${name}&`)),
      name,
    );
    const tables = writableTables(schema).filter(({ children }) =>
      children.some((leaf) => leaf.module.name === name),
    );
    assert.equal(tables.length > 0, name !== 'UDP-MIB', name);
  }
  await client.startTransaction();
  await client.editConfig(generatedXml(schema));
  await client.prepareTransaction();
  await client.commitTransaction();
  const saved = join(
    temporaryFolder({ 'reply.xml': (await client.getConfig()).text }),
    'reply.xml',
  );
  assert.deepEqual(
    branchToJson(readDataFile(saved, schema, { state: false })),
    branchToJson(generatedConfig(schema)),
  );
}

test('every shipped MIB is served, and each writable table takes a row', (t) =>
  takesEveryRow(t, {}, SERVED_MIBS));

for (const [file, module] of Object.entries(VENDOR_MIBS)) {
  const mib = sharedPath('mibs', file);
  const path = [sharedPath('mibs', 'ietf'), sharedPath('mibs', 'cisco')];

  test(`${file} is served beside them, and each writable table takes a row`, needs('shared'), (t) =>
    takesEveryRow(t, { mib: [mib], path }, [module]),
  );

  test(
    `yanglint accepts what lockstep mib makes of ${file}`,
    needs('shared', 'yanglint'),
    async () => {
      const out = temporaryFolder();
      const { status, stderr } = await lockstep([
        'mib',
        mib,
        ...path.flatMap((folder) => ['--path', folder]),
        '--out',
        out,
      ]);
      assert.equal(status, 0, stderr);
      execFileSync(
        'yanglint',
        ['-p', out, join(out, `${module}.yang`), join(out, `${module}-config.yang`)],
        { stdio: 'pipe' },
      );
    },
  );
}

test('a MIB that needs shipped tables is served with --no-mpls too', needs('shared'), (t) =>
  takesEveryRow(t, { mib: [sharedPath('mibs', 'aricent')], mpls: false }, [
    'Aricent-MPLS-MIB',
    'MPLS-TE-STD-MIB',
  ]),
);

test('lockstep mib warns with file and line, and writes nothing for a MIB that it refuses', async () => {
  const cwd = temporaryFolder({
    'good.my': acmeMib(object('acmeValue', 'INTEGER { on(1), }', 'acme 1')),
    'bad.my': acmeMib('', 'a FROM A-MIB'),
    'list.csv': 'Name,OID,Type\nacmeCount,1.3.6.1.4.1.9999.1.1,Counter32\n',
  });
  const good = await lockstep(['mib', 'good.my', 'list.csv', '--out', 'yang'], { cwd });
  assert.deepEqual([good.status, good.stderr], [0, 'warning: good.my:5: ignored a stray comma\n']);
  const written = ['ACME-MIB-config', 'ACME-MIB', 'ietf-yang-smiv2', 'list', 'lockstep-smi'].map(
    (name) => `${name}.yang`,
  );
  assert.deepEqual(readdirSync(join(cwd, 'yang')).sort(), written);
  assert.equal((await lockstep(['validate', '--yang', 'yang'], { cwd })).status, 0);
  const bad = await lockstep(['mib', 'bad.my', '--out', 'none'], { cwd });
  assert.equal(bad.status, 1);
  assert.match(bad.stderr, /bad\.my:3: imports A-MIB/);
  assert.ok(!readdirSync(cwd).includes('none'));
});
